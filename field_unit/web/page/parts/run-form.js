// The choices for a processing. They open as the last run had them.

import { Problem } from "../core/api.js";
import { folded, hint, row } from "../core/dom.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf, text, toggle } from "./fields.js";
import { form } from "./form.js";
import { pointChoices } from "./point-choices.js";

const USUAL = { mask: 15, without: [], free: [], without_satellites: [], engine: "own" };
const TREATMENTS = ["model", "estimated", "gradients"];
const MODELS = ["niell", "saastamoinen", "hopfield", "simplified-hopfield", "chao", "essen-froome"];

const names = (typed) =>
  typed
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
const listOf = (name, last) => text(name, { optional: true, value: last[name].join(", ") });
const usualOr = (section, keys) => [["", t("surface.usual")], ...optionsOf(section, keys)];

function weatherOf({ temperature, pressure, humidity }) {
  const given = [temperature, pressure, humidity].filter((value) => value !== null);
  if (given.length % 3) throw new Problem(t("processing.three_readings"));
  return given.length ? { temperature, pressure, humidity } : null;
}

function troposphere(last) {
  const reading = (name, signed) =>
    number(name, { optional: true, signed, value: last.weather?.[name] });
  const section = folded(
    t("processing.troposphere"),
    row(
      choice("troposphere_model", usualOr("model", MODELS), last.troposphere_model),
      choice("troposphere", usualOr("troposphere", TREATMENTS), last.troposphere),
    ),
    hint(t("processing.weather_help")),
    row(reading("temperature", true), reading("pressure"), reading("humidity")),
  );
  section.open = Boolean(last.troposphere_model || last.troposphere || last.weather);
  return section;
}

function moreOptions(last) {
  const lists = ["without", "without_satellites", "free"];
  const ticks = ["second_opinion", "control_from_headers"];
  const section = folded(
    t("measure.more"),
    row(
      number("elevation_mask", { value: last.mask }),
      choice("engine", optionsOf("engine", ["own", "rtklib"]), last.engine),
    ),
    lists.map((name) => listOf(name, last)),
    ticks.map((name) => toggle(name, last[name])),
  );
  section.open =
    lists.some((name) => last[name].length) ||
    ticks.some((name) => last[name]) ||
    ["mask", "engine"].some((name) => last[name] !== USUAL[name]);
  return section;
}

export function runForm(order, observed, run) {
  const last = order ?? USUAL;
  const choices = pointChoices(observed, last);
  const submit = (typed) =>
    run({
      mask: typed.elevation_mask,
      engine: typed.engine,
      second_opinion: typed.second_opinion,
      troposphere: typed.troposphere || null,
      troposphere_model: typed.troposphere_model || null,
      weather: weatherOf(typed),
      without: names(typed.without),
      without_satellites: names(typed.without_satellites),
      free: names(typed.free),
      control_from_headers: typed.control_from_headers,
      ...choices.read(),
    });
  const label = t("processing.run");
  return form({ label, submit }, choices.element, troposphere(last), moreOptions(last));
}
