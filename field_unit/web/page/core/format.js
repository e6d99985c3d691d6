import { preference } from "./preferences.js";
import { t } from "./strings.js";

const NONE = "–";

export const fixed = (value, decimals = 3) =>
  value == null ? NONE : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");

export const signed = (value, decimals = 3) => (value > 0 ? "+" : "") + fixed(value, decimals);

export const metres = (value) => (value == null ? null : `${fixed(value)} m`);

export function length(value) {
  if (value == null) return NONE;
  return value < 1000 ? `${fixed(value, 0)} m` : `${fixed(value / 1000, value < 1e4 ? 2 : 0)} km`;
}

export const lineFigures = ({ length: along, area }) =>
  [metres(along), area && `${fixed(area, 2)} m²`].filter(Boolean).join(" · ");

export const bearing = (grads) =>
  preference("angles") === "grads" ? `${fixed(grads, 4)} g` : `${fixed(grads * 0.9, 4)}°`;

export function clock(seconds) {
  const whole = Math.ceil(seconds);
  const two = (value) => String(Math.floor(value) % 60).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${two(whole / 60)}:${two(whole)}`;
}

export const moment = (iso) =>
  iso &&
  new Date(iso).toLocaleString(preference("language") === "tr" ? "tr" : "en-GB", {
    dateStyle: "short",
    timeStyle: "short",
  });

export const coordinates = (at) => [
  [t("field.easting"), fixed(at.easting)],
  [t("field.northing"), fixed(at.northing)],
  [t("common.orthometric"), metres(at.orthometric_height)],
  [t("field.ellipsoidal"), metres(at.ellipsoidal_height)],
];

/** With a decimal point or a decimal comma; NaN for anything that could be read two ways. */
export function parseNumber(text) {
  const plain = text.trim().replace("−", "-");
  return /^[+-]?(\d+[.,]?\d*|[.,]\d+)$/.test(plain) ? Number(plain.replace(",", ".")) : NaN;
}
