import { svg } from "../core/dom.js";

const STROKES = {
  map: "M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14",
  points: "M4 6h1M4 12h1M4 18h1M9 6h11M9 12h11M9 18h11",
  stakeout: "M6 22V3l13 5-13 5",
  job: "M3 5h7l2 3h9v11H3z",
  unit: "M12 9v13M5 9a7 6 0 0 1 14 0z",
  zoom_in: "M12 5v14M5 12h14",
  zoom_out: "M5 12h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  follow: "M12 6a6 6 0 1 0 .01 0M12 2v4M12 18v4M2 12h4M18 12h4M12 12h.01",
  close: "M6 6l12 12M18 6 6 18",
  more: "M5 12h.01M12 12h.01M19 12h.01",
  options: "M4 7h9M19 7h1M4 17h1M11 17h9M16 4a3 3 0 1 0 .01 0M8 14a3 3 0 1 0 .01 0",
  line: "M2 18 9 7l6 9 7-11",
  skip: "M6 5l9 7-9 7zM18 5v14",
};

export const icon = (name, d = STROKES[name]) =>
  svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d }));
