import { get, inJob, post } from "../core/api.js";
import { card, facts, fill, folded, h, hint, notice, screen, stack } from "../core/dom.js";
import { clock, metres, moment } from "../core/format.js";
import { live, status } from "../core/live.js";
import { preference } from "../core/preferences.js";
import { ruleName, t } from "../core/strings.js";
import { checklist, verdictKind, verdictTag } from "../parts/checks.js";
import { confirmed } from "../parts/confirm.js";
import { text } from "../parts/fields.js";
import { action, form, loading, warnings } from "../parts/form.js";
import { readingFields, readingsOf, slantFields, slantOf } from "../parts/heights.js";
import { withJob } from "../parts/job.js";
import { orbitsForm, ruleForm } from "../parts/rinex.js";
import { startWarnings } from "./static.js";

const AWAITED = ["duration", "heights_after", "height_disagreement", "height_change"];
const FILES = ["zip", "record", "quality", "observation", "navigation"];
const LOOK_MS = 1500;
const SETTLING_SECONDS = 35; // until the first logged epoch, there is nothing to judge

const logged = (session) => (new Date(session.end) - new Date(session.start)) / 1000;

const heightLabel = ({ imported, before, after }) =>
  t(
    imported && !before.length && !after.length ? "session.header_height" : "field.vertical_height",
  );

function importedFacts({ imported, antenna }) {
  const { east, north } = imported.eccentricity ?? {};
  return [
    [t("session.eccentricity"), east || north ? `${metres(east)} / ${metres(north)}` : null],
    [t("field.antenna"), antenna],
    [t("session.receiver"), imported.receiver],
    [t("session.marker"), imported.marker],
  ];
}

const figures = (session) =>
  facts(
    [t("session.began"), moment(session.start ?? session.timing.start)],
    [t("session.logged"), session.start && clock(logged(session))],
    [t("session.missing"), session.missing_seconds ? clock(session.missing_seconds) : null],
    [heightLabel(session), metres(session.antenna_height)],
    ...(session.imported ? importedFacts(session) : []),
  );

const countdown = (now) =>
  now && [
    now.seconds_to_go != null &&
      card(
        now.seconds_to_go ? "" : "good",
        h("p", { class: "figure" }, clock(now.seconds_to_go)),
        h("p", null, t(now.seconds_to_go ? "session.to_go" : "session.reached")),
      ),
    figures(now),
    now.start && logged(now) > SETTLING_SECONDS && checklist(now.checks, AWAITED),
  ];

/** The unit writes them by itself as a session ends; the button is for when it could not. */
function awaitingFiles(path, reload) {
  const element = action(t("session.write"), () => post(`${path}/edit`).then(reload), "primary");
  const look = async () => {
    const now = await get(path).catch(() => null);
    if (now && Object.keys(now.files).length) element.replaceWith(...downloads(now, path, reload));
    else if (element.isConnected) setTimeout(look, LOOK_MS);
  };
  setTimeout(look, LOOK_MS);
  return element;
}

function downloads(session, path, reload) {
  const kinds = FILES.filter((kind) => kind in session.files);
  if (session.start && !kinds.length) return awaitingFiles(path, reload);
  const inOwnLanguage = (kind) =>
    [`${kind}_${preference("language")}`, kind].find((each) => each in session.files);
  return kinds.map((kind, at) =>
    h(
      "a",
      {
        class: `button ${at ? "" : "primary"}`,
        href: `/api/${path}/files/${inOwnLanguage(kind)}`,
        target: ["record", "quality"].includes(kind) && "_blank",
      },
      t(`file.${kind}`),
    ),
  );
}

function view(session, path, reload) {
  const isEnded = session.state === "ended";
  const changed = (now) => {
    if (session.imported) startWarnings.set(session.session, now.warnings);
    reload();
  };
  const send = (what, changes) => post(`${path}/${what}`, changes).then(changed);
  const amend = (changes) => send("amend", changes);
  const afterwards = (what, key, kind) =>
    form(
      {
        label: t(key),
        kind,
        draft: `after ${path}`,
        submit: async (typed) => {
          if (what === "stop") await mayEnd();
          return send(what, { after: readingsOf(typed, "after") });
        },
      },
      readingFields("after", session.after),
    );
  const correct = ({ point, antenna_model: antenna, notes, ...typed }) =>
    send("edit", {
      point,
      antenna,
      notes,
      before: readingsOf(typed, "before"),
      slant: slantOf(typed),
    });
  const ifLogging = ({ static: now }) =>
    now?.session?.session === session.session ? now.session : null;
  const mayEnd = () => {
    const isEarly = status && ifLogging(status)?.seconds_to_go > 0;
    return confirmed(t(isEarly ? "confirm.end_early" : "confirm.end_session"), t("confirm.end"));
  };
  return [
    h(
      "h1",
      null,
      [session.point, session.rule && ruleName(session.rule)].filter(Boolean).join(" · "),
    ),
    isEnded
      ? card(verdictKind(session.verdict), h("h2", null, verdictTag(session)), hint(session.ending))
      : hint(t(`state.${session.state === "planned" ? "planned" : "open"}`)),
    isEnded &&
      Object.keys(session.files).length > 0 &&
      session.problem &&
      notice(session.problem, "bad"),
    session.imported?.lacks_orbits && orbitsForm(amend),
    (!isEnded || session.imported) &&
      warnings(
        startWarnings.get(session.session)?.filter((each) => !session.problem?.includes(each)),
      ),
    isEnded || session.state === "planned" ? figures(session) : live(ifLogging, countdown),
    isEnded && session.start && [checklist(session.checks), hint(t("session.field_only"))],
    isEnded &&
      session.start &&
      !session.after.length &&
      afterwards("edit", "common.save", "primary"),
    isEnded ? downloads(session, path, reload) : afterwards("stop", "session.stop", "danger"),
    folded(
      t("session.correct"),
      form(
        { label: t("common.save"), submit: correct, kind: "" },
        text("point", { value: session.point }),
        readingFields("before", session.before),
        slantFields(session.slant),
        text("antenna_model", { value: session.antenna, optional: true }),
        text("notes", { value: session.notes, optional: true }),
      ),
      session.after.length > 0 && afterwards("edit", "common.save", ""),
      session.imported && ruleForm(session, amend),
    ),
  ];
}

export default function staticSession({ number }) {
  return screen(
    null,
    withJob(() => {
      const [element, path] = [stack(), inJob(`sessions/${Number(number)}`)];
      const reload = () =>
        void fill(
          element,
          loading(async () => view(await get(path), path, reload)),
        );
      let wasLogging;
      return stack(
        element,
        live(
          (now) => now.static?.session?.session === Number(number),
          (isLogging) => {
            if (isLogging === null || isLogging === wasLogging) return;
            wasLogging = isLogging;
            reload();
          },
        ),
      );
    }),
  );
}
