import { h, row, screen } from "../core/dom.js";
import { prefer, preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { choice, optionsOf } from "../parts/fields.js";
import { menu } from "../parts/menus.js";

const PREFERENCES = [
  { language: ["tr", "en"], theme: ["light", "dark"] },
  { angles: ["grads", "degrees"], sound: ["on", "off"] },
];

function preferenceField([name, options]) {
  const field = choice(name, optionsOf("option", options), preference(name));
  field.addEventListener("change", ({ target }) => {
    prefer(name, target.value);
    location.reload();
  });
  return field;
}

export default function unit() {
  return screen(
    null,
    menu("unit"),
    h("h2", null, t("menu.phone")),
    PREFERENCES.map((pair) => row(Object.entries(pair).map(preferenceField))),
  );
}
