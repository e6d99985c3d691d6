import { h, link, route, row, screen } from "../core/dom.js";
import { prefer, preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { choice, optionsOf } from "../parts/fields.js";

const MENUS = {
  job: ["jobs", "import", "export", "codes", "static", "processing", "rejudge"],
  unit: ["setup", "base", "sky", "rebase"],
  tools: ["compute", "hidden", "inverse", "area", "frontage", "calibration", "known"],
};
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

export default function more() {
  return screen(
    null,
    Object.entries(MENUS).map(([title, names]) => [
      h("h2", null, t(`menu.${title}`)),
      h(
        "div",
        { class: "menu" },
        names.map((name) => link(t(`screen.${name}`), route(name))),
      ),
    ]),
    h("h2", null, t("menu.phone")),
    PREFERENCES.map((pair) => row(Object.entries(pair).map(preferenceField))),
  );
}
