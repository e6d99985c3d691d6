// What the user chooses of a file: its layers, and what each of its columns holds.

import { h, row, stack } from "../core/dom.js";
import { t } from "../core/strings.js";
import { optionsOf, toggle } from "./fields.js";
import { action } from "./form.js";

const KINDS = [
  "name",
  "easting",
  "northing",
  "latitude",
  "longitude",
  "Z",
  "orthometric_height",
  "ellipsoidal_height",
  "code",
  "note",
];
const FEW_LAYERS = 3;

/** With no `chosen` names, all but the hidden ones are. */
export function layerChoices(layers, chosen, choose) {
  const names = layers.map((layer) => layer.name);
  const boxes = layers.map(({ name, points, lines, texts, is_hidden: isHidden }, at) => {
    const count = points + lines + texts;
    const label = h(
      "span",
      null,
      name || "–",
      count > 0 && h("span", { class: "quiet" }, ` (${count})`),
    );
    return toggle(`layer_${at}`, chosen?.includes(name) ?? !isHidden, label);
  });
  const list = stack(boxes);
  list.addEventListener("change", () =>
    choose(names.filter((_, at) => boxes[at].querySelector("input").checked)),
  );
  return [
    layers.length > FEW_LAYERS &&
      row(
        action(t("import.all_layers"), () => choose(names)),
        action(t("import.no_layers"), () => choose([])),
      ),
    list,
  ];
}

export function columnChoices(columns, choose) {
  const selects = columns.map(({ holds }, at) => {
    const kinds = !holds || KINDS.includes(holds) ? KINDS : [...KINDS, holds];
    const options = [["-", t("import.pass_over")], ...optionsOf("holds", kinds)];
    return h(
      "select",
      { name: `column_${at + 1}`, onchange: ({ target }) => changed(target) },
      options.map(([value, words]) => h("option", { value, selected: value === holds }, words)),
    );
  });

  function changed(select) {
    // A kind moves from its old column, unless the rows hold several points side by side.
    const others = selects.filter((each) => each !== select && each.value === select.value);
    const hasSeveral = columns.filter(({ holds }) => holds === "easting").length > 1;
    if (!hasSeveral) for (const other of others) other.value = "-";
    choose(selects.map((each) => each.value));
  }

  return columns.map(({ heading, cells }, at) =>
    h(
      "label",
      null,
      h(
        "span",
        null,
        `${heading || t("import.column", { number: at + 1 })}: `,
        h("span", { class: "quiet" }, cells.filter(Boolean).slice(0, 2).join(" · ").slice(0, 40)),
      ),
      selects[at],
    ),
  );
}
