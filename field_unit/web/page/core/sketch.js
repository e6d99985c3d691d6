// Points, lines and labels, from the rows that the unit sends: a job's, or those of a file.

import { extentOf, through, traced } from "./shapes.js";

const point = ([id, name, code, easting, northing, height, verdict, origin, more]) => ({
  ...{ id, name, code, easting, northing, height, verdict, origin },
  isEllipsoidal: more.is_ellipsoidal ?? false,
  isStake: more.is_stake ?? false,
  stake: more.stake ?? null,
  pole: more.pole ?? null,
  due: more.due,
  rule: more.rule,
  isOutOfDate: false,
});

const line = ([id, name, code, vertices, more]) =>
  placed(
    {
      ...{ id, name, code },
      isClosed: more.is_closed ?? false,
      isOpen: more.is_open ?? false,
      file: more.file,
      pointIds: more.points,
      onArcs: more.on_arcs,
    },
    vertices,
  );

const label = ([id, text, layer, easting, northing, file]) => ({
  ...{ id, text, layer, easting, northing, file },
});

function placed(line, vertices) {
  line.vertices = vertices;
  line.path = traced(vertices, line.isClosed);
  line.extent = extentOf(line.path);
  return line;
}

function merge(byId, rows, make) {
  for (const row of rows) {
    if (row.length === 1) byId.delete(row[0]);
    else byId.set(row[0], make(row));
  }
  return [...byId.values()].sort((a, b) => a.id - b.id);
}

/** Unlike BINA-1, which is only numbered after its layer. */
export const hasOwnName = ({ name, code }) => !name.startsWith(`${code}-`);

export class Sketch {
  version = 0;
  hiddenLayers = new Set();

  constructor() {
    this.clear();
  }

  clear() {
    Object.assign(this, { points: [], lines: [], joined: [], labels: [], styles: new Map() });
    this.linesByName = new Map();
    this.byId = { points: new Map(), lines: new Map(), labels: new Map() };
    this.version += 1;
  }

  take(rows) {
    const { byId } = this;
    for (const [text, style] of Object.entries(rows.styles)) this.styles.set(text, style);
    this.points = merge(byId.points, rows.points, point);
    if (rows.lines.length) {
      this.lines = merge(byId.lines, rows.lines, line);
      this.joined = this.lines.filter((each) => each.pointIds);
      this.linesByName = new Map(this.lines.map((each) => [each.name, each]));
    }
    if (rows.labels.length) this.labels = merge(byId.labels, rows.labels, label);
    const outOfDate = new Set(rows.out_of_date);
    for (const each of this.points) each.isOutOfDate = outOfDate.has(each.id);
    for (const each of this.joined) {
      each.points = each.pointIds.map((id) => byId.points.get(id)).filter(Boolean);
      placed(each, through(each.points, each.onArcs, each.isClosed));
    }
    this.version += 1;
    return this;
  }

  /** Only a drawing's layers can be hidden, so nothing that was measured is ever out of sight. */
  shows(line) {
    return !(line.file && this.hiddenLayers.has(line.code));
  }

  /** Null while it is empty. */
  get extent() {
    const corners = [...this.points, ...this.labels].flatMap((at) => [at.easting, at.northing]);
    for (const { extent, path } of this.lines.filter((each) => this.shows(each))) {
      if (path.length) corners.push(extent.west, extent.south, extent.east, extent.north);
    }
    return corners.length ? extentOf(corners) : null;
  }
}
