// What is always in sight: the solution, and anything that is wrong.

import { h, route } from "../core/dom.js";
import { fixed, length } from "../core/format.js";
import { live } from "../core/live.js";
import { t } from "../core/strings.js";

const MILD = /^(licence|set_up|untied_base|base_class|transformation|planned|part:.*)$/;

function readings({ role, condition, epoch, reference, battery }) {
  const used = epoch?.satellites_used && Object.values(epoch.satellites_used);
  const sigma = (value) => (value == null ? "–" : fixed(100 * value, value < 0.1 ? 1 : 0));
  const isFine = Math.max(epoch?.sigma_horizontal, epoch?.sigma_vertical) < 10;
  return {
    ...condition,
    isRover: role === "rover",
    fix: epoch?.fix ?? "absent",
    isSimulated: epoch?.simulated,
    precision: isFine ? `${sigma(epoch.sigma_horizontal)}/${sigma(epoch.sigma_vertical)}` : "–",
    satellites: used?.reduce((sum, count) => sum + count, 0),
    age: epoch?.correction_age == null ? null : `${fixed(epoch.correction_age, 0)} s`,
    base: length(reference?.distance),
    battery: battery == null ? null : `${battery}%`,
  };
}

function cells(now) {
  const fix = now?.fix ?? "lost";
  // A base and a static logger take no corrections, and their own accuracy says nothing.
  const names =
    now?.isRover === false
      ? ["satellites", "battery"]
      : ["precision", "satellites", "age", "base", "battery"];
  return [
    h(
      "div",
      { class: `fix ${fix} ${now?.level ?? "bad"}` },
      t(now?.activity ? `activity.${now.activity}` : `fix.${fix}`),
      now?.isSimulated && h("small", null, t("origin.simulated")),
    ),
    names.map((name) =>
      h("div", { "data-reading": name }, now?.[name] ?? "–", h("small", null, t(`bar.${name}`))),
    ),
  ];
}

function alarms(raised) {
  document.body.classList.toggle("lost", !raised);
  if (!raised) return h("p", null, t("common.lost"));
  return raised.map(({ id, message }) => h("p", { class: MILD.test(id) && "mild" }, message));
}

export const statusBar = () => [
  live(readings, cells, h("a", { class: "bar", href: route("sky") })),
  live((status) => status.alarms, alarms, h("div", { class: "stack alarms", role: "alert" })),
];
