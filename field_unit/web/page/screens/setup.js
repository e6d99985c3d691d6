import { get, post, put } from "../core/api.js";
import { facts, folded, hint, link, notice, route, row, screen } from "../core/dom.js";
import { clock, fixed } from "../core/format.js";
import { live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { mayRestart, mayStopBase } from "../parts/confirm.js";
import { choice, number, optionsOf, text } from "../parts/fields.js";
import { form, loading, onlyIf } from "../parts/form.js";
import { casterForm } from "./setup-ntrip.js";

export const linkName = (name) => (["radio", "caster"].includes(name) ? t(`link.${name}`) : name);
const saved = () => notice(t("setup.saved"), "good");

export async function saveSettings(section, values) {
  await mayRestart();
  await put(`settings/${section}`, values);
  return saved();
}

/** The unit starts again after each change, and its settings are then loaded afresh. */
export const withSettings = (draw, alsoOn = () => null) =>
  live(
    (now) => [now.started, alsoOn(now)],
    (started) => started && loading(async () => draw(await get("settings"))),
  );

// The other roles are begun on their own screens.
const CHOSEN_HERE = ["rover", "idle"];

const roleAndSources = ({ role, corrections }) => [
  role,
  corrections?.sources.map(({ name }) => name),
];

function roleForm(settings) {
  const names = [...(settings.radio ? ["radio"] : []), ...Object.keys(settings.ntrip)];
  const sources = [["", "–"], ...names.map((name) => [name, linkName(name)])];
  const submit = async ({ role, first_source: first, second_source: second }) => {
    if (!CHOSEN_HERE.includes(role)) return hint(t("setup.unchanged"));
    const ranked = new Set([first, second, ...(second ? settings.corrections.slice(2) : [])]);
    const corrections = role === "rover" ? [...ranked].filter(Boolean) : null;
    await mayStopBase();
    await post("role", { role, corrections });
    return saved();
  };
  return form(
    { label: t("setup.take_role"), submit },
    choice("role", optionsOf("role", [...new Set([status?.role ?? "rover", ...CHOSEN_HERE])])),
    onlyIf(
      "role",
      "rover",
      row(
        choice("first_source", sources, settings.corrections[0]),
        choice("second_source", sources, settings.corrections[1]),
      ),
    ),
  );
}

const saving = (section, convert = (typed) => typed) => ({
  label: t("common.save"),
  kind: "",
  submit: (typed) => saveSettings(section, convert(typed)),
});

const receiverForm = ({ receiver }) =>
  form(
    saving("receiver", (typed) => ({ ...typed, rate: Number(typed.rate) })),
    text("source", { value: receiver.source }),
    hint(t("setup.source_help")),
    row(
      number("elevation_mask", { value: receiver.elevation_mask }),
      choice(
        "rate",
        [1, 2, 4, 5, 10].map((hertz) => [hertz, `${hertz} Hz`]),
        receiver.rate,
      ),
    ),
  );

function radioForm({ radio, radio_models: models }) {
  const optional = (name) => ({ optional: true, value: radio?.[name] });
  const edges = radio?.band && [...new Set(radio.band)].map((edge) => fixed(edge)).join(" – ");
  return form(
    saving("radio", ({ serial_port: port, ...typed }) => ({ ...typed, port })),
    choice(
      "model",
      models.map((model) => [model, model]),
      radio?.model,
    ),
    text("serial_port", { value: radio?.port }),
    row(
      number("channel", optional("channel")),
      number("air_rate", optional("air_rate")),
      number("power", optional("power")),
    ),
    edges && hint(`${edges} MHz`),
    hint(t("setup.radio_help")),
  );
}

const mobile = (modem) => [
  [
    t("modem.title"),
    [t(`modem.${modem.state}`), modem.technology?.toUpperCase()].filter(Boolean).join(" · "),
  ],
  [
    t("modem.operator"),
    modem.registration === "roaming" ? t("modem.roaming", modem) : modem.operator,
  ],
  [t("modem.signal"), modem.signal == null ? null : `${modem.signal}%`],
  [t("modem.used"), modem.bytes_used == null ? null : `${fixed(modem.bytes_used / 1e6, 1)} MB`],
];

const health = ({ role, corrections, modem, power }) => [
  [t("field.role"), t(`role.${role}`)],
  ...(corrections?.sources ?? []).map(({ name, state }) => [linkName(name), t(`health.${state}`)]),
  ...(modem ? mobile(modem) : []),
  [t("setup.battery_left"), power?.seconds_left && clock(60 * Math.floor(power.seconds_left / 60))],
];

export default function setup() {
  return screen(
    t("screen.setup"),
    live(health, (pairs) => pairs && facts(...pairs)),
    withSettings(roleForm, roleAndSources),
    withSettings((settings) => [
      row(link(t("screen.base"), route("base")), link(t("screen.static"), route("static"))),
      folded(t("setup.receiver"), receiverForm(settings)),
      Object.entries(settings.ntrip).map(([name, profile]) =>
        folded(`NTRIP: ${name}`, casterForm(name, profile, saveSettings)),
      ),
      folded(t("setup.new_caster"), casterForm(null, { port: 2101 }, saveSettings)),
      folded(t("link.radio"), radioForm(settings)),
    ]),
  );
}
