import { h } from "../core/dom.js";
import { t } from "../core/strings.js";

const SIGNS = { pass: "✓", fail: "✗", unknown: "?" };

function shown(check, value, text) {
  if (!["fix", "technique"].includes(check.id)) return text;
  const words = (each) => t(`${check.id}.${each}`);
  return [value].flat().map(words).join("/");
}

function remedyOf(check) {
  const usual = `${check.status === "fail" ? "remedy" : "unknown"}.${check.id}`;
  return check.status === "pass" ? null : t(check.cause ? `cause.${check.cause}` : usual, {}, "");
}

/** A remedy that the next check shares is given once, under that one. */
function line(check, at, checks) {
  const found = check.measured == null ? "–" : shown(check, check.measured, check.measured_text);
  const isPlain = check.status === "pass" && check.comparison === "one_of";
  const source = check.article ? t("common.article", check) : t("common.house_limit");
  const remedy = remedyOf(check);
  const isShared = remedy && checks[at + 1] && remedyOf(checks[at + 1]) === remedy;
  return h(
    "li",
    { class: check.status, "data-check": check.id },
    h("b", { "aria-label": t(`status.${check.status}`) }, SIGNS[check.status]),
    h("span", null, t(`check.${check.id}`), " ", remedy !== null && h("small", null, source)),
    h(
      "span",
      { class: "value" },
      found,
      check.declared && "*",
      " ",
      !isPlain && h("small", null, `(${shown(check, check.limit, check.limit_text)})`),
    ),
    remedy && !isShared && h("p", null, remedy),
  );
}

/** Those that are missed come first, each with its remedy. */
export function checklist(checks) {
  const isMissed = (check) => check.status !== "pass";
  const ordered = [...checks.filter(isMissed), ...checks.filter((check) => !isMissed(check))];
  return [
    h("ul", { class: "checks" }, ordered.map(line)),
    checks.some((check) => check.declared) && h("small", null, t("common.declared")),
  ];
}

export const verdictKind = (verdict) =>
  ({ compliant: "good", "non-compliant": "bad", unchecked: "quiet" })[verdict] ?? "warn";

/** A doubt is told wherever the verdict is: simulated, replayed, out of tolerance or out of date. */
export function verdictTag({ verdict, origin, stake, within_tolerance: isWithin, isOutOfDate }) {
  const faults = [
    (stake === "out-of-tolerance" || isWithin === false) && t("stakeout.outside"),
    isOutOfDate && t("points.out_of_date"),
  ].filter(Boolean);
  const doubt = ["simulated", "replayed"].includes(origin) && t(`origin.${origin}`);
  const words = [...faults, t(`verdict.${verdict}`), doubt].filter(Boolean).join(" · ");
  return h("span", { class: `tag ${faults.length ? "bad" : verdictKind(verdict)}` }, words);
}
