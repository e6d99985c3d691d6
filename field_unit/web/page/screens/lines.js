// The job's own lines, and the drawings that it has imported, by layer.

import { inJob, post } from "../core/api.js";
import { folded, h, hint, route, screen } from "../core/dom.js";
import { codeLabel, showLayer, sketch } from "../core/job.js";
import { live } from "../core/live.js";
import { t } from "../core/strings.js";
import { codeSign } from "../parts/codes.js";
import { toggle } from "../parts/fields.js";
import { action, form } from "../parts/form.js";
import { withJob } from "../parts/job.js";

function item({ name, code, points, isOpen, isClosed }) {
  const state = isOpen ? t("line.open") : isClosed && t("line.closed");
  const style = { feature: "line", colour: sketch.styles.get(code)?.colour };
  return h(
    "a",
    { class: "item", href: route("line", { name }) },
    h("span", null, codeSign(style), " ", h("b", null, name), ` ${codeLabel(code)}`),
    h(
      "span",
      null,
      h("small", null, t("line.points", { count: points.length })),
      h("small", null, state),
    ),
  );
}

/** By file, the number of lines and labels on each layer. */
function drawings() {
  const files = new Map();
  for (const { file, code, layer = code } of [...sketch.lines, ...sketch.labels]) {
    if (!file) continue;
    const layers = files.get(file) ?? files.set(file, new Map()).get(file);
    layers.set(layer, (layers.get(layer) ?? 0) + 1);
  }
  return [...files];
}

function drawing([file, layers]) {
  const layer = ([name, count]) => {
    const field = toggle("layer", !sketch.hiddenLayers.has(name), `${name} (${count})`);
    field.onchange = ({ target }) => showLayer(name, target.checked);
    return field;
  };
  return [
    h("h2", null, file),
    h("div", null, [...layers].map(layer)),
    folded(
      t("lines.remove"),
      hint(t("lines.remove_help")),
      action(t("point.delete"), () => post(inJob("drawing/delete"), { file }), "danger"),
    ),
  ];
}

async function join() {
  const made = await post(inJob("lines/join"));
  return hint(t("lines.joined", { count: made.length }));
}

export default function lines() {
  const draw = () => {
    const own = sketch.joined;
    return own.length ? h("div", null, own.toReversed().map(item)) : hint(t("lines.none"));
  };
  return withJob(() =>
    screen(
      t("screen.lines"),
      live(() => sketch.version, draw),
      form({ label: t("lines.join"), submit: join, kind: "" }, hint(t("lines.join_help"))),
      live(
        () => sketch.lines.length + sketch.labels.length,
        () => drawings().map(drawing),
      ),
    ),
  );
}
