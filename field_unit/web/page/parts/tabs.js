import { h, route } from "../core/dom.js";
import { t } from "../core/strings.js";
import { icon } from "./icons.js";
import { MENUS } from "./menus.js";

const TABS = {
  map: ["pole", "pick"],
  points: ["point", "lines", "line"],
  stakeout: [],
  job: [],
  unit: MENUS.unit,
};

export function tabs(current) {
  const names = Object.keys(TABS);
  const chosen = names.find((name) => name === current || TABS[name].includes(current)) ?? "job";
  return names.map((name) =>
    h(
      "a",
      { href: route(name), "aria-current": name === chosen && "page" },
      icon(name),
      t(`screen.${name}`),
    ),
  );
}
