// The way to the target: an arrow from afar, and a bull's-eye within a metre.

import { facts, h, notice, svg } from "../../core/dom.js";
import { fixed, metres } from "../../core/format.js";
import { preference } from "../../core/preferences.js";
import { t } from "../../core/strings.js";

const BULLS_EYE = 1;
const STRIDE = 1;
let lastPlace = null;
let walked = 0;

/** In degrees from north. A phone's compass is closed to a page that has no certificate. */
function heading(here) {
  const [east, north] = ["easting", "northing"].map((axis) => here[axis] - lastPlace?.[axis]);
  if (Math.hypot(east, north) >= STRIDE) walked = (Math.atan2(east, north) * 180) / Math.PI;
  if (!(Math.hypot(east, north) < STRIDE)) lastPlace = here;
  return preference("heading") === "north" ? 0 : walked;
}

function bullsEye({ easting, northing, distance }, tolerance) {
  // By the square root, so that the last centimetres get room.
  const radius = (away) => 84 * Math.sqrt(Math.min(away / BULLS_EYE, 1));
  const stretch = distance && radius(distance) / distance;
  const [cx, cy] = [easting * stretch, -northing * stretch];
  return [
    svg("circle", { class: "tolerance", r: radius(tolerance) }),
    [0.25, 1].map((ring) => svg("circle", { class: "grid", r: radius(ring) })),
    svg("circle", { class: distance <= tolerance ? "near" : "target", cx, cy, r: 12 }),
    svg("path", { class: "pole", d: "M-18 0H18M0-18V18" }),
  ];
}

const arrow = (grads) => [
  svg("circle", { class: "grid", r: 84 }),
  svg("path", {
    class: "target",
    d: "M0-70 46 52 0 26-46 52z",
    transform: `rotate(${0.9 * grads})`,
  }),
];

export function guidance(now) {
  if (!now) return null;
  if (!now.way) return notice(t("stakeout.no_position"), "bad");
  const { way, here, isFixed, tolerance } = now;
  const isNear = way.distance <= BULLS_EYE;
  const go = (value, more, less) => [t(value < 0 ? less : more), metres(Math.abs(value))];
  const isThere = isFixed && way.distance <= tolerance;
  return [
    svg(
      "svg",
      { class: `drawing ${isNear ? "bulls-eye" : "arrow"}`, viewBox: "-108 -108 216 216" },
      svg(
        "g",
        { transform: `rotate(${-heading(here)})` },
        isNear ? bullsEye(way, tolerance) : arrow(way.bearing),
        svg("text", { class: "north", y: -97 }, t("common.north")),
      ),
    ),
    h(
      "div",
      null,
      h(
        "p",
        { class: `figure ${isThere ? "good" : ""}` },
        `${isThere ? "✓ " : ""}${fixed(way.distance, isNear ? 3 : 2)} m`,
      ),
      facts(
        go(way.northing, "way.north", "way.south"),
        go(way.easting, "way.east", "way.west"),
        way.fill != null && go(way.fill, "stakeout.fill", "stakeout.cut"),
        way.fill === null && now.hasHeight && [t("stakeout.level"), t("stakeout.no_geoid")],
        [t("stakeout.chainage"), metres(way.chainage)],
        [t("stakeout.offset"), metres(way.offset)],
      ),
    ),
    !isFixed && notice(t("stakeout.not_fixed"), "bad"),
  ];
}
