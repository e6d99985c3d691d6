// A point that is not measured is shown first, and stored only on a second tap.

import { get, inJob, post } from "../core/api.js";
import { card, facts, h, hint, link, route } from "../core/dom.js";
import { coordinates, metres } from "../core/format.js";
import { sketch } from "../core/job.js";
import { apart } from "../core/shapes.js";
import { t } from "../core/strings.js";
import { checklist, verdictKind, verdictTag } from "./checks.js";
import { diagram } from "./diagram.js";
import { action, warnings } from "./form.js";

const NEW = -1;
// By the number of parents: each pair of them is a line, and the point hangs on all of them.
// prettier-ignore
const JOINS = {
  1: [[0, NEW]],
  2: [[0, 1], [0, NEW], [1, NEW]],
  4: [[0, 1], [1, NEW], [2, 3], [3, NEW]],
};

/** Says that a point was typed in or computed, wherever it might be taken for a measured one. */
export const originTag = ({ origin }) =>
  ["typed", "computed"].includes(origin) &&
  h("span", { class: "tag quiet" }, `${t(`given.${origin}`)} · `);

/** Asked of the unit, since a parent that was only just stored is not in the list yet. */
async function amongParents(point, names) {
  const parents = await Promise.all(names.map((name) => get(inJob("point"), { name })));
  return diagram(point, parents, JOINS[parents.length]);
}

/** A wrong digit shows as a neighbour that is far away. */
function amongNeighbours(point) {
  const away = (other) => apart(other, point);
  const nearest = [...sketch.points].sort((a, b) => away(a) - away(b)).slice(0, 3);
  if (!nearest.length) return null;
  const distance = metres(away(nearest[0]));
  return [diagram(point, nearest, []), hint(t("compute.nearest", { ...nearest[0], distance }))];
}

export async function previewOf(rest, wanted) {
  const path = inJob(rest);
  const point = await post(path, wanted);
  const parents = (point.hidden ?? point.computed)?.parents;
  const store = async () => {
    const stored = await post(path, { ...wanted, apply: true });
    const details = link(t("compute.details"), route("point", { name: stored.name }));
    shown.replaceWith(
      card("good", h("h2", null, t("stay.stored", stored)), verdictTag(stored), details),
    );
  };
  const shown = card(
    verdictKind(point.verdict),
    h("p", null, originTag(point), verdictTag(point)),
    warnings(point.warnings),
    parents ? await amongParents(point, parents) : amongNeighbours(point),
    point.computed && hint(point.computed.summary),
    facts(...coordinates(point)),
    point.checks.length > 0 && checklist(point.checks),
    action(t("hidden.store"), store, "primary"),
  );
  return shown;
}
