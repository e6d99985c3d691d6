import { hint, row, screen } from "../core/dom.js";
import { sketch } from "../core/job.js";
import { status } from "../core/live.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf, pointName, text } from "../parts/fields.js";
import { form, onlyIf } from "../parts/form.js";
import { withJob } from "../parts/job.js";
import { previewOf } from "../parts/new-point.js";

function preview(typed) {
  const { name, code, method, side, rise } = typed;
  const [first, second] =
    method === "offset" ? [typed.along, typed.across] : [typed.from_first, typed.from_second];
  const taping = { method, first, second, side, rise };
  return previewOf("hidden", { name, code, parents: [typed.first, typed.second], taping });
}

export default function hiddenPoint() {
  const [first, second] = sketch.points.slice(-2).map(({ name }) => ({ value: name }));
  return screen(
    t("screen.hidden"),
    withJob(() =>
      form(
        { label: t("common.compute"), submit: preview, draft: "hidden" },
        hint(t("hidden.help")),
        row(text("name", { value: status.pole.name }), text("code", { optional: true })),
        row(pointName("first", first), pointName("second", second)),
        choice("method", optionsOf("method", ["distances", "offset"])),
        onlyIf("method", "distances", row(number("from_first"), number("from_second"))),
        onlyIf("method", "offset", row(number("along", { signed: true }), number("across"))),
        row(
          choice("side", optionsOf("side", ["left", "right"])),
          number("rise", { optional: true, signed: true }),
        ),
      ),
    ),
  );
}
