import { get, inJob, post } from "../core/api.js";
import { screen } from "../core/dom.js";
import { preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { download } from "../parts/downloads.js";
import { choice, optionsOf, toggle } from "../parts/fields.js";
import { form, loading, onlyIf } from "../parts/form.js";
import { withJob } from "../parts/job.js";
import { surfaceChoice } from "./import.js";

const SCALES = [200, 500, 1000, 2000, 5000].map((scale) => [scale, `1:${scale}`]);

async function submit({ z, scale, layer_names: layers, ...options }) {
  const wanted = { ...options, layers, z: z || null, scale: scale && Number(scale) };
  return download(await post(inJob("export"), wanted));
}

function exportForm(job, formats) {
  const heeding = (option, field) =>
    onlyIf(
      "format",
      formats.filter((each) => each.options.includes(option)).map((each) => each.format),
      field,
    );
  const languages = optionsOf("layer_names", ["tr", "en"]);
  return form(
    { label: t("export.make"), submit },
    choice(
      "format",
      formats.map((each) => [each.format, each.title]),
    ),
    heeding("z", surfaceChoice()),
    heeding("layers", choice("layer_names", languages, preference("language"))),
    heeding("scale", choice("scale", SCALES, 500)),
    heeding("flat", toggle("flat")),
    heeding("excel", toggle("excel")),
    job.calibrated && heeding("local", toggle("local")),
  );
}

export default function exporting() {
  return screen(
    t("screen.export"),
    withJob((job) => loading(async () => exportForm(job, await get("export-formats")))),
  );
}
