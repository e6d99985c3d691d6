// Whose RINEX to download: the control file's stations round each new point.

import { get } from "../core/api.js";
import { folded, h, notice, table } from "../core/dom.js";
import { bearing, length } from "../core/format.js";
import { t } from "../core/strings.js";
import { loading } from "./form.js";

const FEW = 3; // more would push the button that processes far down

function around({ point, surrounded, triangle, nearest, advice }) {
  const corners = new Set(triangle.map(({ name }) => name));
  const others = nearest.filter(({ name }) => !corners.has(name));
  const cells = (station) => [
    corners.has(station.name) ? h("b", null, station.name) : station.name,
    length(station.distance),
    bearing(station.bearing),
  ];
  return [
    h("h2", null, point),
    notice(advice, surrounded ? "good" : "warn"),
    table(
      [t("processing.station"), t("processing.distance"), t("processing.bearing")],
      [...triangle, ...others].map(cells),
    ),
  ];
}

export const surroundingStations = (path, isOpen) =>
  loading(async () => {
    const { points } = await get(`${path}/stations`);
    const element = folded(t("processing.stations"), points.map(around));
    element.open = isOpen && points.length <= FEW;
    return points.length > 0 && element;
  });
