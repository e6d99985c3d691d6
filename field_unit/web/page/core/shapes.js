// Lines on the grid. Vertices are an easting, a northing and a bulge in turn, as the unit sends them.

const CHORD_ERROR = 0.01;
const MOST_CHORDS = 256;

/** Eastings and northings in turn, with each arc as chords. A closed one repeats its start. */
export function traced(vertices, isClosed, error = CHORD_ERROR) {
  const path = vertices.slice(0, 2);
  const end = vertices.length - (isClosed ? 0 : 3);
  for (let at = 0; at < end; at += 3) {
    const next = (at + 3) % vertices.length;
    if (vertices[at + 2]) addArc(path, vertices[next], vertices[next + 1], vertices[at + 2], error);
    path.push(vertices[next], vertices[next + 1]);
  }
  return path;
}

function addArc(path, toEast, toNorth, bulge, error) {
  const [east, north] = path.slice(-2);
  const [across, up] = [toEast - east, toNorth - north];
  const aside = (1 / bulge - bulge) / 4;
  const [centreEast, centreNorth] = [
    east + across / 2 - up * aside,
    north + up / 2 + across * aside,
  ];
  const radius = Math.hypot(east - centreEast, north - centreNorth);
  const [start, turn] = [Math.atan2(north - centreNorth, east - centreEast), 4 * Math.atan(bulge)];
  const chords = Math.min(Math.ceil(Math.abs(turn) * Math.sqrt(radius / error / 8)), MOST_CHORDS);
  for (let step = 1; step < chords; step++) {
    const angle = start + (turn * step) / chords;
    path.push(centreEast + radius * Math.cos(angle), centreNorth + radius * Math.sin(angle));
  }
}

/** The vertices of a line through these points, as the unit places it. */
export function through(points, onArcs, isClosed) {
  const bulges = points.map(() => 0);
  points.forEach((point, at) => {
    if (!onArcs.includes(point.id) || !(isClosed || (at > 0 && at < points.length - 1))) return;
    const [before, after] = [points.at(at - 1), points[(at + 1) % points.length]];
    const halves = [seenFrom(after, before, point), seenFrom(before, point, after)];
    if (halves.some((half) => Math.abs(half) > 3.1)) return;
    bulges[(at || points.length) - 1] ||= Math.tan(halves[0] / 2);
    bulges[at] = Math.tan(halves[1] / 2);
  });
  return points.flatMap(({ easting, northing }, at) => [easting, northing, bulges[at]]);
}

/** The angle from one place to another, to the left. */
function seenFrom(eye, one, other) {
  const [[a, b], [c, d]] = [one, other].map((at) => [
    at.easting - eye.easting,
    at.northing - eye.northing,
  ]);
  return Math.atan2(a * d - b * c, a * c + b * d);
}

export function extentOf(path) {
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let at = 0; at < path.length; at += 2) {
    west = Math.min(west, path[at]);
    east = Math.max(east, path[at]);
    south = Math.min(south, path[at + 1]);
    north = Math.max(north, path[at + 1]);
  }
  return { west, east, south, north };
}

/** How far beyond the extent a place is, along either axis. Within it, this is negative. */
export const beyond = ({ west, east, south, north }, { easting, northing }) =>
  Math.max(west - easting, easting - east, south - northing, northing - north);

export const apart = (one, other) =>
  Math.hypot(one.easting - other.easting, one.northing - other.northing);

export function distanceFrom(path, { easting, northing }) {
  let least = Infinity;
  for (let at = 2; at < path.length; at += 2) {
    const [across, up] = [path[at] - path[at - 2], path[at + 1] - path[at - 1]];
    const [east, north] = [easting - path[at - 2], northing - path[at - 1]];
    const share = (east * across + north * up) / (across * across + up * up || 1);
    const within = Math.min(Math.max(share, 0), 1);
    least = Math.min(least, Math.hypot(east - within * across, north - within * up));
  }
  return least;
}
