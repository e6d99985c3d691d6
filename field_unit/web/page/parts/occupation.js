// The occupation in hand (`stay` in the status): its progress, its result, and what to do next.

import { post } from "../core/api.js";
import { card, h, row, stack } from "../core/dom.js";
import { fixed } from "../core/format.js";
import { live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { checklist } from "./checks.js";
import { differences, offBy } from "./differences.js";
import { text } from "./fields.js";
import { action, form, warnings } from "./form.js";
import { stored } from "./stored.js";

export const isBusy = (now) => ["running", "saving"].includes(now.stay?.state);
export const isInHand = (now) => isBusy(now) || Boolean(now.stay?.undecided);

const sendTap = (what, more) => post(`stay/${what}`, { seen: status?.stays, ...more });
const dismiss = (key) => action(t(key), () => sendTap("dismiss"));
const title = (key, stay) => h("h2", null, t(key, stay));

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
    stay.point &&
      form(
        { label, submit, kind: "danger", draft: `reason ${status.started} ${status.stays}` },
        text("reason"),
      ),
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
export function occupationPanel(isWanted = () => true) {
  const element = stack();
  let shown;
  return stack(
    element,
    live(
      ({ stay, stays }) => [stays, stay?.state],
      (now) => {
        if (!now || String(now) === shown) return;
        shown = String(now);
        element.replaceChildren(
          ...(status.stay && isWanted(status.stay) ? [VIEWS[status.stay.state](status.stay)] : []),
        );
        if (status.stay) element.scrollIntoView({ block: "nearest" });
      },
    ),
  );
}
