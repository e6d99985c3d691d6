import { get, inJob, post } from "../core/api.js";
import { facts, folded, h, hint, link, notice, route, row, screen } from "../core/dom.js";
import { coordinates, fixed, metres, moment } from "../core/format.js";
import { ruleName, t } from "../core/strings.js";
import { checklist, verdictTag } from "../parts/checks.js";
import { lines, number, text } from "../parts/fields.js";
import { action, form, warnings } from "../parts/form.js";
import { fromJob } from "../parts/job.js";
import { originTag } from "../parts/new-point.js";
import { stakedFacts } from "../parts/differences.js";
import { galleryButton, photoButton, thumbnails } from "../parts/photos.js";
import { historyList } from "./points.js";
import { stakeButton } from "../parts/staking.js";

// The warnings of an edit, for the screen that is drawn after it.
const editWarnings = new Map();

const taping = ({ parents: [start, end], method, first, second, side }) =>
  hint(
    t(`taping.${method}`, {
      start,
      end,
      first: fixed(first),
      second: fixed(second),
      side: t(`side.${side}`),
    }),
  );

const adjustment = ({ position, control, baselines, override, remarks }) => [
  override && notice(t("point.override", { override }), "bad"),
  facts(...position.map((axis, at) => [`ECEF ${"XYZ"[at]}`, fixed(axis, 4)])),
  hint(t("point.adjusted", { control: control.join(", "), baselines: baselines.join(", ") })),
  remarks.map(hint),
];

function occupation(point, record, index) {
  const submit = async (typed) => {
    const wanted = { name: point.name, occupation: index + 1, ...typed };
    editWarnings.set(point.name, (await post(inJob("point/edit"), wanted)).warnings);
  };
  return folded(
    t("point.occupation", { number: index + 1, time: moment(record.start) ?? "" }),
    record.override && notice(t("point.override", record), "bad"),
    facts(
      [t("field.rule"), ruleName(record.rule)],
      [t("field.epochs"), record.epochs],
      [t("field.antenna_height"), metres(record.antenna_height)],
      [t("point.corrections"), record.reference.source],
    ),
    form({ label: t("point.correct_height"), submit, kind: "" }, number("antenna_height")),
  );
}

function editing(point) {
  const submit = async (typed) => {
    const changed = (key) => (typed[key] === point[key] ? null : typed[key]);
    const changes = { new_name: changed("name"), code: changed("code"), note: changed("note") };
    const edited = await post(inJob("point/edit"), { name: point.name, ...changes });
    editWarnings.set(edited.name, edited.warnings);
    location.replace(route("point", { name: edited.name }));
  };
  const remove = async () => {
    await post(inJob("point/delete"), { name: point.name });
    location.replace(route("points"));
  };
  return folded(
    t("point.edit"),
    form(
      { label: t("common.save"), submit, kind: "", draft: `point ${point.name}` },
      row(text("name", { value: point.name }), text("code", { value: point.code, optional: true })),
      lines("note", { value: point.note, optional: true }),
    ),
    action(t("point.delete"), remove, "danger"),
  );
}

export default function pointDetail({ name }) {
  return screen(
    null,
    fromJob(async () => {
      const point = await get(inJob("point"), { name });
      const said = editWarnings.get(name);
      editWarnings.clear();
      return [
        h("h1", null, `${point.name} ${point.code}`),
        h("p", null, originTag(point), verdictTag(point)),
        warnings(said),
        point.warnings.map((warning) => notice(warning, "bad")),
        facts(...coordinates(point)),
        point.note && h("p", null, h("b", null, `${t("field.note")}: `), point.note),
        point.adjusted && adjustment(point.adjusted),
        point.hidden && taping(point.hidden),
        point.computed && hint(point.computed.summary),
        stakedFacts(point.staked),
        thumbnails(point),
        row(photoButton(point.name), galleryButton(point.name)),
        checklist(point.checks),
        point.occupations.map((record, index) => occupation(point, record, index)),
        editing(point),
        folded(t("points.history"), historyList(point.history)),
        link(t("point.compute_from"), route("compute", { first: point.name })),
        stakeButton({ name: point.name }),
      ];
    }),
  );
}
