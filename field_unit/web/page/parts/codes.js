// Codes as buttons with their symbols.

import { h } from "../core/dom.js";
import { job, styleOf } from "../core/job.js";
import { prefer, preference } from "../core/preferences.js";
import { icon } from "./icons.js";
import { symbolPath } from "./map/points.js";

const REMEMBERED = 12;

export function codeSign(style) {
  const sign =
    style?.feature === "line" ? icon("line") : icon(null, symbolPath(style?.symbol ?? "dot", 10));
  if (style?.feature !== "line") sign.setAttribute("viewBox", "-12 -12 24 24");
  sign.style.color = `var(--${style?.colour ?? "black"})`;
  return sign;
}

export const codeButton = (code, label, attributes) =>
  h(
    "button",
    { type: "button", class: "code", ...attributes },
    codeSign(styleOf(code)),
    h("span", null, label),
  );

/** Those that this phone picked last come first, and then the library's own. */
export function recentCodes() {
  const picked = JSON.parse(preference("codes") ?? "[]");
  return [...new Set([...picked, ...job.library.slice(0, REMEMBERED).map(({ code }) => code)])];
}

export function rememberCode(code) {
  const codes = new Set([code, ...recentCodes()].filter(Boolean));
  prefer("codes", JSON.stringify([...codes].slice(0, REMEMBERED)));
}
