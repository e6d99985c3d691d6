// What the surveyor may say of each observed point before a processing: its class and its velocity.

import { Problem } from "../core/api.js";
import { folded, hint, row } from "../core/dom.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf } from "./fields.js";
import { values } from "./form.js";

const own = (byName, name) => (byName && Object.hasOwn(byName, name) ? byName[name] : null);

function fieldsOf({ name, classes }, last) {
  const [chosen, velocity] = [own(last.classes, name), own(last.velocities, name)];
  const rate = (axis) => ({ optional: true, signed: true, value: velocity?.[axis] });
  const options = [["", t("class.none")], ...optionsOf("class", classes)];
  const element = folded(
    name,
    classes.length > 0 && choice("point_class", options, chosen),
    row(number("vx", rate(0)), number("vy", rate(1)), number("vz", rate(2))),
  );
  element.open = Boolean(chosen || velocity);
  return element;
}

/** `read()` gives the `classes` and `velocities` of a run. */
export function pointChoices(observed, last) {
  const fields = new Map(observed.map((point) => [point.name, fieldsOf(point, last)]));
  const read = () => {
    const [classes, velocities] = [[], []];
    for (const [name, element] of fields) {
      const { point_class: chosen, vx, vy, vz } = values(element);
      const given = [vx, vy, vz].filter((rate) => rate != null);
      if (chosen) classes.push([name, chosen]);
      if (given.length === 3) velocities.push([name, given]);
      else if (given.length) throw new Problem(t("processing.three_rates", { name }));
    }
    return { classes: Object.fromEntries(classes), velocities: Object.fromEntries(velocities) };
  };
  const element = folded(t("processing.choices"), hint(t("processing.choices_help")), [
    ...fields.values(),
  ]);
  element.open = [...fields.values()].some((each) => each.open);
  return { element: fields.size > 0 && element, read };
}
