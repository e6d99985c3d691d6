// A drawing's lines are thin, and those that were surveyed are bold.

import { ink } from "./inks.js";

// A slice ends once it has had this much work. To draw a segment is 1, and to pass it by is less.
const SLICE = 1500;
const PASSING = 0.08;
const MOST_BOLD = 1200;
const MOST_FILLED = 150;
const MOST_CORNERS = 250;

/** Gives those in sight, unless they are too many to label. */
export function* paintLines(pen, view, sketch) {
  const sight = view.extent;
  const seen = sketch.lines.filter((line) => overlap(line.extent, sight) && sketch.shows(line));
  const isDense = seen.reduce((sum, line) => sum + line.path.length / 2, 0) > MOST_BOLD;
  const byPen = new Map();
  for (const line of seen) {
    const key = line.file ? line.code : `\n${line.code}`;
    if (!byPen.has(key)) byPen.set(key, []);
    byPen.get(key).push(line);
  }
  const budget = { left: SLICE - PASSING * sketch.lines.length };
  const groups = [...byPen.values()].sort(([a], [b]) => !a.file - !b.file);
  for (const lines of groups) {
    const [{ file, code }] = lines;
    const colour = ink(sketch.styles.get(code)?.colour ?? (file ? "design" : "black"));
    if (!isDense && seen.length <= MOST_FILLED) tint(pen, view, lines, colour, file ? 0.045 : 0.16);
    // A line of one device pixel is many times quicker to draw than a wider one.
    const width = file ? (isDense ? 1 / devicePixelRatio : 1.3) : isDense ? 1.5 : 2.6;
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    yield* stroke(pen, view, lines, budget);
  }
  if (!isDense) markCorners(pen, view, seen);
  return seen.length <= MOST_FILLED ? seen : [];
}

const overlap = (one, other) =>
  one.west <= other.east &&
  one.east >= other.west &&
  one.south <= other.north &&
  one.north >= other.south;

function* stroke(pen, view, lines, budget) {
  const { width, height } = view;
  const side = (x, y) => (x < 0) | ((x > width) << 1) | ((y < 0) << 2) | ((y > height) << 3);
  pen.beginPath();
  for (const { path } of lines) {
    let [lastX, lastY, isDown] = [view.x(path[0]), view.y(path[1]), false];
    for (let at = 2; at < path.length; at += 2) {
      const x = view.x(path[at]);
      const y = view.y(path[at + 1]);
      budget.left -= PASSING;
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1 && at < path.length - 2) continue;
      if (side(x, y) & side(lastX, lastY)) isDown = false;
      else {
        if (!isDown) pen.moveTo(lastX, lastY);
        pen.lineTo(x, y);
        isDown = true;
        budget.left -= 1;
      }
      lastX = x;
      lastY = y;
      if (budget.left < 0) {
        pen.stroke();
        yield;
        pen.beginPath();
        [budget.left, isDown] = [SLICE, false];
      }
    }
  }
  pen.stroke();
}

export function trace(pen, view, path) {
  pen.beginPath();
  for (let at = 0; at < path.length; at += 2) pen.lineTo(view.x(path[at]), view.y(path[at + 1]));
}

function tint(pen, view, lines, colour, strength) {
  Object.assign(pen, { fillStyle: colour, globalAlpha: strength });
  for (const { path } of lines.filter((line) => line.isClosed)) {
    trace(pen, view, path);
    pen.fill();
  }
  pen.globalAlpha = 1;
}

/** So that the eye finds what a finger can choose. */
function markCorners(pen, view, lines) {
  const corners = [];
  for (const { vertices, extent } of lines.filter((line) => line.file)) {
    const size = (extent.east - extent.west + extent.north - extent.south) * view.scale;
    for (let at = 0; size > 9 * vertices.length && at < vertices.length; at += 3) {
      if (view.shows(vertices[at], vertices[at + 1])) corners.push(vertices.slice(at, at + 2));
    }
  }
  if (corners.length > MOST_CORNERS) return;
  Object.assign(pen, { strokeStyle: ink("design"), fillStyle: ink("map"), lineWidth: 1.5 });
  pen.beginPath();
  for (const [east, north] of corners) pen.rect(view.x(east) - 3, view.y(north) - 3, 6, 6);
  pen.fill();
  pen.stroke();
}
