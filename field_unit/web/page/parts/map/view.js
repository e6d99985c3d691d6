// Which part of the map is in sight, and the fingers that move it.

const TAP_PIXELS = 8;
const [LEAST_SCALE, GREATEST_SCALE] = [1e-4, 2000];

export class View {
  constructor() {
    Object.assign(this, { easting: 0, northing: 0, scale: 2, width: 1, height: 1 });
  }

  x(easting) {
    return this.width / 2 + (easting - this.easting) * this.scale;
  }

  y(northing) {
    return this.height / 2 - (northing - this.northing) * this.scale;
  }

  placeAt(x, y) {
    return {
      easting: this.easting + (x - this.width / 2) / this.scale,
      northing: this.northing - (y - this.height / 2) / this.scale,
    };
  }

  get extent() {
    const { easting: west, northing: north } = this.placeAt(0, 0);
    const { easting: east, northing: south } = this.placeAt(this.width, this.height);
    return { west, east, south, north };
  }

  copy() {
    return Object.assign(new View(), this);
  }

  /** `edge` is the share of each side that does not count. */
  shows(easting, northing, edge = 0) {
    const x = this.x(easting) / this.width;
    const y = this.y(northing) / this.height;
    return x >= edge && y >= edge && x < 1 - edge && y < 1 - edge;
  }

  pan(right, down) {
    this.easting -= right / this.scale;
    this.northing += down / this.scale;
  }

  /** What is at that pixel stays there. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = Math.min(Math.max(this.scale * factor, LEAST_SCALE), GREATEST_SCALE);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  fit(extent, share = 0.8) {
    if (!extent) return;
    const { west, east, south, north } = extent;
    [this.easting, this.northing] = [(west + east) / 2, (south + north) / 2];
    this.scale =
      share * Math.min(this.width / (east - west + 10), this.height / (north - south + 10));
  }
}

export function steer(canvas, view, { onMove, onTap }) {
  const fingers = new Map();
  let travelled = 0;
  canvas.addEventListener("pointerdown", ({ pointerId, offsetX, offsetY }) => {
    canvas.setPointerCapture(pointerId);
    travelled = fingers.size ? Infinity : 0;
    fingers.set(pointerId, [offsetX, offsetY]);
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = fingers.get(pointerId);
    if (!last) return;
    const other = [...fingers.values()].find((finger) => finger !== last);
    const spread = ([fromX, fromY]) => Math.hypot(fromX - other[0], fromY - other[1]) || 1;
    view.pan((x - last[0]) / fingers.size, (y - last[1]) / fingers.size);
    if (other) view.zoom(spread([x, y]) / spread(last), (x + other[0]) / 2, (y + other[1]) / 2);
    travelled += Math.hypot(x - last[0], y - last[1]);
    fingers.set(pointerId, [x, y]);
    onMove();
  });
  canvas.addEventListener("pointerup", ({ pointerId, offsetX, offsetY }) => {
    if (fingers.delete(pointerId) && travelled < TAP_PIXELS) onTap(offsetX, offsetY);
  });
  canvas.addEventListener("pointercancel", ({ pointerId }) => fingers.delete(pointerId));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      view.zoom(Math.exp(-event.deltaY / 400), event.offsetX, event.offsetY);
      onMove();
    },
    { passive: false },
  );
}
