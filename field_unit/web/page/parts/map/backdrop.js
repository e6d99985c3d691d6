// The job on the map, apart from what moves.
//
// It is painted out of sight, a slice in each frame, while the last whole picture is shown moved and
// stretched to suit the view. So a frame costs little however large the drawing, and a small job,
// which takes one slice, is always sharp.

import { h } from "../../core/dom.js";
import { paintLabels } from "./labels.js";
import { paintLines } from "./lines.js";
import { paintPoints } from "./points.js";

/** A pen for a blank canvas of the view's size, which counts in the page's pixels. */
export function freshPen(canvas, view) {
  const [width, height] = [view.width, view.height].map((px) => Math.round(px * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) {
    Object.assign(canvas, { width, height });
    Object.assign(canvas.style, { width: `${view.width}px`, height: `${view.height}px` });
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, view.width, view.height);
  return Object.assign(pen, { lineJoin: "round", lineCap: "round" });
}

function* paint(pen, view, sketch) {
  const lines = yield* paintLines(pen, view, sketch);
  const points = yield* paintPoints(pen, view, sketch);
  paintLabels(pen, view, sketch, points, lines);
}

export class Backdrop {
  constructor(sketch) {
    this.sketch = sketch;
    this.canvases = [0, 1].map(() => h("canvas", { class: "backdrop" }));
    [this.shown, this.next] = this.canvases.map((canvas) => ({ canvas }));
  }

  /** Whether it wants another frame. */
  advance(view) {
    const wanted = JSON.stringify([view, this.sketch.version]);
    if (!this.next.painting && this.shown.key !== wanted) {
      const still = view.copy();
      const painting = paint(freshPen(this.next.canvas, still), still, this.sketch);
      Object.assign(this.next, { painting, view: still, key: wanted });
    }
    if (this.next.painting?.next().done) {
      [this.shown, this.next] = [this.next, this.shown];
      this.shown.painting = null;
      this.shown.canvas.classList.add("whole");
      this.next.canvas.classList.remove("whole");
    }
    const { view: then, canvas, key } = this.shown;
    if (then) {
      const { west, north } = then.extent;
      const moved = `translate(${view.x(west)}px, ${view.y(north)}px)`;
      canvas.style.transform = key === wanted ? "" : `${moved} scale(${view.scale / then.scale})`;
    }
    return key !== wanted;
  }
}
