import { get, inJob, post } from "../core/api.js";
import { card, facts, h, hint, row, screen, stack } from "../core/dom.js";
import { metres } from "../core/format.js";
import { t } from "../core/strings.js";
import { number, pointName } from "../parts/fields.js";
import { action, form, warnings } from "../parts/form.js";
import { fromJob, withJob } from "../parts/job.js";

const TONES = { pass: "good", fail: "bad", unknown: "warn" };

const shown = (each) =>
  card(
    TONES[each.status],
    h("h2", null, t(`frontage.${each.status}`, each)),
    facts(
      [t("frontage.taped"), metres(each.taped)],
      each.computed != null && [t("frontage.computed"), metres(each.computed)],
      each.computed != null && [t("frontage.difference"), metres(each.difference)],
      [t("frontage.limit", each), metres(each.limit)],
    ),
    warnings(each.warnings),
    removal(each),
  );

const removal = ({ first, second }) =>
  action(t("frontage.remove"), () => post(inJob("frontages/remove"), { first, second }));

async function kept() {
  const all = await get(inJob("frontages"));
  const sources = new Set(all.map((each) => each.source));
  return [all.reverse().map(shown), [...sources].map(hint)];
}

export default function frontage({ first, second }) {
  // Its result heads the list beneath, which follows the job.
  const submit = async (taped) => void (await post(inJob("frontages"), taped));
  return screen(
    t("screen.frontage"),
    withJob(() =>
      stack(
        hint(t("frontage.hint")),
        form(
          { label: t("frontage.check"), submit },
          row(pointName("first", { value: first }), pointName("second", { value: second })),
          number("taped"),
        ),
        fromJob(kept),
      ),
    ),
  );
}
