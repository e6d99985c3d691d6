// A sketch that fingers can move, with its buttons.

import { h } from "../../core/dom.js";
import { t } from "../../core/strings.js";
import { icon } from "../icons.js";
import { Backdrop, freshPen } from "./backdrop.js";
import { Marks } from "./marks.js";
import { steer } from "./view.js";

/**
 * `onFrame` may move the view, and `draw` adds marks. `tools` are more buttons, by name.
 * The element has `redraw`.
 */
export function mapCanvas(
  sketch,
  view,
  { onFrame, draw, onMove, onTap, tools, metresPerUnit = 1 },
) {
  const top = h("canvas", { role: "img", "aria-label": t("screen.map") });
  const backdrop = new Backdrop(sketch);
  let frame = 0;
  let isStale = true;

  function paint() {
    frame = 0;
    [view.width, view.height] = [element.clientWidth, element.clientHeight];
    if (!view.width || !view.height) return;
    if (isStale) {
      onFrame?.();
      const marks = new Marks(freshPen(top, view), view);
      draw?.(marks);
      marks.scaleAndNorth(metresPerUnit);
    }
    isStale = false;
    const wantsMore = backdrop.advance(view);
    element.setAttribute("aria-busy", wantsMore);
    if (wantsMore) frame = requestAnimationFrame(paint);
  }

  function redraw() {
    isStale = true;
    element.setAttribute("aria-busy", true);
    frame ||= requestAnimationFrame(paint);
  }

  const buttons = Object.entries({
    zoom_in: () => view.zoom(2),
    zoom_out: () => view.zoom(0.5),
    fit: () => [onMove?.(), view.fit(sketch.extent)],
    ...tools,
  }).map(([name, work]) =>
    h(
      "button",
      {
        type: "button",
        class: `local ${name}`,
        "aria-label": t(`map.${name}`),
        onclick: () => [work(), redraw()],
      },
      icon(name),
    ),
  );
  const element = h(
    "div",
    { class: "map" },
    top,
    backdrop.canvases,
    h("div", { class: "map-tools" }, buttons),
  );
  steer(top, view, { onMove: () => [onMove?.(), redraw()], onTap: (x, y) => onTap?.(x, y) });
  new ResizeObserver(redraw).observe(element);
  return Object.assign(element, { redraw });
}
