// Setting up a base, step by step.

import { post } from "../core/api.js";
import { card, facts, h, hint, link, notice, route, screen } from "../core/dom.js";
import { fixed, metres } from "../core/format.js";
import { live } from "../core/live.js";
import { t } from "../core/strings.js";
import { mayRestart } from "../parts/confirm.js";
import { number, text, toggle } from "../parts/fields.js";
import { action, form, onlyIf } from "../parts/form.js";
import { slantFields, slantOf } from "../parts/heights.js";
import { becomeRover } from "../parts/job.js";
import { placeFields, placeOf } from "../parts/place.js";
import { antennaChoice } from "../parts/pole.js";
import { linkName, saveSettings, withSettings } from "./setup.js";

const step = (key) => h("h2", null, t(key));

const running = (base) =>
  card(
    base.phase === "sending" ? "good" : "warn",
    h("h2", null, t(`phase.${base.phase}`)),
    live(
      ({ base: now }) => now && [now.seconds, now.seconds_needed],
      (count) => count?.[0] < count?.[1] && h("progress", { value: count[0], max: count[1] }),
    ),
    facts(
      [t("field.name"), base.name],
      [t("field.latitude"), base.mark && fixed(base.mark.latitude, 8)],
      [t("field.longitude"), base.mark && fixed(base.mark.longitude, 8)],
      [t("field.ellipsoidal"), metres(base.mark?.ellipsoidal_height)],
      [t("field.vertical_height"), metres(base.antenna_height)],
      ...base.outputs.map(([name, state]) => [linkName(name), t(`health.${state}`)]),
    ),
    action(t("base.stop"), becomeRover, "danger"),
  );

function outputsForm({ base, radio, ntrip }) {
  const names = [...(radio ? ["radio"] : []), "caster", ...Object.keys(ntrip)];
  const submit = (typed) =>
    saveSettings("base", {
      outputs: names.filter((name) => typed[`to ${name}`]),
      descriptors: typed.descriptors,
    });
  return form(
    { label: t("base.save_outputs"), submit, kind: "" },
    !base.outputs.length && notice(t("base.no_outputs")),
    names.map((name) => toggle(`to ${name}`, base.outputs.includes(name), linkName(name))),
    toggle("descriptors", base.descriptors),
  );
}

function startForm() {
  const submit = async (typed) => {
    await mayRestart();
    document.querySelector("main").scrollTo(0, 0);
    await post("base", {
      ...placeOf(typed),
      survey_in: typed.seconds,
      name: typed.mark_name ?? "",
      antenna_height: typed.tripod_height,
      slant: slantOf(typed),
      antenna: typed.antenna,
    });
  };
  return form(
    { label: t("base.start"), submit, draft: "base" },
    step("base.step_mark"),
    placeFields("survey_in"),
    onlyIf("place", "survey_in", number("seconds", { value: 300 }), hint(t("base.survey_in_help"))),
    onlyIf("place", ["grid", "geodetic", "survey_in"], text("mark_name", { optional: true })),
    step("base.step_height"),
    number("tripod_height"),
    slantFields(),
    antennaChoice(),
    step("base.step_start"),
    hint(t("base.start_help")),
  );
}

const summary = ({ base }) =>
  base && {
    ...base,
    seconds: null,
    outputs: base.outputs.map(({ name, state }) => [name, state]),
  };

export default function baseSetup() {
  return screen(
    t("screen.base"),
    live(summary, (base) => base && running(base)),
    step("base.step_outputs"),
    withSettings(outputsForm),
    startForm(),
    link(t("screen.static"), route("static")),
  );
}
