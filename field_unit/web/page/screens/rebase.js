import { get, inJob, post } from "../core/api.js";
import { card, facts, h, hint, screen, stack } from "../core/dom.js";
import { metres } from "../core/format.js";
import { t } from "../core/strings.js";
import { number } from "../parts/fields.js";
import { action, form } from "../parts/form.js";
import { fromJob } from "../parts/job.js";
import { placeFields, placeOf } from "../parts/place.js";
import { differences } from "../parts/differences.js";

function usedBase(base) {
  const submit = async (typed) => {
    const path = inJob("bases/move");
    const move = { number: base.number, ...placeOf(typed), antenna_height: typed.vertical_height };
    const { shift, points } = await post(path, move);
    return stack(
      hint(t("rebase.preview", { points })),
      differences({ easting: shift.east, northing: shift.north, height: shift.up }),
      action(t("rebase.apply"), () => post(path, { ...move, apply: true }), "primary"),
    );
  };
  return card(
    base.tied ? "" : "warn",
    h("h2", null, `${base.number}. ${base.set_up} UTC`),
    facts(
      [t("screen.points"), base.points.length],
      [t("field.vertical_height"), metres(base.antenna_height)],
      [t("rebase.state"), t(base.tied ? "rebase.tied" : "verdict.provisional")],
    ),
    form(
      { label: t("rebase.look"), submit, kind: "" },
      placeFields("same"),
      number("vertical_height", { optional: true }),
    ),
  );
}

export default function rebase() {
  return screen(
    t("screen.rebase"),
    hint(t("rebase.help")),
    fromJob(async () => {
      const bases = await get(inJob("bases"));
      return bases.length ? bases.map(usedBase) : hint(t("rebase.none"));
    }),
  );
}
