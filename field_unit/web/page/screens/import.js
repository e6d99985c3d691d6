import { inJob, post, Problem } from "../core/api.js";
import { card, fill, folded, h, hint, notice, route, screen, stack, table } from "../core/dom.js";
import { fixed } from "../core/format.js";
import { t } from "../core/strings.js";
import { ZONE_OPTIONS } from "../core/zones.js";
import { choice, file, optionsOf, toggle } from "../parts/fields.js";
import { action, warnings } from "../parts/form.js";
import { columnChoices, layerChoices } from "../parts/import-choices.js";
import { withJob } from "../parts/job.js";
import { previewMap } from "../parts/map/preview.js";

const UTM = [35, 36, 37, 38].map((zone) => [`EPSG:${32600 + zone}`, `UTM ${zone}`]);
const UNITS = ["m", "cm", "mm", "ft", "us-ft"];
const ENCODINGS = ["cp1254", "cp857", "cp1252", "utf-8"];
// The setting that answers each refusal.
const ANSWERS = {
  height_surface_unclear: ["z"],
  other_system: ["file_crs", "local"],
  not_in_local_system: ["local"],
  outside_zone: ["swap", "file_crs", "file_unit", "local"],
  unit_unclear: ["file_unit"],
  implausible_height: ["file_unit"],
  point_exists: ["skip_existing"],
  wrong_encoding: ["encoding"],
};
const NOT_OF_COLUMNS = ["point_exists", "other_system", "no_such_layer", "mixed_tables"];

export const surfaceChoice = (value) =>
  choice(
    "z",
    [["", t("surface.usual")], ...optionsOf("surface", ["orthometric", "ellipsoidal"])],
    value,
  );

/** Each by its field's name, showing what is chosen. */
function settings(job, chosen, change) {
  const asItSays = ["", t("import.as_it_says")];
  const systems = new Map([...ZONE_OPTIONS, ...UTM]);
  if (chosen.crs && !systems.has(chosen.crs)) systems.set(chosen.crs, chosen.crs);
  const heeded = (key, field) => {
    field.addEventListener("change", ({ target }) => change({ [key]: target.read() }));
    return field;
  };
  const encodings = ENCODINGS.map((name) => [name, name]);
  return {
    z: heeded("z", surfaceChoice(chosen.z)),
    file_crs: heeded("crs", choice("file_crs", [asItSays, ...systems], chosen.crs)),
    file_unit: heeded(
      "unit",
      choice("file_unit", [asItSays, ...optionsOf("length_unit", UNITS)], chosen.unit),
    ),
    encoding: heeded("encoding", choice("encoding", [asItSays, ...encodings], chosen.encoding)),
    swap: heeded("swap", toggle("swap", chosen.swap)),
    skip_existing: heeded("skip_existing", toggle("skip_existing", chosen.skip_existing)),
    local: job.calibrated && heeded("local", toggle("local", chosen.local)),
  };
}

const firstPoints = (points) =>
  points.length > 0 &&
  table(
    [t("field.point"), t("import.easting"), t("import.northing"), "H", "h", t("field.code")],
    points.map((at) => [
      at.name,
      fixed(at.easting),
      fixed(at.northing),
      fixed(at.orthometric_height),
      fixed(at.ellipsoidal_height),
      at.code,
    ]),
  );

function counts(found) {
  const parts = [
    found.in_file > 0 && t("import.points", found),
    found.lines > 0 && t("import.lines", found),
    found.labels > 0 && t("import.labels", found),
    found.known > 0 && t("import.known", found),
  ];
  return parts.filter(Boolean).join(" · ") || t("import.nothing");
}

/** The preview of one file, which is asked for again whenever the user chooses something. */
function preview(job, upload) {
  const [element, chosen, opened, asked] = [stack(), {}, new Set(), new Set()];
  let [requests, touched] = [0, ""];
  const send = (path, more) => {
    const [layers, columns] = [JSON.stringify(chosen.layers), chosen.columns?.join(",")];
    return post(inJob(path), upload, { name: upload.name, ...chosen, layers, columns, ...more });
  };

  async function add() {
    await send("import", { apply: true });
    location.assign(route("map"));
  }

  function section(key, ...children) {
    const part = folded(t(key), children);
    part.open = opened.has(key);
    part.addEventListener("toggle", () => opened[part.open ? "add" : "delete"](key));
    return part;
  }

  function draw({ format, layers, columns, problem, found, sketch }) {
    const isOfColumns = problem && columns.length > 0 && !NOT_OF_COLUMNS.includes(problem.code);
    if (isOfColumns) opened.add("import.columns");
    // A question stays in sight once it has been asked, with its answer.
    for (const name of ANSWERS[problem?.code] ?? []) asked.add(name);
    if (found?.is_z_assumed) asked.add("z");
    const fields = Object.entries(settings(job, chosen, change));
    const those = (isAsked) =>
      fields.filter(([name]) => asked.has(name) === isAsked).map(([, field]) => field);
    const isEmpty = !found || found.added + found.lines + found.labels === 0;
    const holding = columns.map((column) => column.holds ?? "-");
    return card(
      "",
      h("h2", null, found ? counts(found) : t("import.refused")),
      format && hint(t(found ? "import.placed" : "import.format", { format, crs: job.crs })),
      problem && notice(problem.error, "bad"),
      problem?.crs &&
        action(t("import.convert", problem), () => change({ crs: problem.crs }), "primary"),
      !isEmpty && previewMap(sketch),
      warnings(found?.warnings),
      those(true),
      !isEmpty && action(t("import.apply"), add, "primary"),
      (layers.length > 1 || layers[0]?.is_hidden) &&
        section(
          "import.layers",
          layerChoices(layers, chosen.layers, (names) => change({ layers: names })),
        ),
      columns.length > 0 &&
        section(
          "import.columns",
          columnChoices(columns, (kinds) => change({ columns: kinds })),
          isOfColumns &&
            !chosen.columns &&
            action(t("import.use_columns"), () => change({ columns: holding })),
        ),
      found && firstPoints(found.first),
      section("import.more", those(false)),
    );
  }

  async function change(more) {
    Object.assign(chosen, more);
    const request = (requests += 1);
    // What is shown no longer holds, so it must not be added.
    for (const button of element.querySelectorAll("button.primary")) button.disabled = true;
    let shown;
    try {
      const seen = await send("import/preview");
      shown = () => draw(seen);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      shown = () => [notice(error.message, "bad"), action(t("import.again"), () => change())];
    }
    if (request !== requests) return;
    // The map comes and goes above the choices, and must not move them from under the finger.
    const top = () => element.querySelector(`[name="${touched}"]`)?.getBoundingClientRect().top;
    const before = top();
    fill(element, shown());
    element.closest("main")?.scrollBy(0, top() - before || 0);
  }

  element.addEventListener("change", ({ target }) => (touched = target.name), { capture: true });
  opened.add("import.layers");
  change();
  return fill(element, hint(t("import.reading")));
}

export default function importing() {
  return screen(
    t("screen.import"),
    withJob((job) => {
      const [chooser, help] = [file("file"), hint(t("import.help", job))];
      const shown = stack(help);
      chooser.addEventListener("change", ({ target }) =>
        fill(shown, target.files[0] ? preview(job, target.files[0]) : help),
      );
      return stack(chooser, shown);
    }),
  );
}
