import { get, inJob, post } from "../core/api.js";
import { facts, folded, h, hint, notice, route, row, screen } from "../core/dom.js";
import { coordinates, fixed, metres, moment } from "../core/format.js";
import { ruleName, t } from "../core/strings.js";
import { checklist, verdictTag } from "../parts/checks.js";
import { number, text } from "../parts/fields.js";
import { action, form } from "../parts/form.js";
import { fromJob } from "../parts/job.js";
import { stakedFacts } from "../parts/occupation.js";
import { historyList } from "./points.js";
import { stakeButton } from "./stakeout.js";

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
    await post(inJob("point/edit"), { name: point.name, occupation: index + 1, ...typed });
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
  const submit = async ({ name, code }) => {
    const renamed = name === point.name ? null : name;
    const edited = await post(inJob("point/edit"), { name: point.name, new_name: renamed, code });
    location.replace(route("point", { name: edited.name }));
  };
  const remove = async () => {
    await post(inJob("point/delete"), { name: point.name });
    location.replace(route("points"));
  };
  return folded(
    t("point.edit"),
    form(
      { label: t("common.save"), submit, kind: "" },
      row(text("name", { value: point.name }), text("code", { value: point.code, optional: true })),
    ),
    action(t("point.delete"), remove, "danger"),
  );
}

export default function pointDetail({ name }) {
  return screen(
    null,
    fromJob(async () => {
      const point = await get(inJob("point"), { name });
      return [
        h("h1", null, `${point.name} ${point.code}`),
        verdictTag(point),
        point.warnings.map((warning) => notice(warning, "bad")),
        facts(...coordinates(point)),
        point.adjusted && adjustment(point.adjusted),
        point.hidden && taping(point.hidden),
        stakedFacts(point.staked),
        checklist(point.checks),
        point.occupations.map((record, index) => occupation(point, record, index)),
        editing(point),
        folded(t("points.history"), historyList(point.history)),
        stakeButton(point.name),
      ];
    }),
  );
}
