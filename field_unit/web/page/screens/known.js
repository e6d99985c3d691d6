// The known-point check.

import { get, inJob, post, put } from "../core/api.js";
import { card, h, hint, row, screen, stack, svg, table } from "../core/dom.js";
import { fixed, moment } from "../core/format.js";
import { status } from "../core/live.js";
import { t } from "../core/strings.js";
import { number, pointName } from "../parts/fields.js";
import { form } from "../parts/form.js";
import { fromJob, roverOnly, withJob } from "../parts/job.js";
import { occupationPanel } from "../parts/occupation.js";

const LEAST_REACH = 0.02;

function plot(errors) {
  const reachOf = (size) =>
    errors.reduce((most, error) => Math.max(most, size(error)), LEAST_REACH);
  const across = reachOf(({ east, north }) => Math.hypot(east, north));
  const tall = reachOf(({ up }) => Math.abs(up));
  const dot = (cx, cy, kept) => svg("circle", { class: kept ? "mark" : "out", cx, cy, r: 1.8 });
  return svg(
    "svg",
    { class: "drawing", viewBox: "-72 -80 320 152", role: "img" },
    svg("circle", { class: "grid", r: 62 }),
    svg("path", { class: "grid", d: "M-66 0H66M0-66V66M85-62V62M85 0H245" }),
    svg("text", { y: -73 }, `${t("common.north")}, ${fixed(1000 * across, 0)} mm`),
    svg("text", { x: 165, y: -73 }, `${t("known.up")}, ±${fixed(1000 * tall, 0)} mm`),
    errors.map(({ east, north, up, kept }, at) => [
      dot((62 * east) / across, (-62 * north) / across, kept),
      up != null && dot(88 + (155 * at) / errors.length, (-62 * up) / tall, kept),
    ]),
  );
}

const figures = (key, found) =>
  table(
    [t(key, found), t("known.bias"), "σ", t("known.rms")],
    ["north", "east", "up"]
      .filter((axis) => found[axis])
      .map((axis) => [
        t(`known.${axis}`),
        ...Object.values(found[axis]).map((value) => fixed(1000 * value, 1)),
      ]),
  );

const result = (check) =>
  card(
    "",
    h("h2", null, `${check.name} · ${moment(check.start)}`),
    check.simulated && h("span", { class: "tag warn" }, t("origin.simulated")),
    hint(t("known.unit")),
    figures("known.all", check.all),
    figures("known.clipped", check.clipped),
    plot(check.errors),
  );

export default function knownPoint() {
  const submit = async ({ point, antenna_height, epochs }) => {
    const seen = status?.stays;
    await put("pole", { antenna_height });
    await post("stay/check", { name: point, epochs, seen });
  };
  return screen(
    t("screen.known"),
    withJob(() =>
      stack(
        roverOnly(),
        form(
          { label: t("known.start"), submit },
          hint(t("known.help")),
          pointName("point"),
          row(
            number("antenna_height", { value: status.pole.antenna_height }),
            number("epochs", { value: 60 }),
          ),
        ),
        occupationPanel((stay) => stay.kind === "check" || stay.state !== "stored"),
        fromJob(async () => (await get(inJob("checks"))).reverse().map(result)),
      ),
    ),
  );
}
