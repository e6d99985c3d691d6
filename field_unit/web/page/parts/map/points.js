// A point has its code's symbol. Shape as well as colour tells a design, a stake and a doubt apart.

import { traced } from "../../core/shapes.js";
import { basics } from "../../core/strings.js";
import { ink } from "./inks.js";

export const SYMBOL_REACH = 9;
const MOST_SYMBOLS = 400;
const SYMBOLS_IN_A_SLICE = 120;
const CROWD_CELL = 3;
const FLAG = new Path2D("M0 0V-19L13-14 0-9");
const WARNING = new Path2D("M0-15 14 10H-14z");
const outlines = new Map();

/** As SVG path data, for a symbol that reaches so far from its point. */
export const symbolPath = (symbol, reach) =>
  basics.symbols[symbol]
    .map(({ vertices, is_closed: isClosed }) => traced(vertices, isClosed, 0.01))
    .map((path) => `M${path.map((unit, at) => (unit * (at % 2 ? -reach : reach)).toFixed(2))}`)
    .join("");

/** The ink of what is wrong with it, if anything is. */
export function doubtOf({ verdict, stake, isOutOfDate }) {
  if (verdict === "non-compliant" || stake === "out-of-tolerance" || isOutOfDate) return "bad";
  return ["compliant", "unchecked"].includes(verdict) ? null : "warn";
}

export const isDesign = (point) => point.verdict === "unchecked";

function inkOf(point, sketch) {
  if (point.isStake) return doubtOf(point) ?? (point.stake ? "good" : "grey");
  const usual = isDesign(point) ? "design" : sketch.styles.get(point.code)?.colour;
  return doubtOf(point) ?? usual ?? "black";
}

/** Gives those in sight, unless they are too many to label. */
export function* paintPoints(pen, view, sketch) {
  const seen = sketch.points.filter(({ easting, northing }) => view.shows(easting, northing));
  if (seen.length > MOST_SYMBOLS) {
    yield;
    paintCrowd(pen, view, seen, sketch);
    return [];
  }
  const rank = (point) => 2 * Boolean(doubtOf(point)) + point.isStake;
  for (const [at, point] of seen.sort((a, b) => rank(a) - rank(b)).entries()) {
    if (at % SYMBOLS_IN_A_SLICE === SYMBOLS_IN_A_SLICE - 1) yield;
    pen.save();
    pen.translate(view.x(point.easting), view.y(point.northing));
    paintSymbol(pen, point, sketch);
    pen.restore();
  }
  return seen;
}

function paintSymbol(pen, point, sketch) {
  const colour = ink(inkOf(point, sketch));
  const draw = (outline, fill) => {
    Object.assign(pen, { strokeStyle: colour, fillStyle: fill, lineWidth: 1.8 });
    pen.fill(outline);
    pen.stroke(outline);
  };
  if (doubtOf(point)) draw(WARNING, ink(`${doubtOf(point)}-tint`));
  if (point.isStake) draw(FLAG, colour);
  const coded = point.isStake ? "dot" : (sketch.styles.get(point.code)?.symbol ?? "dot");
  const symbol = isDesign(point) && coded === "dot" ? "circle" : coded;
  const reach = symbol === "dot" ? 11 : SYMBOL_REACH;
  if (!outlines.has(symbol)) outlines.set(symbol, new Path2D(symbolPath(symbol, reach)));
  draw(outlines.get(symbol), symbol === "dot" ? colour : ink("map"));
}

/** As the pixels of one coarse image, which is far quicker than a shape each. Red is never hidden. */
function paintCrowd(pen, view, points, sketch) {
  const [columns, rows] = [view.width, view.height].map((side) => Math.ceil(side / CROWD_CELL));
  const image = new ImageData(columns, rows);
  const cells = new DataView(image.data.buffer);
  const rgba = {};
  for (const point of points) {
    const row = Math.floor(view.y(point.northing) / CROWD_CELL);
    const cell = 4 * (row * columns + Math.floor(view.x(point.easting) / CROWD_CELL));
    const name = inkOf(point, sketch);
    if (name === "bad" || !cells.getUint32(cell)) {
      cells.setUint32(cell, (rgba[name] ??= parseInt(`${ink(name).slice(1)}ff`, 16)));
    }
  }
  const scratch = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  scratch.getContext("2d").putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(scratch, 0, 0, columns * CROWD_CELL, rows * CROWD_CELL);
}
