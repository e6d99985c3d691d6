// Where a base's mark is: a point of the job, or typed.

import { link, notice, route, row, stack } from "../core/dom.js";
import { follow } from "../core/live.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf, pointName } from "./fields.js";
import { onlyIf } from "./form.js";

/** With no job open, the ways that need one say so in place of their fields. */
export function placeFields(other) {
  const way = choice("place", optionsOf("place", ["point", "grid", "geodetic", other]));
  const inJob = stack(
    onlyIf("place", "point", pointName("point")),
    onlyIf("place", "grid", row(number("easting"), number("northing"))),
  );
  const noJob = stack(
    onlyIf(
      "place",
      ["point", "grid"],
      notice(t("place.needs_job")),
      link(t("screen.jobs"), route("jobs")),
    ),
  );
  const fields = stack(
    way,
    inJob,
    noJob,
    onlyIf(
      "place",
      "geodetic",
      row(number("latitude", { signed: true }), number("longitude", { signed: true })),
    ),
    onlyIf("place", ["grid", "geodetic"], number("ellipsoidal", { signed: true })),
  );
  noJob.hidden = true;
  let isFirst = true;
  return follow(fields, (now) => {
    if (!now) return;
    [inJob.hidden, noJob.hidden] = [!now.open_job, Boolean(now.open_job)];
    if (isFirst && !now.open_job && way.control.value === "point") {
      way.control.value = "geodetic";
      way.control.dispatchEvent(new Event("input", { bubbles: true }));
    }
    isFirst = false;
  });
}

export const placeOf = (typed) =>
  ({
    point: { point: typed.point },
    grid: { grid: [typed.easting, typed.northing, typed.ellipsoidal] },
    geodetic: { geodetic: [typed.latitude, typed.longitude, typed.ellipsoidal] },
  })[typed.place] ?? {};
