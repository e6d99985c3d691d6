import { get, inJob, post } from "../core/api.js";
import { card, h, hint, screen, stack } from "../core/dom.js";
import { preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { codeSign } from "../parts/codes.js";
import { download } from "../parts/downloads.js";
import { file } from "../parts/fields.js";
import { action, form, warnings } from "../parts/form.js";
import { fromJob, withJob } from "../parts/job.js";

function item(code) {
  const language = preference("language");
  const about = [code.code, t(`library.${code.feature}`), code[`layer_${language}`]].join(" · ");
  return h(
    "div",
    { class: "item" },
    h("span", null, h("b", null, code[`label_${language}`]), h("small", null, about)),
    codeSign(code),
  );
}

async function listed() {
  const { own, codes } = await get(inJob("codes"));
  return [
    h("h2", null, t(own ? "library.own" : "library.shipped", { count: codes.length })),
    own && action(t("library.reset"), () => post(inJob("codes/reset"))),
    h("div", null, codes.map(item)),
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
