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

/** `staking` may be just a point's name. */
export const stakeButton = (staking, label = t("stakeout.start"), kind = "") =>
  action(label, () => stake(typeof staking === "string" ? { name: staking } : staking), kind);

export function stakeList(staking, order) {
  const { here } = status;
  const near = order === "nearest" && here ? [here.easting, here.northing] : null;
  return post(inJob("stakes"), { staking, near });
}

export const isSame = (one, other) => Object.keys(one).every((key) => one[key] === other?.[key]);
