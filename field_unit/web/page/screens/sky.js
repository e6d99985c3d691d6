import { facts, h, hint, screen, svg } from "../core/dom.js";
import { fixed, metres } from "../core/format.js";
import { live } from "../core/live.js";
import { t } from "../core/strings.js";
import { linkName } from "./setup.js";

const RADIUS = 120,
  STRONGEST = 55;
const fromZenith = (elevation) => (RADIUS * (90 - elevation)) / 90;
const classes = (satellite) => `satellite ${satellite.system} ${satellite.used ? "used" : ""}`;

function plot(sky, mask) {
  const placed = sky.filter(({ elevation, azimuth }) => elevation >= 0 && azimuth != null);
  return svg(
    "svg",
    { class: "drawing", viewBox: "-134 -140 268 272", role: "img" },
    [0, 30, 60].map((elevation) => svg("circle", { class: "grid", r: fromZenith(elevation) })),
    svg("path", { class: "grid", d: `M${-RADIUS} 0H${RADIUS}M0 ${-RADIUS}V${RADIUS}` }),
    svg("circle", { class: "limit", r: fromZenith(mask) }),
    svg("text", { class: "north", y: -131 }, t("common.north")),
    placed.map((satellite) => {
      const [out, angle] = [fromZenith(satellite.elevation), (satellite.azimuth * Math.PI) / 180];
      const transform = `translate(${out * Math.sin(angle)} ${-out * Math.cos(angle)})`;
      return svg(
        "g",
        { class: classes(satellite), transform },
        svg("circle", { r: 8.5 }),
        svg("text", null, String(satellite.number)),
      );
    }),
  );
}

function strengths(system, sky) {
  const ofSystem = sky.filter((satellite) => satellite.system === system);
  const used = ofSystem.filter((satellite) => satellite.used).length;
  const step = Math.min(26, 330 / ofSystem.length);
  return [
    h("b", { class: system }, t("sky.used", { system, used, seen: ofSystem.length })),
    svg(
      "svg",
      { class: "drawing", viewBox: "0 0 330 58" },
      ofSystem.map((satellite, at) => {
        const height = (38 * Math.min(satellite.carrier_to_noise ?? 0, STRONGEST)) / STRONGEST;
        return svg(
          "g",
          { class: classes(satellite), transform: `translate(${step * (at + 0.5)})` },
          svg("rect", { x: 3 - step / 2, y: 47 - height, width: step - 6, height }),
          svg("text", { y: 41 - height }, String(satellite.carrier_to_noise ?? "")),
          svg("text", { y: 53 }, String(satellite.number)),
        );
      }),
    ),
  ];
}

const drawings = (now) =>
  now && [
    plot(now.sky, now.mask),
    hint(t("sky.legend", now)),
    [...new Set(now.sky.map(({ system }) => system))].map((system) => strengths(system, now.sky)),
  ];

const solution = ({ epoch, reference, receiver, corrections, storage }) => [
  [t("field.latitude"), epoch && fixed(epoch.latitude, 8)],
  [t("field.longitude"), epoch && fixed(epoch.longitude, 8)],
  [t("check.sigma_horizontal"), metres(epoch?.sigma_horizontal)],
  [t("check.sigma_vertical"), metres(epoch?.sigma_vertical)],
  [t("point.corrections"), linkName(corrections?.active)],
  [t("sky.station"), reference?.station?.id],
  [t("setup.receiver"), receiver.identity],
  [t("sky.storage"), `${fixed(storage.free_bytes / 1e9, 1)} GB`],
];

export default function skyPlot() {
  return screen(
    t("screen.sky"),
    live(({ sky, mask }) => ({ sky, mask }), drawings),
    live(solution, (pairs) => pairs && facts(...pairs)),
  );
}
