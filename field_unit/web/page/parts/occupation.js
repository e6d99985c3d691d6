// The occupation in hand (`stay` in the status): its progress, its result, and what to do next.

import { post } from "../core/api.js";
import { card, facts, h, hint, notice, row, stack } from "../core/dom.js";
import { coordinates, fixed, metres, moment, signed } from "../core/format.js";
import { live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { checklist, verdictKind, verdictTag } from "./checks.js";
import { text } from "./fields.js";
import { action, form, warnings } from "./form.js";

export const isBusy = (now) => ["running", "saving"].includes(now.stay?.state);

const sendTap = (what, more) => post(`stay/${what}`, { seen: status?.stays, ...more });
const dismiss = (key) => action(t(key), () => sendTap("dismiss"));
const title = (key, stay) => h("h2", null, t(key, stay));

export const differences = (apart, rise = apart.height) =>
  facts(
    [t("common.d_easting"), `${signed(apart.easting)} m`],
    [t("common.d_northing"), `${signed(apart.northing)} m`],
    [t("common.d_height"), rise == null ? null : `${signed(rise)} m`],
  );

/** On a line, with the design's chainage and offset. */
export const targetName = ({ name, end_name: end, chainage, offset }) =>
  end ? `${name} → ${end} (${fixed(chainage, 2)} / ${signed(offset, 2)})` : name;

export const stakedFacts = (staked) =>
  staked && [
    hint(t("stakeout.differences", { name: targetName(staked) })),
    differences(staked.to_go, staked.to_go.fill),
    facts(
      [t("field.chainage"), metres(staked.to_go.chainage)],
      [t("field.offset"), metres(staked.to_go.offset)],
    ),
  ];

function running(stay) {
  const progress = ({ stay: now }) => now && [now.epochs, now.wanted];
  return card(
    "",
    title("stay.running", stay),
    live(
      progress,
      (count) =>
        count && [
          h("progress", { value: count[0], max: count[1] }),
          h("p", null, t("stay.epochs", { good: count[0], wanted: count[1] })),
        ],
    ),
    row(
      dismiss("common.cancel"),
      stay.kind === "point" && action(t("stay.stop"), () => sendTap("stop")),
    ),
  );
}

function stored({ point, ...stay }) {
  if (!point) return card("good", title("stay.checked", stay));
  const due = point.second_occupation_from;
  return card(
    verdictKind(point.verdict),
    title("stay.stored", stay),
    verdictTag(point),
    warnings(stay.warnings),
    due && notice(t("stay.second_from", { time: moment(due) })),
    stakedFacts(point.staked) || facts(...coordinates(point)),
    hint(t("stay.pole", { height: metres(point.occupations.at(-1).antenna_height) })),
  );
}

function refused(stay) {
  const missed = stay.checks.filter((check) => stay.missed.includes(check.id));
  const causes = missed.filter((check) => check.id !== "epochs");
  const submit = ({ reason }) => sendTap("resolve", { override: reason }).then(() => null);
  return card(
    "bad",
    title("stay.refused", stay),
    checklist(causes.length ? causes : missed),
    dismiss("stay.discard"),
    stay.point && form({ label: t("stay.override"), submit, kind: "danger" }, text("reason")),
  );
}

function nameTaken(stay) {
  const choose = (how) => action(t(`choice.${how}`), () => sendTap("resolve", { if_exists: how }));
  return card(
    "warn",
    title("stay.name_taken", stay),
    differences(stay.difference),
    stay.choices.map(choose),
    dismiss("stay.discard"),
  );
}

const failed = (stay) =>
  card(
    "bad",
    title("stay.failed", stay),
    h("p", null, stay.problem),
    stay.can_retry && action(t("stay.save_again"), () => sendTap("resolve")),
    dismiss("stay.discard"),
  );

const VIEWS = { running, saving: running, stored, refused, name_taken: nameTaken, failed };

/** It keeps what it shows through a break in the link, so that a half-typed reason survives. */
export function occupationPanel() {
  const element = stack();
  let shown;
  return stack(
    element,
    live(
      ({ stay, stays }) => [stays, stay?.state],
      (now) => {
        if (!now || String(now) === shown) return;
        shown = String(now);
        element.replaceChildren(...(status.stay ? [VIEWS[status.stay.state](status.stay)] : []));
        if (status.stay) element.scrollIntoView({ block: "nearest" });
      },
    ),
  );
}
