// How far one place is from another, and a stake from its design.

import { facts, hint, notice } from "../core/dom.js";
import { fixed, metres, signed } from "../core/format.js";
import { t } from "../core/strings.js";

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

export const offBy = ({ to_go: left, tolerance }) =>
  t("stakeout.off_by", { distance: metres(left.distance), tolerance: metres(tolerance) });
