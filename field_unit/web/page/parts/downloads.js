// Links to the files that the unit has made.

import { card, h } from "../core/dom.js";
import { t } from "../core/strings.js";
import { warnings } from "./form.js";

export const viewLink = (href, kind = "") =>
  h("a", { class: `button ${kind}`, href, target: "_blank" }, t("export.view"));

export const saveLink = (made, kind = "") =>
  h("a", { class: `button ${kind}`, href: made.url, download: made.name }, t("export.save", made));

export const download = (made) =>
  card(
    "good",
    warnings(made.warnings),
    made.name.endsWith(".html") && viewLink(made.url),
    saveLink(made, "primary"),
  );
