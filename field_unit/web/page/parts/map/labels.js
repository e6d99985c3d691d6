// A label takes the first free place beside what it names. With none free, it is left out.

import { hasOwnName } from "../../core/sketch.js";
import { font, write } from "./inks.js";
import { SYMBOL_REACH, doubtOf, isDesign } from "./points.js";

const HEIGHT = 14;
const MOST_LABELS = 150;
const LONGEST = 28;

/** The parts of the map that are taken. */
class Room {
  taken = [];

  constructor(view) {
    this.view = view;
  }

  take(left, top, width, height) {
    this.taken.push([left, top, left + width, top + height]);
  }

  isFree(left, top, width, height) {
    const [right, bottom] = [left + width, top + height];
    const isOnTheMap = left > 0 && top > 0 && right < this.view.width && bottom < this.view.height;
    const clashes = ([l, t, r, b]) => l < right && left < r && t < bottom && top < b;
    return isOnTheMap && !this.taken.some(clashes);
  }
}

export function paintLabels(pen, view, sketch, points, lines) {
  const room = new Room(view);
  room.take(view.width - 56, 0, 56, 230); // the buttons
  room.take(0, 0, 210, 36); // the job's name
  room.take(0, 36, 110, 36); // the scale
  let left = MOST_LABELS;
  const put = (whole, colour, places) => {
    if (--left < 0) return;
    const text = whole.length > LONGEST ? `${whole.slice(0, LONGEST)}…` : whole;
    const width = pen.measureText(text).width + 4;
    const free = places(width).find((corner) => room.isFree(...corner, width, HEIGHT));
    if (!free) return;
    room.take(...free, width, HEIGHT);
    write(pen, text, free[0] + 2, free[1] + HEIGHT - 3, colour);
  };
  const at = ({ easting, northing }) => [view.x(easting), view.y(northing)];
  const reachOf = (point) => {
    if (doubtOf(point) || point.isStake) return 13;
    return (sketch.styles.get(point.code)?.symbol ?? "dot") === "dot" ? 5 : SYMBOL_REACH;
  };

  for (const point of points) {
    const [[x, y], reach] = [at(point), reachOf(point)];
    room.take(x - reach, y - reach, 2 * reach, 2 * reach);
  }
  // The doubtful come first, and then the latest.
  for (const point of points.toReversed()) {
    pen.font = font(12, isDesign(point) ? "italic 700" : 700);
    const colour = doubtOf(point) ?? (isDesign(point) ? "design" : "ink");
    put(point.name, colour, (width) => around(...at(point), reachOf(point), width));
  }
  pen.font = font(13, "italic 700");
  for (const { name, extent } of lines.filter((line) => line.isClosed && hasOwnName(line))) {
    const [x, y] = [
      view.x((extent.west + extent.east) / 2),
      view.y((extent.south + extent.north) / 2),
    ];
    const across = (extent.east - extent.west) * view.scale;
    put(name, "design", (width) => (width < across ? centred(x, y, width) : []));
  }
  pen.font = font(12, "italic 500");
  for (const label of sketch.labels) {
    if (view.shows(label.easting, label.northing) && !sketch.hiddenLayers.has(label.layer)) {
      put(label.text, "quiet", (width) => centred(...at(label), width));
    }
  }
}

const around = (x, y, reach, width) => [
  [x + reach, y - HEIGHT],
  [x - reach - width, y - HEIGHT],
  [x + reach, y],
  [x - reach - width, y],
  [x - width / 2, y - reach - HEIGHT],
  [x - width / 2, y + reach],
];

const centred = (x, y, width) =>
  [0, -1, 1].map((rows) => [x - width / 2, y + (rows - 0.5) * HEIGHT]);
