// What is under the thumb while measuring.

import { put } from "../../core/api.js";
import { h, route } from "../../core/dom.js";
import { fixed } from "../../core/format.js";
import { live } from "../../core/live.js";
import { t } from "../../core/strings.js";
import { text } from "../fields.js";
import { attempts } from "../form.js";
import { icon } from "../icons.js";
import { changePole, measureButton, poleFields, poleHeight } from "../pole.js";
import { codeStrip, lineTools } from "./code-strip.js";

const USUAL_POLES = [1.8, 2, 2.2];

export const optionsLink = () =>
  h(
    "a",
    { class: "button square", href: route("pole"), "aria-label": t("screen.pole") },
    icon("options"),
  );

/** The height is never assumed, but the usual ones need no typing. */
export const usualPoles = (attempt) =>
  live(
    (now) => now.pole.antenna_height === null,
    (isUnset) =>
      isUnset && [
        h("b", null, t("measure.which_pole")),
        USUAL_POLES.map((height) => {
          const onclick = attempt(() => changePole(() => put("pole", { antenna_height: height })));
          return h("button", { type: "button", onclick }, fixed(height, 2));
        }),
      ],
    h("div", { class: "row usual-poles" }),
  );

export function measuringDock() {
  const { complaint, attempt } = attempts();
  const fields = poleFields(
    complaint,
    text("name", { label: t("measure.name") }),
    poleHeight(true),
  );
  return [
    complaint,
    usualPoles(attempt),
    lineTools(attempt),
    codeStrip(attempt),
    h(
      "div",
      { class: "row thumb-row" },
      fields,
      optionsLink(),
      measureButton(t("measure.button"), fields, attempt, false),
    ),
  ];
}
