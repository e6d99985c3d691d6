// From static sessions to control: files in, a run, its result, and accepting that.

import { call, get, inJob, post, put } from "../core/api.js";
import { card, facts, fill, folded, h, hint, notice, screen, stack } from "../core/dom.js";
import { coordinates, fixed, length } from "../core/format.js";
import { t } from "../core/strings.js";
import { checklist, verdictKind, verdictTag } from "../parts/checks.js";
import { viewLink } from "../parts/downloads.js";
import { files, text } from "../parts/fields.js";
import { action, form, loading, warnings } from "../parts/form.js";
import { withJob } from "../parts/job.js";
import { runForm } from "../parts/run-form.js";
import { surroundingStations } from "../parts/stations.js";

const LOOK_MS = 1000;

function inputs(kept, path, reload) {
  const submit = async ({ references }) => {
    for (const file of references) await put(`${path}/files`, file, { name: file.name });
    reload();
  };
  const remove = (name) => () => call("DELETE", `${path}/files`, undefined, { name }).then(reload);
  return [
    kept.map(({ name }) =>
      h("div", { class: "item" }, name, action(t("processing.remove"), remove(name))),
    ),
    form(
      { label: t("jobs.upload"), submit, kind: "" },
      hint(t("processing.help")),
      files("references"),
    ),
  ];
}

function pointCard(point) {
  const millimetres = point.adjusted.sigmas.map((sigma) => fixed(1000 * sigma, 0)).join(" / ");
  const missed = point.checks.filter((check) => check.status !== "pass");
  return card(
    verdictKind(point.verdict),
    h("h2", null, point.name),
    verdictTag(point),
    facts(...coordinates(point), [t("processing.sigmas"), millimetres]),
    point.adjusted.remarks?.map(hint),
    checklist(missed),
    folded(t("processing.checks"), checklist(point.checks)),
  );
}

const reportOf = ({ id }, path) => `/api/${path}/line?${new URLSearchParams({ id })}`;

const baselineItem = (line, path) =>
  h(
    line.start ? "a" : "div",
    { class: "item", ...(line.start && { href: reportOf(line, path), target: "_blank" }) },
    h(
      "span",
      null,
      h("b", null, `${line.from} → ${line.to}`),
      h("small", null, `${line.id} · ${length(line.length)}`),
    ),
    h(
      "span",
      null,
      h(
        "b",
        { class: line.fixed ? "good" : "bad" },
        t(`fix.${line.fixed ? "fixed" : line.length ? "float" : "none"}`),
      ),
      h("small", null, t(`use.${line.use}`)),
    ),
  );

function accepting({ points, run }, path) {
  const submit = async ({ reason }) => {
    const { accepted } = await post(`${path}/accept`, { run, override: reason });
    return notice(t("processing.accepted", { names: accepted.join(", ") }), "good");
  };
  const count = points.filter(({ verdict }) => ["compliant", "unchecked"].includes(verdict)).length;
  return [
    count > 0 && form({ label: t("processing.accept", { count }), submit }),
    count < points.length &&
      folded(
        t("processing.override"),
        form({ label: t("stay.override"), submit, kind: "danger" }, text("reason")),
      ),
  ];
}

const result = (found, path) => [
  h("h2", null, t("processing.result")),
  found.problems.map((problem) => notice(problem, "bad")),
  !found.problems.length && notice(t("processing.holds"), "good"),
  found.points.map(pointCard),
  warnings(found.warnings),
  folded(
    t("processing.baselines", { count: found.baselines.length }),
    hint(t("processing.residuals")),
    found.baselines.map((line) => baselineItem(line, path)),
  ),
  viewLink(`/api/${path}/report`),
  accepting(found, path),
];

function running(path, reload) {
  const bar = h("progress");
  const look = async () => {
    const now = await get(path).catch(() => ({ running: true }));
    if (now.progress) [bar.max, bar.value] = [now.progress[1], now.progress[0]];
    if (bar.isConnected) setTimeout(now.running ? look : reload, now.running ? LOOK_MS : 0);
  };
  setTimeout(look, LOOK_MS);
  return card("", h("h2", null, t("processing.running")), bar, hint(t("processing.by_itself")));
}

function view(now, path, reload) {
  if (now.running) return running(path, reload);
  const given = folded(
    t("processing.files", { count: now.files.length }),
    inputs(now.files, path, reload),
  );
  given.open = !now.result;
  // The outcome comes first, since on a phone the form fills more than a screen.
  return [
    now.problem && notice(now.problem, "bad"),
    now.result && [result(now.result, path), h("h2", null, t("processing.again"))],
    given,
    now.files.length > 0 && surroundingStations(path, !now.result),
    runForm(now.order, now.observed, (options) => post(`${path}/run`, options).then(reload)),
  ];
}

export default function processing() {
  return screen(
    t("screen.processing"),
    withJob(() => {
      const [element, path] = [stack(), inJob("processing")];
      const reload = () =>
        void fill(
          element,
          loading(async () => view(await get(path), path, reload)),
        );
      reload();
      return element;
    }),
  );
}
