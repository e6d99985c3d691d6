// Choosing what to stake. The unit keeps the choice, and moves on through its list.

import { inJob, post, put } from "../core/api.js";
import { route } from "../core/dom.js";
import { status } from "../core/live.js";
import { preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { action } from "./form.js";

export async function stake(staking) {
  await put("stakeout", { ...staking, order: preference("order") });
  location.assign(route("map"));
}

/** Begins at the nearest corner that is left, or the first. */
export async function stakeCorners(name) {
  const staking = { name, is_line: true, corner: 1 };
  const { targets } = await stakeList(staking, preference("order"));
  await stake(targets.find((each) => !each.stake)?.staking ?? staking);
}

export const stakeButton = (staking, label = t("stakeout.start")) =>
  action(label, () => stake(staking));

export function stakeList(staking, order) {
  const { here } = status;
  const near = order === "nearest" && here ? [here.easting, here.northing] : null;
  return post(inJob("stakes"), { staking, near });
}

export const isSame = (one, other) => Object.keys(one).every((key) => one[key] === other?.[key]);
