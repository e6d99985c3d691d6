// Choosing a range of points, and correcting, moving or deleting it in one step with one undo.

import { Problem, get, inJob, post } from "../core/api.js";
import { fill, folded, h, hint, notice, row, stack } from "../core/dom.js";
import { fixed } from "../core/format.js";
import { sketch } from "../core/job.js";
import { status } from "../core/live.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf, text } from "./fields.js";
import { form, loading, onlyIf, warnings } from "./form.js";

const CHANGES = ["height", "code", "note", "move", "delete"];

async function otherJobs() {
  const names = (await get("jobs")).filter((name) => name !== status?.open_job?.name);
  const options = names.map((name) => [name, name]);
  return names.length ? choice("other_job", options) : hint(t("range.no_other_job"));
}

async function change({ first, last }, { range_change: what, other_job: other, ...correction }) {
  if (what === "delete") return ["deleted", await post(inJob("points/delete"), { first, last })];
  if (what !== "move") {
    return ["corrected", await post(inJob("points/edit"), { first, last, ...correction })];
  }
  if (!other) throw new Problem(t("range.no_other_job"));
  return ["moved", { other, ...(await post(inJob("points/move"), { first, last, other })) }];
}

/** The slip may still stand in the pole's field, and would spoil the next points too. */
function poleWarning(chosen, corrected) {
  const height = status?.pole.antenna_height;
  const isKept = corrected != null && corrected !== height && chosen.some((p) => p.pole === height);
  return isKept && height != null ? [t("range.pole_in_use", { height: fixed(height) })] : [];
}

/**
 * `ends()` gives the names `first` and `last`, and the points `chosen`.
 * `onDone` is given a summary and the warnings.
 */
function rangeForm(ends, onDone) {
  const submit = async (typed) => {
    const ofPole = poleWarning(ends().chosen, typed.antenna_height);
    const [done, { names, lines, other, warnings: said }] = await change(ends(), typed);
    const summary = [t(`range.${done}`, { count: names.length, other })];
    if (lines?.length) summary.push(t("range.lines_too", { names: lines.join(", ") }));
    onDone(summary.join(" "), [...said, ...ofPole]);
  };
  const by = (what, ...fields) => onlyIf("range_change", what, fields);
  return form(
    { label: t("range.apply"), submit },
    row(
      choice("range_change", optionsOf("range_change", CHANGES)),
      by("height", number("antenna_height")),
      by("code", text("code", { optional: true })),
      by("note", text("note", { optional: true })),
      by("move", loading(otherJobs)),
    ),
    by("height", folded(t("range.occupied_twice"), number("occupation", { optional: true }))),
  );
}

/**
 * Two ticks are the ends of a range. Another moves the second, and a tick on an end lifts it.
 * `listed()` gives the points that the search finds.
 */
export function selection(listed, onChange) {
  let ends = [];
  const [heading, hidden] = [h("b"), stack()];
  const panel = h("section", { class: "range", hidden: true });
  const holds = ({ id }) => ends.some((end) => end.id <= id) && ends.some((end) => end.id >= id);
  const names = () => {
    const chosen = sketch.points.filter(holds);
    return { first: chosen[0].name, last: chosen.at(-1).name, chosen };
  };
  const close = h("button", { type: "button", "aria-label": t("common.cancel") }, "✕");
  const choose = (next) => {
    if (!ends.length && next.length) show(heading, hidden, rangeForm(names, report));
    panel.hidden = !next.length;
    ends = next;
    onChange();
  };
  const show = (title, ...body) => fill(panel, h("header", null, title, close), body);
  const report = (summary, said) => {
    choose([]);
    show(h("b", { class: "good", role: "status" }, summary), warnings(said));
    panel.hidden = false;
  };
  close.addEventListener("click", () => choose([]));
  return {
    panel,
    holds,
    tick({ id, name }) {
      const others = ends.filter((end) => end.id !== id);
      choose(others.length < ends.length ? others : [...ends.slice(0, 1), { id, name }]);
    },
    /** An end may have gone, by an undo, on another phone, or with its job. */
    update() {
      const isThere = (end) =>
        sketch.points.some(({ id, name }) => id === end.id && name === end.name);
      if (!ends.every(isThere)) return choose([]);
      if (!ends.length) return;
      const { chosen, ...range } = names();
      const key = chosen.length > 1 ? "range.chosen" : "range.one_chosen";
      heading.textContent = t(key, { ...range, count: chosen.length });
      const count = chosen.length - listed().filter(holds).length;
      fill(hidden, count > 0 && notice(t("range.not_listed", { count })));
    },
  };
}
