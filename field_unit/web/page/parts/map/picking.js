// What a finger means: a point or a corner if one is near, and else a line.

import { apart, beyond, distanceFrom } from "../../core/shapes.js";

const [PLACE_REACH, LINE_REACH] = [24, 18];
const SAME_PLACE = 0.002;

/** Null; or a `line`; or a `place`, with any `point` and all the lines' `corners` that are there. */
export function pick(sketch, view, x, y) {
  const finger = view.placeAt(x, y);
  const reach = PLACE_REACH / view.scale;
  const isNear = (extent) => beyond(extent, finger) <= reach;
  const lines = sketch.lines.filter((line) => isNear(line.extent) && sketch.shows(line));
  const corners = lines.flatMap(cornersOf);
  const closest = (places) => least(places, (place) => apart(place, finger), reach);

  const point = closest(sketch.points);
  const design = point?.isStake ? closest(sketch.points.filter((each) => !each.isStake)) : null;
  // A stake stands on its design, which is what may be wanted again.
  const place = closest([design, ...corners, !design && point].filter(Boolean));
  if (place) {
    const isThere = (each) => apart(each, place) <= SAME_PLACE;
    const own = [design, point].find((each) => each && isThere(each) && !each.isStake);
    const stake = point?.isStake && apart(point, place) * view.scale < 6 ? point : null;
    return { place, point: own ?? stake, stake, corners: corners.filter(isThere) };
  }
  const line = least(lines, ({ path }) => distanceFrom(path, finger), LINE_REACH / view.scale);
  return line && { line };
}

const cornersOf = (line) =>
  Array.from({ length: line.vertices.length / 3 }, (_, at) => ({
    line,
    number: at + 1,
    easting: line.vertices[3 * at],
    northing: line.vertices[3 * at + 1],
  }));

function least(things, measure, most) {
  let best = null;
  for (const thing of things) {
    const size = measure(thing);
    if (size <= most) [best, most] = [thing, size];
  }
  return best;
}
