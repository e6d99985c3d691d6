// The demo's controls: walking the pole, and causing faults.

import { post } from "../core/api.js";
import { h, row, stack } from "../core/dom.js";
import { live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { choice, toggle } from "./fields.js";
import { action } from "./form.js";

const WAYS = { west: ["←", -1, 0], north: ["↑", 0, 1], south: ["↓", 0, -1], east: ["→", 1, 0] };

function panel() {
  const step = choice(
    "step",
    [5, 1, 0.1, 0.02].map((metres) => [metres, `${metres} m`]),
  );
  const walk = (east, north) => post("demo", { east, north });
  const arrows = Object.entries(WAYS).map(([way, [arrow, east, north]]) => {
    const onclick = () => walk(east * step.control.value, north * step.control.value);
    return h("button", { onclick, "aria-label": t(`way.${way}`) }, arrow);
  });
  const toTarget = () => walk(status.stakeout.to_go.easting, status.stakeout.to_go.northing);
  const switches = live(
    (now) => now.demo,
    (faults) =>
      Object.entries(faults ?? {}).map(([fault, isOn]) => toggle(fault, isOn, t(`fault.${fault}`))),
    h("div", { class: "switches" }),
  );
  switches.addEventListener("change", ({ target }) =>
    post("demo", { faults: { [target.name]: target.checked } }),
  );
  return h(
    "details",
    { class: "demo" },
    h("summary", null, t("demo.title")),
    stack(
      row(arrows),
      row(
        step,
        live(
          (now) => Boolean(now.stakeout?.to_go),
          (hasTarget) => hasTarget && action(t("demo.to_target"), toTarget),
        ),
      ),
      switches,
    ),
  );
}

export const demoPanel = () =>
  live(
    (now) => Boolean(now.demo),
    (isDemo) => isDemo && panel(),
  );
