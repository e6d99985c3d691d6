// The occupation in hand (`stay` in the status): its progress, its result, and what to do next.

import { inJob, post } from "../core/api.js";
import { card, facts, h, hint, link, notice, route, row, stack } from "../core/dom.js";
import { coordinates, fixed, metres, moment, signed } from "../core/format.js";
import { live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { checklist, verdictKind, verdictTag } from "./checks.js";
import { text } from "./fields.js";
import { action, form, warnings } from "./form.js";
import { icon } from "./icons.js";
import { photoButton } from "./photos.js";

export const isBusy = (now) => ["running", "saving"].includes(now.stay?.state);
export const isInHand = (now) => isBusy(now) || Boolean(now.stay?.undecided);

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
export function targetName({ name, end_name: end, chainage, offset }) {
  const along = chainage === null ? "" : ` ${fixed(chainage, 2)}`;
  return (end ? `${name} → ${end}` : name) + along + (offset ? ` (${signed(offset, 2)})` : "");
}

export const stakedFacts = (staked) =>
  staked && [
    staked.reason && notice(t("stakeout.kept", staked), "bad"),
    staked.warning && notice(staked.warning),
    hint(t("stakeout.differences", { name: targetName(staked) })),
    differences(staked.to_go, staked.to_go.fill),
    facts(
      [t("field.chainage"), metres(staked.to_go.chainage)],
      [t("field.offset"), metres(staked.to_go.offset)],
    ),
  ];

function running(stay) {
  if (stay.walk) return walking();
  const progress = ({ stay: now }) => now && [now.epochs, now.wanted];
  return card(
    "",
    title("stay.running", stay),
    live(progress, (count) => count && epochs(...count), row()),
    row(
      dismiss("common.cancel"),
      stay.kind === "point" && action(t("stay.stop"), () => sendTap("stop")),
    ),
  );
}

const epochs = (good, wanted) => [
  h("progress", { value: good, max: wanted }),
  h("p", null, t("stay.epochs", { good, wanted })),
];

function walking() {
  const state = ({ walk, epochs: good, wanted, warnings: told }) => [
    h("h2", null, t("walk.stored", walk)),
    walk.to_go > 0
      ? h(
          "p",
          null,
          t("walk.next", { to_go: fixed(walk.to_go, walk.unit === "m" ? 1 : 0), unit: walk.unit }),
        )
      : !walk.is_on_the_move && [h("b", null, t("walk.pause")), row(epochs(good, wanted))],
    warnings(told),
  ];
  return card(
    "",
    live(
      ({ stay }) => stay?.walk && { ...stay, checks: null },
      (stay) => stay && state(stay),
    ),
    dismiss("walk.stop"),
  );
}

const offBy = ({ to_go: left, tolerance }) =>
  t("stakeout.off_by", { distance: metres(left.distance), tolerance: metres(tolerance) });

/** Brief, since the map shows the rest. */
function stored({ point, ...stay }) {
  if (!point) return card("good", title("stay.checked", stay));
  const due = point.second_occupation_from;
  const pole = t("stay.pole", { height: metres(point.occupations.at(-1).antenna_height) });
  const [surface, height] =
    point.orthometric_height === null
      ? ["h", point.ellipsoidal_height]
      : ["H", point.orthometric_height];
  const keepNote = async ({ note }) => {
    await post(inJob("point/edit"), { name: point.name, note });
  };
  const undo = () => post(inJob("undo"), { entry: stay.entry });
  return card(
    `stored ${point.within_tolerance === false ? "bad" : verdictKind(point.verdict)}`,
    h(
      "details",
      null,
      h(
        "summary",
        null,
        title("stay.stored", stay),
        verdictTag(point),
        icon("more"),
        hint(point.staked ? offBy(point.staked) : `${surface} ${fixed(height)} · ${pole}`),
      ),
      stack(
        stakedFacts(point.staked) || facts(...coordinates(point)),
        form({ label: t("stay.keep_note"), submit: keepNote, kind: "" }, text("note")),
        photoButton(point.name),
        row(
          link(t("map.details"), route("point", { name: point.name })),
          action(t("stay.undo"), undo),
        ),
      ),
    ),
    warnings(stay.warnings),
    due && notice(t("stay.second_from", { time: moment(due) })),
  );
}

function refused(stay) {
  const missed = stay.checks.filter((check) => stay.missed.includes(check.id));
  const causes = missed.filter((check) => check.id !== "epochs");
  const isOutside = stay.point?.within_tolerance === false;
  const submit = ({ reason }) => sendTap("resolve", { override: reason }).then(() => null);
  const label = t(missed.length ? "stay.override" : "stakeout.keep");
  return card(
    "bad",
    title("stay.refused", stay),
    isOutside && h("p", null, h("b", null, offBy(stay.point.staked)), " ", t("stakeout.move_it")),
    missed.length > 0 && checklist(causes.length ? causes : missed),
    dismiss("stay.discard"),
    stay.point && form({ label, submit, kind: "danger" }, text("reason")),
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
