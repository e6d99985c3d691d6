// Sessions from anyone's RINEX: importing one, and giving it orbits or a rule afterwards.

import { Problem, inJob, post, put } from "../core/api.js";
import { fill, folded, h, hint, row, stack } from "../core/dom.js";
import { t } from "../core/strings.js";
import { choice, files, number, text, toggle } from "./fields.js";
import { form } from "./form.js";
import { readingFields, slantFields } from "./heights.js";
import { formOf, metresOf, ruleChoice, staticRules } from "./session-form.js";

const LIMITS = { files: 100, megabytes: 500 }; // the unit's, so that nothing is sent in vain

/** Sends the files as one batch and has `use` work on it, telling in `progress` how far it is. */
async function withBatch(chosen, progress, use) {
  const bytes = chosen.reduce((sum, { size }) => sum + size, 0);
  if (chosen.length > LIMITS.files || bytes > 1e6 * LIMITS.megabytes) {
    throw new Problem(t("static.limits", LIMITS));
  }
  const tell = (words) => {
    fill(progress, h("progress"), hint(words));
    progress.scrollIntoView({ block: "nearest" });
  };
  try {
    let batch;
    for (const file of chosen) {
      tell(t("static.sending", { name: file.name }));
      ({ batch } = await put(inJob("sessions/files"), file, { name: file.name, batch }));
    }
    tell(t("static.judging"));
    return await use(batch);
  } finally {
    fill(progress);
  }
}

export function importForm(show) {
  const progress = stack();
  const optional = (name) => text(name, { optional: true });
  const submit = (typed) =>
    withBatch(typed.rinex, progress, (batch) =>
      post(inJob("sessions/import"), { batch, form: formOf(typed), again: typed.again }),
    ).then(show);
  return form(
    { label: t("static.make"), submit, draft: "rinex" },
    hint(`${t("static.import_help")} ${t("static.limits", LIMITS)}`),
    files("rinex"),
    row(text("point"), number("baseline", { optional: true })),
    ruleChoice(),
    readingFields("before"),
    readingFields("after"),
    hint(t("static.header_height")),
    slantFields(),
    toggle("on_pillar"),
    toggle("is_known"),
    folded(
      t("static.not_header"),
      optional("antenna_model"),
      row(optional("observer"), optional("agency")),
      row(optional("receiver_serial"), optional("antenna_serial")),
      optional("notes"),
    ),
    toggle("again"),
    progress,
  );
}

export function orbitsForm(amend) {
  const progress = stack();
  const submit = ({ navigation }) => withBatch(navigation, progress, (batch) => amend({ batch }));
  return form({ label: t("session.add_orbits"), submit }, files("navigation"), progress);
}

export function ruleForm(session, amend) {
  const submit = ({ baseline, ...typed }) => amend({ ...typed, baseline: metresOf(baseline) });
  return form(
    { label: t("session.judge"), submit, kind: "" },
    choice("rule", staticRules(), session.rule),
    number("baseline", { optional: true, value: session.baseline && session.baseline / 1000 }),
    toggle("on_pillar", session.on_pillar),
    toggle("is_known", session.is_known),
  );
}
