import { call, put } from "../core/api.js";
import { facts, h, notice, route, row, screen, stack, svg } from "../core/dom.js";
import { bearing, fixed, length, metres } from "../core/format.js";
import { live, status } from "../core/live.js";
import { points } from "../core/points.js";
import { prefer, preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { number, pointName, toggle } from "../parts/fields.js";
import { action, form, onlyIf } from "../parts/form.js";
import { roverOnly, withJob } from "../parts/job.js";
import { liveChecklist, measureButton, poleFields, poleHeight, ruleChoice } from "../parts/pole.js";
import { occupationPanel, targetName } from "../parts/occupation.js";

const BULLS_EYE = 1,
  ON_THE_MARK = 0.02,
  STRIDE = 1,
  OFFERED = 8;
let lastPlace = null,
  walked = 0;

export const stakeButton = (name, label = t("stakeout.start")) =>
  action(label, async () => {
    await put("stakeout", { name });
    location.assign(route("stakeout"));
  });

/** In degrees from north. A phone's compass is closed to a page that has no certificate. */
function heading(here) {
  const [east, north] = ["easting", "northing"].map((axis) => here[axis] - lastPlace?.[axis]);
  if (Math.hypot(east, north) >= STRIDE) walked = (Math.atan2(east, north) * 180) / Math.PI;
  if (!(Math.hypot(east, north) < STRIDE)) lastPlace = here;
  return preference("heading") === "north" ? 0 : walked;
}

function bullsEye({ easting, northing, distance }) {
  // By the square root, so that the last centimetres get room.
  const radius = (away) => 84 * Math.sqrt(away / BULLS_EYE);
  const stretch = distance && radius(distance) / distance;
  const [cx, cy] = [easting * stretch, -northing * stretch];
  return [
    [ON_THE_MARK, 0.1, 0.5, 1].map((ring) => svg("circle", { class: "grid", r: radius(ring) })),
    [10, 50].map((cm) => svg("text", { x: radius(cm / 100) + 6, y: 8 }, String(cm))),
    svg("circle", { class: distance <= ON_THE_MARK ? "near" : "mark", cx, cy, r: 11 }),
    svg("path", { class: "pole", d: "M-16 0H16M0-16V16" }),
  ];
}

const arrow = (grads) => [
  svg("circle", { class: "grid", r: 84 }),
  svg("path", {
    class: "mark",
    d: "M0-78 42-14H15V68H-15V-14H-42z",
    transform: `rotate(${0.9 * grads})`,
  }),
];

function guidance(now) {
  if (!now?.way) return notice(t("stakeout.no_position"), "bad");
  const { way, here, isFixed } = now;
  const isNear = way.distance <= BULLS_EYE;
  const go = (value, more, less) => [t(value < 0 ? less : more), metres(Math.abs(value))];
  return [
    !isFixed && notice(t("stakeout.not_fixed"), "bad"),
    svg(
      "svg",
      { class: `drawing ${isNear ? "bulls-eye" : "arrow"}`, viewBox: "-104 -104 208 208" },
      svg(
        "g",
        { transform: `rotate(${-heading(here)})` },
        isNear ? bullsEye(way) : arrow(way.bearing),
        svg("text", { class: "north", y: -95 }, t("common.north")),
      ),
    ),
    h(
      "p",
      { class: `figure ${isFixed && way.distance <= ON_THE_MARK ? "good" : ""}` },
      `${fixed(way.distance, isNear ? 3 : 2)} m`,
    ),
    facts(
      go(way.northing, "way.north", "way.south"),
      go(way.easting, "way.east", "way.west"),
      way.fill != null && go(way.fill, "stakeout.fill", "stakeout.cut"),
      [t("stakeout.chainage"), metres(way.chainage)],
      [t("stakeout.offset"), metres(way.offset)],
      !isNear && [t("common.bearing"), bearing(way.bearing)],
    ),
  ];
}

function staking(name) {
  const fields = poleFields(row(poleHeight(), ruleChoice()));
  const turning = toggle("turn", preference("heading") !== "north");
  turning.onchange = ({ target }) => prefer("heading", target.checked ? "walked" : "north");
  const select = (now) => ({
    way: now.stakeout?.to_go,
    here: now.here,
    isFixed: now.epoch?.fix === "fixed",
  });
  return h(
    "div",
    { class: "screen stake" },
    row(
      h("h1", null, name),
      action(t("stakeout.change"), () => call("DELETE", "stakeout")),
    ),
    roverOnly(),
    occupationPanel(),
    live(select, guidance),
    fields,
    turning,
    liveChecklist(),
    measureButton(t("stakeout.store"), [fields], true),
  );
}

/** Points that came from the office, so that cold hands need not type. */
function nearby(here) {
  const away = (point) => Math.hypot(point.easting - here.easting, point.northing - here.northing);
  const designed = points.list.filter((point) => point.verdict === "unchecked");
  const nearest = designed.sort((a, b) => away(a) - away(b)).slice(0, OFFERED);
  const offer = (point) => stakeButton(point.name, `${point.name} · ${length(away(point))}`);
  return (
    nearest.length > 0 && [
      h("h2", null, t("stakeout.nearest")),
      h("div", { class: "menu" }, nearest.map(offer)),
    ]
  );
}

function choosing() {
  const submit = async ({ point, end, chainage, offset }) => {
    await put("stakeout", { name: point, end_name: end, chainage, offset: offset ?? 0 });
  };
  const onLine = { optional: true, signed: true };
  return screen(
    t("screen.stakeout"),
    live(
      (now) => now.stakeout_problem,
      (problem) => problem && notice(problem, "bad"),
    ),
    form(
      { label: t("stakeout.start"), submit, draft: "stake" },
      pointName("point"),
      toggle("is_line"),
      onlyIf(
        "is_line",
        true,
        pointName("end"),
        row(number("chainage", onLine), number("offset", onLine)),
        h("small", null, t("stakeout.line_help")),
      ),
    ),
    live(
      (now) => now.here && points.version,
      (version) => version && nearby(status.here),
    ),
  );
}

export default function stakeout() {
  const element = stack();
  element.classList.add("with-job");
  const select = ({ stakeout: now }) => (now ? targetName(now) : "");
  return withJob(() =>
    live(select, (target) => target !== null && (target ? staking(target) : choosing()), element),
  );
}
