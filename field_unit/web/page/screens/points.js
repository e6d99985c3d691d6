import { get, inJob, post } from "../core/api.js";
import { fill, folded, h, hint, link, route, row, screen, stack } from "../core/dom.js";
import { fixed } from "../core/format.js";
import { codeLabel, sketch } from "../core/job.js";
import { follow } from "../core/live.js";
import { search } from "../core/points.js";
import { t } from "../core/strings.js";
import { verdictTag } from "../parts/checks.js";
import { text } from "../parts/fields.js";
import { action, warnings } from "../parts/form.js";
import { fromJob } from "../parts/job.js";
import { originTag } from "../parts/new-point.js";
import { selection } from "../parts/range.js";

const [LISTED, MORE] = [60, 200];

function item(point) {
  const small = (words) => h("small", null, words);
  return h(
    "a",
    { class: "item", href: route("point", { name: point.name }) },
    h(
      "span",
      null,
      h("b", null, point.name),
      ` ${codeLabel(point.code)}`,
      point.pole != null && small(t("points.pole", { height: fixed(point.pole) })),
      h("div", null, originTag(point), verdictTag(point)),
    ),
    h(
      "span",
      null,
      small(`Y ${fixed(point.easting)}`),
      small(`X ${fixed(point.northing)}`),
      point.height != null && small(`${point.isEllipsoidal ? "h" : "H"} ${fixed(point.height)}`),
    ),
  );
}

export const historyList = (entries) =>
  entries.map((entry) => hint(`${entry.number}. ${entry.summary}`));

async function undoing(told) {
  const history = await get(inJob("history"));
  const step = (name) =>
    history[name] &&
    action(t(`points.${name}`, history[name]), async () => {
      const taken = await post(inJob(name), { entry: history.entries[0].number });
      fill(told, warnings(taken.warnings));
    });
  return [step("undo"), step("redo"), folded(t("points.history"), historyList(history.entries))];
}

export default function pointList() {
  const [list, told, field] = [h("div"), stack(), text("search", { optional: true })];
  let [most, version, boxes] = [LISTED, null, new Map()];
  const mark = () => {
    range.update();
    for (const [point, box] of boxes) box.checked = range.holds(point);
  };
  const range = selection(() => search(field.control.value, Infinity).first, mark);
  const ticked = (point) => {
    const label = t("range.tick", point);
    const box = h("input", { type: "checkbox", "aria-label": label });
    box.addEventListener("change", () => range.tick(point));
    boxes.set(point, box);
    return h("div", { class: "ticked" }, h("label", { class: "toggle" }, box), item(point));
  };
  const more = () => {
    most += MORE;
    draw();
  };
  const draw = () => {
    const { count, first } = search(field.control.value, most);
    [version, boxes] = [sketch.version, new Map()];
    fill(
      list,
      hint(t("points.count", { shown: first.length, count })),
      first.map(ticked),
      first.length < count && h("button", { type: "button", onclick: more }, t("points.more")),
    );
    mark();
  };
  field.addEventListener("input", () => {
    most = LISTED;
    draw();
  });
  return screen(
    null,
    field,
    row(link(t("points.add"), route("compute")), link(t("points.lines"), route("lines"))),
    stack(fromJob(() => undoing(told))),
    told,
    follow(list, () => version !== sketch.version && draw()),
    range.panel,
  );
}
