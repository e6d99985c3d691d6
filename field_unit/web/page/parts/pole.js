// The fields for the next point. The unit holds their values, so that every phone has the same.

import { Problem, post, put } from "../core/api.js";
import { h, hint, route, stack } from "../core/dom.js";
import { fixed, moment } from "../core/format.js";
import { sketch } from "../core/job.js";
import { follow, live, status } from "../core/live.js";
import { basics, ruleName, t } from "../core/strings.js";
import { choice, number } from "./fields.js";
import { action, values } from "./form.js";
import { isInHand } from "./occupation.js";

export const AXES = ["base_x", "base_y", "base_z"];
let changing = Promise.resolve();

/** One after another, so that a quick tap on Measure never takes the code from before. */
export function changePole(work) {
  const done = changing.then(work);
  changing = done.catch(() => {});
  return done;
}

export const antennaChoice = (value) =>
  choice(
    "antenna",
    [["", t("common.no_antenna")], ...basics.antennas.map((name) => [name, name])],
    value,
  );

export const poleHeight = (isBrief) =>
  number("antenna_height", isBrief ? { label: t("measure.pole") } : {});

/** The class whose rule follows the corrections, if this rule is one of its own. */
const classOf = (rule) =>
  Object.keys(basics.classes).find((name) => basics.classes[name].includes(rule)) ?? rule;

export function ruleChoice() {
  const classes = Object.keys(basics.classes).map((name) => [name, ruleName(name)]);
  const field = choice("rule", classes);
  const rules = basics.rules.map((id) => h("option", { value: id }, ruleName(id)));
  field.control.append(h("optgroup", { label: t("measure.one_rule") }, rules));
  return field;
}

const exactly = (height) => (Number(fixed(height)) === height ? fixed(height) : String(height));

function asPole(typed) {
  const { base_x: x, base_y: y, base_z: z, ...pole } = typed;
  if ("technique" in pole) pole.technique ||= null;
  if ("base_x" in typed) pole.base_xyz = [x, y, z].includes(null) ? null : [x, y, z];
  return pole;
}

/**
 * Whatever is being typed, or could not be saved, is never written over. They are locked during an
 * occupation, which keeps the values that it began with.
 */
export function poleFields(complaint, ...fields) {
  const element = stack(fields);
  const edited = new Set();
  element.addEventListener("input", ({ target }) => edited.add(target));
  element.addEventListener("change", async ({ target }) => {
    const sent = target.value;
    try {
      const isAxis = AXES.includes(target.name);
      const typed = isAxis ? values(target.closest(".row")) : { [target.name]: target.read() };
      const pole = asPole(typed);
      await changePole(() => put("pole", pole));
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
      const held = (axis < 0 ? now.pole[field.name] : now.pole.base_xyz?.[axis]) ?? "";
      const value = field.name === "antenna_height" && held !== "" ? exactly(held) : String(held);
      if (!edited.has(field) && field.value !== value) field.value = value;
      field.disabled = isInHand(now);
    }
  });
}

/** What the fields show is what is used, whether or not it has been saved yet. */
export function measureButton(label, fields, attempt, stake) {
  const measure = () => {
    const [typed, seen] = [fields.pole(), status?.stays ?? -1];
    return changePole(async () => {
      await post("stay/measure", { pole: { ...status?.pole, ...typed }, seen, stake });
      fields.saved();
    });
  };
  const button = h(
    "button",
    { type: "button", class: "primary", onclick: attempt(measure) },
    label,
  );
  return follow(
    button,
    (now) => (button.disabled = Boolean(now && (isInHand(now) || (stake && !now.stakeout)))),
  );
}

/** Traverse points that await their second occupation: all, or only those that are due. */
export function secondOccupations(isOnlyDue) {
  const awaited = (now) =>
    sketch.points
      .filter((point) => point.due)
      .map(({ name, code, rule, due }) => {
        const isDue = Date.parse(due) <= Date.parse(now.epoch?.time);
        return { name, code, rule: classOf(rule), due, isDue };
      })
      .filter(({ name, isDue }) => !isOnlyDue || (isDue && name !== now.pole.name));
  const offer = ({ due, isDue, ...point }) =>
    isDue
      ? action(t("measure.due", point), async () => {
          await changePole(() => put("pole", { ...point, line: null }));
          location.assign(route("map"));
        })
      : hint(t("measure.not_due", { name: point.name, time: moment(due) }));
  const heading = !isOnlyDue && h("h2", null, t("measure.awaited"));
  return live(
    awaited,
    (list) => list?.length > 0 && [heading, list.slice(0, isOnlyDue ? 1 : 99).map(offer)],
  );
}
