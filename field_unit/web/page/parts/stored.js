import { inJob, post } from "../core/api.js";
import { card, facts, h, hint, link, notice, route, row, stack } from "../core/dom.js";
import { coordinates, fixed, metres, moment } from "../core/format.js";
import { live } from "../core/live.js";
import { t } from "../core/strings.js";
import { verdictKind, verdictTag } from "./checks.js";
import { offBy, stakedFacts } from "./differences.js";
import { text } from "./fields.js";
import { action, form, warnings } from "./form.js";
import { icon } from "./icons.js";
import { photoButton } from "./photos.js";

/** A point that was just stored: two lines, which open to a note, a photograph and Undo. */
export function stored({ point, ...stay }) {
  if (!point) return card("good", h("h2", null, t("stay.checked", stay)));
  const due = point.second_occupation_from;
  const pole = t("stay.pole", { height: metres(point.occupations.at(-1).antenna_height) });
  const [surface, height] =
    point.orthometric_height === null
      ? ["h", point.ellipsoidal_height]
      : ["H", point.orthometric_height];
  const keepNote = async ({ note }) => {
    await post(inJob("point/edit"), { name: point.name, note });
    return hint(t("setup.saved"));
  };
  const undo = () => post(inJob("undo"), { entry: stay.entry });
  return card(
    `stored ${point.within_tolerance === false ? "bad" : verdictKind(point.verdict)}`,
    h(
      "details",
      null,
      h(
        "summary",
        null,
        h("h2", null, t("stay.stored", stay)),
        verdictTag(point),
        icon("more"),
        hint(point.staked ? offBy(point.staked) : `${surface} ${fixed(height)} · ${pole}`),
      ),
      stack(
        stakedFacts(point.staked) || facts(...coordinates(point)),
        form({ label: t("stay.keep_note"), submit: keepNote, kind: "" }, text("note")),
        photoButton(point.name),
        row(
          link(t("map.details"), route("point", { name: point.name })),
          live(
            (now) => now.open_job?.entry === stay.entry,
            (isLatest) => isLatest && action(t("stay.undo"), undo),
          ),
        ),
      ),
    ),
    warnings(stay.warnings),
    due && notice(t("stay.second_from", { time: moment(due) })),
  );
}
