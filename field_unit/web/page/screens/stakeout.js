// What there is to stake and what is done, lines by chainage, the tolerance and the report.

import { inJob, post, put } from "../core/api.js";
import { card, folded, h, hint, row, screen } from "../core/dom.js";
import { length, metres } from "../core/format.js";
import { sketch } from "../core/job.js";
import { live, status } from "../core/live.js";
import { prefer, preference } from "../core/preferences.js";
import { apart, distanceFrom } from "../core/shapes.js";
import { hasOwnName } from "../core/sketch.js";
import { t } from "../core/strings.js";
import { confirmed } from "../parts/confirm.js";
import { saveLink, viewLink } from "../parts/downloads.js";
import {
  chainage,
  choice,
  lineName,
  number,
  optionsOf,
  pointName,
  toggle,
} from "../parts/fields.js";
import { action, attempts, form, loading, onlyIf, warnings } from "../parts/form.js";
import { withJob } from "../parts/job.js";
import { isSame, stake, stakeCorners, stakeList } from "../parts/staking.js";

const OFFERED_PARCELS = 4;
const WIDE_TOLERANCE = 0.5;

function item(target, attempt) {
  const kind = { true: "good", false: "bad", null: "quiet" }[target.within_tolerance];
  const sign = target.within_tolerance === false ? "✗" : "✓";
  return h(
    "button",
    {
      class: "item",
      "aria-current": isSame(target.staking, status?.staking) && "true",
      onclick: attempt(() => stake(target.staking)),
    },
    h("b", null, target.title),
    target.stake
      ? h("span", { class: kind }, `${sign} ${metres(target.distance)}`)
      : h("span", null, status?.here ? length(apart(target, status.here)) : ""),
  );
}

function list() {
  const { complaint, attempt } = attempts();
  const order = choice("order", optionsOf("order", ["nearest", "in order"]), preference("order"));
  order.onchange = attempt(async ({ target }) => {
    prefer("order", target.value);
    if (status?.staking) await put("stakeout", { ...status.staking, order: target.value });
  });
  const load = async ({ staking, order }) => {
    const found = await stakeList(staking, order);
    const heading = h("h2", null, t("stakeout.done", found));
    const targets = found.targets.map((target) => item(target, attempt));
    return found.count ? [heading, h("div", null, targets)] : hint(t("stakeout.help"));
  };
  const select = (now) => ({
    staking: now.stakeout && now.staking,
    order: preference("order"),
    entry: now.open_job?.entry,
  });
  return [order, complaint, live(select, (wanted) => wanted && loading(() => load(wanted)))];
}

/** So that cold hands need not find them on the map. */
function parcels() {
  const { here } = status;
  const closed = sketch.lines.filter((line) => line.file && line.isClosed && sketch.shows(line));
  const named = closed.filter(hasOwnName);
  const nearest = (named.length ? named : closed)
    .map((line) => ({ name: line.name, away: here ? distanceFrom(line.path, here) : 0 }))
    .sort((a, b) => a.away - b.away)
    .slice(0, OFFERED_PARCELS);
  const offer = ({ name, away }) =>
    action(here ? `${name} · ${length(away)}` : name, () => stakeCorners(name));
  return (
    nearest.length > 0 && [
      h("h2", null, t("stakeout.parcels")),
      h("div", { class: "menu" }, nearest.map(offer)),
    ]
  );
}

/** It opens on the last line that was staked, so that only the chainage need change. */
function byName(line) {
  const last = status.staking?.is_line || status.staking?.end_name ? status.staking : null;
  const kept = last ?? JSON.parse(preference("line") ?? "{}");
  const was = line && line !== kept.name ? { name: line, is_line: true } : kept;
  const submit = ({ what, line, point, end, offset, ...along }) => {
    if (what === "point") return stake({ name: point });
    const ends = what === "line" ? { name: line, is_line: true } : { name: point, end_name: end };
    const staking = { ...ends, ...along, offset: offset ?? 0 };
    prefer("line", JSON.stringify(staking));
    return stake(staking);
  };
  const figure = (name) => number(name, { optional: true, signed: true, value: was[name] || null });
  const what = was.is_line ? "line" : was.end_name ? "two_points" : "point";
  const element = folded(
    t("stakeout.by_name"),
    form(
      { label: t("stakeout.start"), submit },
      choice("what", optionsOf("what", ["point", "line", "two_points"]), what),
      onlyIf("what", "line", lineName("line", { value: was.is_line ? was.name : null })),
      onlyIf(
        "what",
        ["point", "two_points"],
        pointName("point", { value: was.end_name && was.name }),
      ),
      onlyIf("what", "two_points", pointName("end", { value: was.end_name })),
      onlyIf(
        "what",
        ["line", "two_points"],
        row(
          chainage("chainage", { optional: true, value: was.chainage }),
          figure("offset"),
          figure("interval"),
        ),
        hint(t("stakeout.line_help")),
      ),
    ),
  );
  element.open = Boolean(line || (last && last.corner === null));
  return element;
}

function settings(job) {
  const turning = toggle("turn", preference("heading") !== "north");
  turning.onchange = ({ target }) => prefer("heading", target.checked ? "walked" : "north");
  const submit = async ({ tolerance }) => {
    if (tolerance > WIDE_TOLERANCE) {
      await confirmed(t("stakeout.wide", { tolerance: metres(tolerance) }), t("common.save"));
    }
    await put(inJob("tolerance"), { metres: tolerance });
    return hint(t("setup.saved"));
  };
  return folded(
    live(
      (now) => now.open_job?.stake_tolerance,
      (tolerance) => t("stakeout.tolerance", { tolerance: metres(tolerance) ?? "–" }),
      h("span"),
    ),
    form(
      { label: t("common.save"), submit, kind: "" },
      number("tolerance", { value: job.stake_tolerance }),
      hint(t("stakeout.tolerance_help")),
    ),
    turning,
  );
}

async function report() {
  const [page, table] = await Promise.all(
    ["stakeout-html", "stakeout-csv"].map((format) => post(inJob("export"), { format })),
  );
  return card("good", warnings(page.warnings), viewLink(page.url, "primary"), saveLink(table));
}

export default function stakeout({ line }) {
  return withJob((job) => {
    const naming = byName(line);
    return screen(
      null,
      naming.open && naming,
      list(),
      live(
        () => sketch.version,
        (version) => version && parcels(),
      ),
      !naming.open && naming,
      settings(job),
      form({ label: t("stakeout.report"), submit: report, kind: "" }),
    );
  });
}
