import { h, link, route } from "../core/dom.js";
import { t } from "../core/strings.js";

export const MENUS = {
  job: ["jobs", "import", "export", "lines", "codes"],
  tools: ["compute", "hidden", "inverse", "area", "frontage", "calibration", "known"],
  office: ["static", "processing", "rebase", "rejudge"],
  unit: ["setup", "base", "sky"],
};

export const menu = (title) => [
  h("h2", null, t(`menu.${title}`)),
  h(
    "div",
    { class: "menu" },
    MENUS[title].map((name) => link(t(`screen.${name}`), route(name))),
  ),
];
