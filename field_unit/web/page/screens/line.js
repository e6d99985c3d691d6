import { get, inJob, post, put } from "../core/api.js";
import { facts, folded, h, hint, notice, route, row, screen, table } from "../core/dom.js";
import { fixed, metres } from "../core/format.js";
import { codeLabel } from "../core/job.js";
import { t } from "../core/strings.js";
import { lines, text } from "../parts/fields.js";
import { action, form } from "../parts/form.js";
import { fromJob } from "../parts/job.js";
import { stakeButton, stakeCorners } from "../parts/staking.js";

const LISTED = 200;

const names = (typed) => typed.split("\n").filter((name) => name.trim());

function editing(line, edit) {
  const submit = async ({ line_name: name, code, line_points: points, line_arcs: arcs }) => {
    const course = line.file ? {} : { points: names(points), on_arcs: names(arcs) };
    const edited = await edit({ new_name: name, code, ...course });
    location.replace(route("line", { name: edited.name }));
  };
  const remove = async () => {
    await post(inJob("line/delete"), { name: line.name });
    location.replace(route("lines"));
  };
  return folded(
    t("point.edit"),
    form(
      { label: t("common.save"), submit, kind: "" },
      row(
        text("line_name", { value: line.name }),
        text("code", { value: line.code, optional: true }),
      ),
      !line.file &&
        row(
          lines("line_points", { value: line.points.join("\n") }),
          lines("line_arcs", { value: line.on_arcs.join("\n"), optional: true }),
        ),
    ),
    action(t("point.delete"), remove, "danger"),
  );
}

function surveying(line, edit) {
  const resume = async () => {
    await edit({ closed: false, open: true });
    await put("pole", { code: line.code, line: line.name });
    location.assign(route("map"));
  };
  return row(
    action(t("line.resume"), resume),
    !line.closed && action(t("line.close"), () => edit({ closed: true })),
    line.open && action(t("line.end"), () => edit({ open: false })),
  );
}

function corners({ name, points, vertices }) {
  const isEllipsoidal = vertices.every(([, , orthometric]) => orthometric === null);
  const cells = ([easting, northing, orthometric, ellipsoidal, bulge], at) => [
    `${points[at] ?? `${name}:${at + 1}`}${bulge ? " ◠" : ""}`,
    ...[easting, northing, isEllipsoidal ? ellipsoidal : orthometric].map((value) => fixed(value)),
  ];
  const headings = [t("field.point"), "Y", "X", isEllipsoidal ? "h" : "H"];
  return [
    table(headings, vertices.slice(0, LISTED).map(cells)),
    vertices.length > LISTED && hint(t("rejudge.unlisted", { count: vertices.length - LISTED })),
  ];
}

export default function lineDetail({ name }) {
  const edit = (change) => post(inJob("line/edit"), { name, ...change });
  const asPoints = async () => {
    await post(inJob("line/corners"), { name });
    location.assign(route("points"));
  };
  return screen(
    null,
    fromJob(async () => {
      const line = await get(inJob("line"), { name });
      return [
        h("h1", null, `${line.name} ${codeLabel(line.code)}`),
        line.warnings.map((warning) => notice(warning)),
        facts(
          [t("line.length"), metres(line.length)],
          [t("area.grid"), line.area && `${fixed(line.area, 2)} m²`],
          [t("line.file"), line.file],
        ),
        !line.file && surveying(line, edit),
        row(
          action(t("stakeout.corners"), () => stakeCorners(name)),
          stakeButton({ name, is_line: true }, t("stakeout.along")),
        ),
        corners(line),
        line.file && form({ label: t("line.corners"), submit: asPoints, kind: "" }),
        editing(line, edit),
      ];
    }),
  );
}
