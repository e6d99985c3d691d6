import { inJob, post } from "../core/api.js";
import { card, facts, row, screen } from "../core/dom.js";
import { bearing, metres } from "../core/format.js";
import { t } from "../core/strings.js";
import { pointName } from "../parts/fields.js";
import { form } from "../parts/form.js";
import { withJob } from "../parts/job.js";
import { differences } from "../parts/differences.js";

async function submit({ first, second }) {
  const found = await post(inJob("inverse"), { names: [first, second] });
  return card(
    "",
    facts(
      [t("inverse.grid"), metres(found.distance)],
      [t("inverse.ground"), metres(found.ground_distance)],
      [t("common.bearing"), bearing(found.bearing)],
    ),
    differences(found, found.rise),
  );
}

export default function inverse() {
  return screen(
    t("screen.inverse"),
    withJob(() =>
      form({ label: t("common.compute"), submit }, row(pointName("first"), pointName("second"))),
    ),
  );
}
