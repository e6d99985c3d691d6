import { inJob, post } from "../core/api.js";
import { card, h, hint, link, route, screen, table } from "../core/dom.js";
import { fixed } from "../core/format.js";
import { t } from "../core/strings.js";
import { choice, file, optionsOf, toggle } from "../parts/fields.js";
import { action, form, warnings } from "../parts/form.js";
import { withJob } from "../parts/job.js";

export const surfaceChoice = () =>
  choice("z", [["", t("surface.usual")], ...optionsOf("surface", ["orthometric", "ellipsoidal"])]);

async function preview({ file: chosen, ...options }) {
  const path = inJob("import");
  const send = (apply) => post(path, chosen, { name: chosen.name, ...options, apply });
  const found = await send(false);
  const apply = async () => {
    const done = await send(true);
    shown.replaceWith(
      card("good", h("h2", null, t("import.done", done)), link(t("screen.map"), route("map"))),
    );
  };
  const shown = card(
    "",
    h("h2", null, t("import.preview", found)),
    warnings(found.warnings),
    table(
      [t("field.point"), t("import.easting"), t("import.northing"), "H", "h", t("field.code")],
      found.first.map((at) => [
        at.name,
        fixed(at.easting),
        fixed(at.northing),
        fixed(at.orthometric_height),
        fixed(at.ellipsoidal_height),
        at.code,
      ]),
    ),
    found.added > 0 && action(t("import.apply", found), apply, "primary"),
  );
  return shown;
}

export default function importing() {
  return screen(
    t("screen.import"),
    withJob((job) =>
      form(
        { label: t("import.look"), submit: preview },
        hint(t("import.help", job)),
        file("file"),
        surfaceChoice(),
        toggle("swap"),
        toggle("skip_existing"),
        job.calibrated && toggle("local"),
      ),
    ),
  );
}
