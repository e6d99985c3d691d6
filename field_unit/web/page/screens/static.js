import { Problem, get, inJob, post } from "../core/api.js";
import { folded, h, hint, link, route, row, screen, stack } from "../core/dom.js";
import { moment } from "../core/format.js";
import { live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { verdictTag } from "../parts/checks.js";
import { choice, number, optionsOf, text, toggle, when } from "../parts/fields.js";
import { action, form, loading, onlyIf } from "../parts/form.js";
import { readingFields, slantFields } from "../parts/heights.js";
import { withJob } from "../parts/job.js";
import { importForm } from "../parts/rinex.js";
import { formOf, ruleChoice } from "../parts/session-form.js";

export const startWarnings = new Map();
const remembered = (name) => text(name, { optional: true, value: localStorage.getItem(name) });
const REMEMBERED = ["observer", "agency", "antenna_model", "antenna_serial", "receiver_serial"];

function show(session) {
  startWarnings.set(session.session, session.warnings);
  location.assign(route("session", { number: session.session }));
}

async function start(typed) {
  const sheet = formOf(typed);
  if (!sheet.before.length) throw new Problem(t("common.required", { label: t("field.before_1") }));
  const session = await post(inJob("sessions"), {
    form: sheet,
    timing: {
      start: typed.starts_at,
      minutes: typed.minutes,
      auto_stop: typed.ends === "reached",
      split: ["hourly", "daily"].includes(typed.ends) ? typed.ends : null,
      every_day: typed.every_day ?? false,
    },
  });
  for (const name of REMEMBERED) localStorage.setItem(name, typed[name]);
  show(session);
}

function sessionForm() {
  const base = status?.base;
  return form(
    { label: t("static.start"), submit: start, draft: "static" },
    row(text("point", { value: base?.name }), number("baseline", { optional: true })),
    ruleChoice(),
    readingFields("before", base ? [base.antenna_height] : []),
    hint(t("static.sides")),
    slantFields(),
    toggle("on_pillar"),
    toggle("is_known"),
    remembered("antenna_model"),
    choice("ends", optionsOf("ends", ["reached", "stopped", "minutes", "hourly", "daily"])),
    onlyIf("ends", "minutes", number("minutes"), toggle("every_day")),
    folded(t("static.later"), when("starts_at")),
    folded(
      t("static.record"),
      row(remembered("observer"), remembered("agency")),
      row(remembered("receiver_serial"), remembered("antenna_serial")),
      text("notes", { optional: true }),
    ),
  );
}

function item(session) {
  const href = route("session", { number: session.session });
  return h(
    "a",
    { class: "item", href },
    h(
      "span",
      null,
      h("b", null, `${session.session}. ${session.point}`),
      h("small", null, moment(session.start ?? session.timing.start)),
    ),
    session.state === "ended" && session.start
      ? verdictTag(session)
      : h("span", { class: "tag warn" }, t(`state.${session.state}`)),
  );
}

async function listing() {
  const sessions = await get(inJob("sessions"));
  const [open, ended] = [false, true].map((wanted) =>
    sessions.filter(({ state }) => (state === "ended") === wanted).map(item),
  );
  return [open, ended.length > 0 && folded(t("static.earlier", { count: ended.length }), ended)];
}

export default function staticSessions({ from }) {
  if (from === "rinex") {
    return screen(
      t("static.import"),
      withJob(() => importForm(show)),
    );
  }
  const changes = (now) => [now.static?.session?.session, now.static?.planned.length];
  return screen(
    t("screen.static"),
    withJob(() =>
      stack(
        live(changes, (now) => now && loading(listing)),
        live(
          (now) => now.alarms.some(({ id }) => id === "planned"),
          (isNeglected) =>
            isNeglected && action(t("setup.resume_static"), () => post("role", { role: "static" })),
        ),
        link(t("static.import"), route("static", { from: "rinex" })),
        h("h2", null, t("static.new")),
        sessionForm(),
      ),
    ),
  );
}
