import { hint, row, screen } from "../core/dom.js";
import { status } from "../core/live.js";
import { preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf, pointName, text } from "../parts/fields.js";
import { form, onlyIf } from "../parts/form.js";
import { withJob } from "../parts/job.js";
import { previewOf } from "../parts/new-point.js";

const TYPED = ["grid", "geodetic"];
const COMPUTED = ["polar", "offset", "lines", "bearings", "distances"];

const given = (...values) => values.filter((value) => value != null);

// A field that is not shown has no value, so each list holds only what the method takes.
function preview(typed) {
  const { name, code, construction: method } = typed;
  if (TYPED.includes(method)) {
    const place = given(typed.easting, typed.northing, typed.latitude, typed.longitude);
    const position = { [method]: given(...place, typed.typed_height) };
    return previewOf("point/add", { name, code, ...position, z: typed.height_kind });
  }
  const along = method === "offset" ? [typed.chainage, typed.offset ?? 0] : [];
  return previewOf("point/compute", {
    name,
    code,
    method,
    parents: given(typed.first, typed.second, typed.third, typed.fourth),
    bearings: given(typed.first_bearing, typed.second_bearing),
    lengths: given(typed.polar_length, typed.from_first, typed.from_second, ...along),
    side: typed.side,
    degrees: typed.angles === "degrees",
    on_ground: typed.lengths_on === "ground",
    rise: typed.rise,
  });
}

const by = (methods, ...fields) => onlyIf("construction", methods, fields);

const typedFields = () => [
  by("grid", row(number("easting"), number("northing"))),
  by("geodetic", row(number("latitude", { signed: true }), number("longitude", { signed: true }))),
  by(
    TYPED,
    row(
      number("typed_height", { optional: true, signed: true }),
      choice("height_kind", optionsOf("height_kind", ["orthometric", "ellipsoidal"])),
    ),
  ),
];

const computedFields = (first) => [
  by(
    COMPUTED,
    row(pointName("first", { value: first }), by(COMPUTED.slice(1), pointName("second"))),
  ),
  by("lines", row(pointName("third"), pointName("fourth"))),
  by(
    ["polar", "bearings"],
    row(
      number("first_bearing"),
      by("bearings", number("second_bearing")),
      by("polar", number("polar_length")),
    ),
    choice("angles", optionsOf("option", ["grads", "degrees"]), preference("angles")),
  ),
  by(
    "distances",
    row(number("from_first"), number("from_second")),
    choice("side", optionsOf("side", ["left", "right"])),
  ),
  by(
    "offset",
    row(number("chainage", { signed: true }), number("offset", { optional: true, signed: true })),
  ),
  by(
    COMPUTED,
    row(
      by(
        ["polar", "distances", "offset"],
        choice("lengths_on", optionsOf("lengths_on", ["grid", "ground"])),
      ),
      number("rise", { optional: true, signed: true }),
    ),
  ),
];

/** A draft would overwrite the point that the surveyor came from, so there is none then. */
export default function compute({ first }) {
  const methods = optionsOf("construction", [...TYPED, ...COMPUTED]);
  return screen(
    t("screen.compute"),
    withJob(() =>
      form(
        { label: t("compute.preview"), submit: preview, draft: first ? null : "compute" },
        row(text("name", { value: status.pole.name }), text("code", { optional: true })),
        choice("construction", methods, first ? "polar" : "grid"),
        by("lines", hint(t("compute.lines_help"))),
        by(["distances", "offset"], hint(t("compute.side_help"))),
        typedFields(),
        computedFields(first),
      ),
    ),
  );
}
