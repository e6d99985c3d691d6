// A static session's form, whether it is logged here or imported.

import { basics, ruleName, t } from "../core/strings.js";
import { choice } from "./fields.js";
import { readingsOf, slantOf } from "./heights.js";

export const staticRules = () => basics.static_rules.map((id) => [id, ruleName(id)]);
export const ruleChoice = () => choice("rule", [...staticRules(), ["", t("static.no_rule")]]);

export const metresOf = (kilometres) => kilometres && Math.round(1e6 * kilometres) / 1000;

export const formOf = (typed) => ({
  point: typed.point,
  rule: typed.rule || null,
  baseline: metresOf(typed.baseline),
  on_pillar: typed.on_pillar,
  is_known: typed.is_known,
  before: readingsOf(typed, "before"),
  after: readingsOf(typed, "after"),
  slant: slantOf(typed),
  antenna: typed.antenna_model,
  antenna_serial: typed.antenna_serial,
  receiver_serial: typed.receiver_serial,
  observer: typed.observer,
  agency: typed.agency,
  notes: typed.notes,
});
