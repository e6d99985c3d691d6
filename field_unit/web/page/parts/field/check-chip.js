// Checks that pass take one line. A miss opens it, with the remedy.

import { h, hint } from "../../core/dom.js";
import { follow, live } from "../../core/live.js";
import { ruleName, t } from "../../core/strings.js";
import { checklist } from "../checks.js";
import { isBusy } from "../occupation.js";

const AWAITED = ["epochs", "interval"];

function checksOf(now) {
  if (now.role !== "rover") return [];
  const checks = isBusy(now) && now.stay.checks?.length ? now.stay.checks : now.checklist;
  // One who walks is not meant to stand still until a point is due.
  const isWalking = now.stay?.walk?.to_go > 0 || now.stay?.walk?.is_on_the_move;
  return (isWalking ? now.checklist : checks).filter(({ id }) => !AWAITED.includes(id));
}

const missedOf = (now) => checksOf(now).filter(({ status }) => status !== "pass");

export function checkChip() {
  const counts = (now) => ({ all: checksOf(now).length, missed: missedOf(now).length });
  const summary = (now) =>
    now &&
    `${now.missed ? "✗" : "✓"} ${t("map.checks", { met: now.all - now.missed, all: now.all })}`;
  const shown = (now) => (missedOf(now).length ? missedOf(now) : checksOf(now));
  const inForce = (now) => (now.rule_in_force === now.pole.rule ? null : now.rule_in_force);
  const chip = h(
    "details",
    { class: "chip" },
    live(counts, summary, h("summary")),
    live(shown, (checks) => checks && checklist(checks)),
    live(inForce, (id) => id && hint(t("measure.in_force", { rule: ruleName(id) }))),
  );
  let before = [];
  return follow(chip, (now) => {
    // A refusal lists what was missed itself.
    chip.hidden = !now || !checksOf(now).length || Boolean(now.stay?.undecided);
    if (!now) return;
    const missed = missedOf(now).map(({ id }) => id);
    if (missed.some((id) => !before.includes(id))) chip.open = true;
    else if (before.length && !missed.length) chip.open = false;
    chip.classList.toggle("bad", missed.length > 0);
    before = missed;
  });
}
