// How the next points are measured: the rule, the antenna, and taking them while walking.

import { post } from "../core/api.js";
import { facts, folded, h, hint, route, row, screen } from "../core/dom.js";
import { coordinates } from "../core/format.js";
import { live, status } from "../core/live.js";
import { prefer, preference } from "../core/preferences.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf, toggle } from "../parts/fields.js";
import { complaintBox, form, onlyIf } from "../parts/form.js";
import { withJob } from "../parts/job.js";
import {
  AXES,
  antennaChoice,
  poleFields,
  poleHeight,
  ruleChoice,
  secondOccupations,
} from "../parts/pole.js";

function walking() {
  const submit = async ({ pace, every, on_the_move: isOnTheMove }) => {
    await post("stay/walk", {
      seen: status?.stays ?? -1,
      pole: status?.pole,
      [pace]: every,
      on_the_move: isOnTheMove,
      override: isOnTheMove ? t("walk.reason") : null,
    });
    prefer("every", every);
    location.assign(route("map"));
  };
  return form(
    { label: t("walk.start"), submit },
    row(
      number("every", { value: preference("every") ?? 5 }),
      choice("pace", optionsOf("walk", ["metres", "seconds"])),
    ),
    toggle("on_the_move"),
    onlyIf("on_the_move", false, hint(t("walk.pausing"))),
    onlyIf("on_the_move", true, hint(t("walk.moving"))),
  );
}

function options() {
  const complaint = complaintBox();
  const fields = poleFields(
    complaint,
    row(poleHeight(), ruleChoice()),
    row(number("epochs", { optional: true }), antennaChoice()),
    folded(
      t("measure.more"),
      hint(t("measure.declare")),
      choice("technique", [["", "–"], ...optionsOf("technique", ["vrs", "fkp", "mac", "imax"])]),
      row(AXES.map((axis) => number(axis, { optional: true, signed: true }))),
    ),
  );
  return screen(
    t("screen.pole"),
    fields,
    complaint,
    secondOccupations(false),
    h("h2", null, t("walk.title")),
    walking(),
    h("h2", null, t("measure.here")),
    live(
      (now) => now.here,
      (here) => here && facts(...coordinates(here)),
    ),
  );
}

export default function pole() {
  return withJob(options);
}
