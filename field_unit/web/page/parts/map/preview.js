import { status } from "../../core/live.js";
import { Sketch } from "../../core/sketch.js";
import { mapCanvas } from "./canvas.js";
import { View } from "./view.js";

/** What is not in the job yet, with the pole, so that a wrong zone or a swap can be seen. */
export function previewMap(rows) {
  const [sketch, view] = [new Sketch().take(rows), new View()];
  let isFitted = false;
  const map = mapCanvas(sketch, view, {
    onFrame() {
      if (!isFitted) view.fit(sketch.extent);
      isFitted = true;
    },
    draw: (marks) => status?.here && marks.pole(status.here, status.epoch?.fix === "fixed"),
    metresPerUnit: status?.open_job?.metres_per_unit,
  });
  map.classList.add("preview");
  return map;
}
