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

const sourceOf = (check) => (check.article ? t("common.article", check) : t("common.house_limit"));

/** A remedy that several checks share is given once, under the last of them. */
function line(check, _at, checks) {
  const found = check.measured == null ? "–" : shown(check, check.measured, check.measured_text);
  const isPlain = check.status === "pass" && check.comparison === "one_of";
  const remedy = remedyOf(check);
  const sharing = checks.filter((each) => remedyOf(each) === remedy);
  const sources = [...new Set(sharing.map(sourceOf))].join(" · ");
  return h(
    "li",
    { class: check.status, "data-check": check.id },
    h("b", { "aria-label": t(`status.${check.status}`) }, SIGNS[check.status]),
    h("span", null, t(`check.${check.id}`)),
    h(
      "span",
      { class: "value" },
      found,
      check.declared && "*",
      " ",
      !isPlain && h("small", null, `(${shown(check, check.limit, check.limit_text)})`),
    ),
    remedy !== null &&
      check === sharing.at(-1) &&
      h("p", null, remedy, " ", h("small", null, sources)),
  );
}

/** Those that are missed come first, each with its remedy. */
export function checklist(checks) {
  const isMissed = (check) => check.status !== "pass";
  const remedies = [...new Set(checks.filter(isMissed).map(remedyOf)), null];
  const ordered = remedies.flatMap((remedy) => checks.filter((each) => remedyOf(each) === remedy));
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
  const isOnlyWellMeasured = faults.length && verdict === "compliant";
  const own = isOnlyWellMeasured ? t("stakeout.well_measured") : t(`verdict.${verdict}`);
  const words = [...faults, own, doubt].filter(Boolean).join(" · ");
  return h("span", { class: `tag ${faults.length ? "bad" : verdictKind(verdict)}` }, words);
}
