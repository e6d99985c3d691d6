// What is under the thumb while staking out.

import { call } from "../../core/api.js";
import { h, notice, route } from "../../core/dom.js";
import { follow, live, status } from "../../core/live.js";
import { t } from "../../core/strings.js";
import { targetName } from "../differences.js";
import { attempts } from "../form.js";
import { icon } from "../icons.js";
import { isInHand } from "../occupation.js";
import { measureButton, poleFields, poleHeight } from "../pole.js";
import { isSame, stake, stakeList } from "../staking.js";
import { optionsLink, usualPoles } from "./dock.js";
import { guidance } from "./guidance.js";

/** To the next in the list's own order that is not done. */
async function skip() {
  const { targets } = await stakeList(status.staking);
  const at = targets.findIndex((each) => isSame(each.staking, status.staking));
  const next = [...targets.slice(at + 1), ...targets].find((each) => !each.stake);
  if (next) await stake(next.staking);
}

function progress() {
  const element = h("small");
  let asked;
  return follow(element, async (now) => {
    const wanted = now?.staking && JSON.stringify([now.staking, now.open_job?.entry]);
    if (!wanted || wanted === asked) return;
    asked = wanted;
    const list = await stakeList(now.staking).catch(() => null);
    if (asked !== wanted) return;
    const key = list?.done === list?.count ? "stakeout.all_done" : "stakeout.done";
    element.textContent = list?.count ? t(key, list) : "";
    element.classList.toggle("good", key === "stakeout.all_done");
  });
}

export function stakingDock() {
  const { complaint, attempt } = attempts();
  const fields = poleFields(complaint, poleHeight(true));
  const tool = (name, key, work) => {
    const attributes = { class: "square", "aria-label": t(key), onclick: attempt(work) };
    const button = h("button", attributes, icon(name));
    return follow(button, (now) => (button.disabled = Boolean(now && isInHand(now))));
  };
  const title = (now) => (now.stakeout ? targetName(now.stakeout) : now.staking?.name);
  const way = (now) =>
    now.stakeout && {
      way: now.stakeout.to_go,
      here: now.here,
      hasHeight: now.stakeout.design.orthometric_height !== null && !now.open_job.geoid,
      tolerance: now.stakeout.tolerance,
      isFixed: now.epoch?.fix === "fixed",
    };
  return [
    h(
      "div",
      { class: "row target-row" },
      h(
        "a",
        { href: route("stakeout") },
        live(title, (name) => name, h("h1")),
        progress(),
      ),
      tool("skip", "stakeout.skip", skip),
      tool("close", "stakeout.end", () => call("DELETE", "stakeout")),
    ),
    live(
      (now) => now.stakeout_problem ?? now.stakeout?.warning,
      (problem) => problem && notice(problem, "bad"),
    ),
    live(way, guidance, h("div", { class: "guidance" })),
    complaint,
    usualPoles(attempt),
    h(
      "div",
      { class: "row thumb-row" },
      fields,
      optionsLink(),
      measureButton(t("stakeout.store"), fields, attempt, true),
    ),
  ];
}
