// The fields for the next point. The unit holds their values, so that every phone has the same.

import { Problem, post, put } from "../core/api.js";
import { folded, h, hint, row, stack } from "../core/dom.js";
import { follow, live, status } from "../core/live.js";
import { basics, ruleName, t } from "../core/strings.js";
import { checklist } from "./checks.js";
import { choice, number, optionsOf } from "./fields.js";
import { action, complaintBox, values } from "./form.js";
import { isBusy } from "./occupation.js";

const AXES = ["base_x", "base_y", "base_z"];

/** Locked during an occupation, which keeps the values that it began with. */
const isInHand = (now) => isBusy(now) || Boolean(now.stay?.undecided);

export const antennaChoice = (value) =>
  choice(
    "antenna",
    [["", t("common.no_antenna")], ...basics.antennas.map((name) => [name, name])],
    value,
  );

export const poleHeight = () => number("antenna_height");

/** The class whose rule follows the corrections, if this rule is one of its own. */
export const classOf = (rule) =>
  Object.keys(basics.classes).find((name) => basics.classes[name].includes(rule)) ?? rule;

export function ruleChoice() {
  const classes = Object.keys(basics.classes).map((name) => [name, ruleName(name)]);
  const field = choice("rule", classes);
  const rules = basics.rules.map((id) => h("option", { value: id }, ruleName(id)));
  field.control.append(h("optgroup", { label: t("measure.one_rule") }, rules));
  return field;
}

export const moreOptions = () =>
  folded(
    t("measure.more"),
    row(number("epochs", { optional: true }), antennaChoice()),
    hint(t("measure.declare")),
    choice("technique", [["", "–"], ...optionsOf("technique", ["vrs", "fkp", "mac", "imax"])]),
    row(AXES.map((axis) => number(axis, { optional: true, signed: true }))),
  );

function asPole(typed) {
  const { base_x: x, base_y: y, base_z: z, ...pole } = typed;
  if ("technique" in pole) pole.technique ||= null;
  if ("base_x" in typed) pole.base_xyz = [x, y, z].includes(null) ? null : [x, y, z];
  return pole;
}

/** Whatever is being typed, or could not be saved, is never written over. */
export function poleFields(...fields) {
  const complaint = complaintBox();
  const element = stack(fields, complaint);
  const edited = new Set();
  element.addEventListener("input", ({ target }) => edited.add(target));
  element.addEventListener("change", async ({ target }) => {
    const sent = target.value;
    try {
      const isAxis = AXES.includes(target.name);
      const typed = isAxis ? values(target.closest(".row")) : { [target.name]: target.read() };
      const pole = asPole(typed);
      await put("pole", pole);
      if (target.value === sent && !(isAxis && !pole.base_xyz)) edited.delete(target);
      complaint.textContent = "";
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      complaint.textContent = error.message;
    }
  });
  element.pole = () => asPole(values(element));
  element.saved = () => edited.clear();
  return follow(element, (now) => {
    for (const field of now ? element.querySelectorAll("[name]") : []) {
      const axis = AXES.indexOf(field.name);
      const value = String((axis < 0 ? now.pole[field.name] : now.pole.base_xyz?.[axis]) ?? "");
      if (!edited.has(field) && field.value !== value) field.value = value;
      field.disabled = isInHand(now);
    }
  });
}

export function liveChecklist() {
  const select = (now) =>
    isBusy(now) && now.stay.checks?.length ? now.stay.checks : now.checklist;
  const inForce = (now) => (now.rule_in_force === now.pole.rule ? null : now.rule_in_force);
  return [
    live(select, (checks) => checks && checklist(checks, ["epochs", "interval"])),
    live(inForce, (id) => id && hint(t("measure.in_force", { rule: ruleName(id) }))),
  ];
}

/** What the fields show is what is used, whether or not it has been saved yet. */
export function measureButton(label, groups, stake) {
  const pole = () => Object.assign({}, status?.pole, ...groups.map((group) => group.pole()));
  const measure = async () => {
    await post("stay/measure", { pole: pole(), seen: status?.stays ?? -1, stake });
    groups.forEach((group) => group.saved());
  };
  const button = h("div", { class: "thumb" }, action(label, measure, "primary"));
  return follow(button, (now) => (button.hidden = Boolean(now && isInHand(now))));
}
