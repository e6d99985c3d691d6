import { get, inJob, post } from "../core/api.js";
import { card, h, hint, screen, stack, table } from "../core/dom.js";
import { preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { file } from "../parts/fields.js";
import { action, form, warnings } from "../parts/form.js";
import { fromJob, withJob } from "../parts/job.js";
import { download } from "./export.js";

async function listed() {
  const { own, codes } = await get(inJob("codes"));
  const language = preference("language");
  return [
    h("h2", null, t(own ? "library.own" : "library.shipped", { count: codes.length })),
    own && action(t("library.reset"), () => post(inJob("codes/reset"))),
    table(
      ["code", "name", "kind", "layer"].map((key) => t(`library.${key}`)),
      codes.map((each) => [
        each.code,
        each[`label_${language}`],
        t(`library.${each.feature}`),
        each[`layer_${language}`],
      ]),
    ),
  ];
}

const make = async () => download(await post(inJob("codes/export")));

async function upload({ code_sheet: sheet }) {
  const library = await post(inJob("codes/import"), sheet, { name: sheet.name });
  const done = t("library.imported", { count: library.codes.length });
  return card("good", h("p", null, done), warnings(library.warnings));
}

export default function codes() {
  return screen(
    t("screen.codes"),
    withJob(() =>
      stack(
        hint(t("library.hint")),
        form({ label: t("library.download"), submit: make, kind: "" }),
        form({ label: t("library.upload"), submit: upload }, file("code_sheet")),
        fromJob(listed),
      ),
    ),
  );
}
