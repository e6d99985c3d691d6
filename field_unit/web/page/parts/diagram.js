// A new point among those that it comes from. North is up, so that the eye can check the side.

import { svg } from "../core/dom.js";
import { t } from "../core/strings.js";

const [HALF_WIDTH, HALF_HEIGHT] = [105, 55];

/** `joins` are pairs of indices into the others, after which the point itself comes. */
export function diagram(point, others, joins) {
  const all = [...others, point];
  const span = (axis) => {
    const values = all.map((each) => each[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [(low + high) / 2, Math.max((high - low) / 2, 0.001)];
  };
  const [[east, width], [north, height]] = [span("easting"), span("northing")];
  const scale = Math.min(HALF_WIDTH / width, HALF_HEIGHT / height);
  const placed = all.map((at) => [(at.easting - east) * scale, (north - at.northing) * scale]);
  const path = joins.map(([from, to]) => `M${placed.at(from)}L${placed.at(to)}`).join("");
  return svg(
    "svg",
    { class: "drawing", viewBox: "-150 -82 300 164" },
    path && svg("path", { class: "grid", d: path }),
    svg("text", { class: "north", x: 135, y: -68 }, `↑${t("common.north")}`),
    placed.map(([x, y], at) => {
      const isNew = at === others.length;
      return [
        svg("circle", { class: isNew ? "near" : "mark", cx: x, cy: y, r: 5 }),
        svg("text", { class: "north", x, y: y + (isNew ? 16 : -14) }, all[at].name),
      ];
    }),
  );
}
