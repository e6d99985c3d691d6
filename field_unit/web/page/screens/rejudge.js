// Judging the open job again, by this version or under another rule book.

import { inJob, post } from "../core/api.js";
import { card, facts, h, hint, notice, screen, stack } from "../core/dom.js";
import { t } from "../core/strings.js";
import { file } from "../parts/fields.js";
import { action, form, warnings } from "../parts/form.js";
import { withJob } from "../parts/job.js";

const change = ({ title, differences }) =>
  card(
    "",
    h("h2", null, title),
    differences.map((each) => h("p", null, each)),
  );

async function preview({ rule_book: book }) {
  const path = inJob("rejudge");
  const send = (apply) => post(path, book, { name: book?.name, apply });
  const found = await send(false);
  if (!found.has_changes) return stack(warnings(found.warnings), notice(t("rejudge.same"), "good"));
  const apply = async () => {
    const done = await send(true);
    shown.replaceWith(stack(warnings(done.warnings), notice(t("rejudge.applied"), "good")));
  };
  const shown = stack(
    card(
      found.moved + found.new_verdicts > 0 ? "warn" : "",
      facts(
        [t("rejudge.points"), found.points],
        [t("rejudge.sessions"), found.sessions || null],
        [t("rejudge.moved"), found.moved],
        [t("rejudge.new_verdicts"), found.new_verdicts],
      ),
      warnings(found.warnings),
      action(t("rejudge.apply"), apply, "primary"),
    ),
    found.changes.map(change),
    found.unlisted > 0 && hint(t("rejudge.unlisted", { count: found.unlisted })),
  );
  return shown;
}

export default function rejudge() {
  return screen(
    t("screen.rejudge"),
    hint(t("rejudge.help")),
    withJob(() =>
      form(
        { label: t("rejudge.look"), submit: preview, kind: "" },
        file("rule_book", ".toml", { optional: true }),
      ),
    ),
  );
}
