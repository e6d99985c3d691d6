import { get, inJob, jobPath, post, put } from "../core/api.js";
import { card, facts, folded, h, hint, route, screen } from "../core/dom.js";
import { live } from "../core/live.js";
import { t } from "../core/strings.js";
import { ZONES, ZONE_OPTIONS } from "../core/zones.js";
import { choice, file, text } from "../parts/fields.js";
import { action, form, loading, onlyIf } from "../parts/form.js";

function current(job) {
  const submit = async ({ geoid }) => {
    await put(inJob("geoid"), geoid, { name: geoid.name });
  };
  return card(
    "",
    h("h2", null, job.name),
    facts([t("field.crs"), job.crs], [t("jobs.geoid"), job.geoid ?? t("jobs.no_geoid")]),
    folded(t("jobs.set_geoid"), form({ label: t("jobs.upload"), submit, kind: "" }, file("geoid"))),
  );
}

function creating() {
  const submit = async ({ job_name: name, crs, other_crs: other }) => {
    await post("jobs", { name, crs: other ?? crs });
    location.assign(route("map"));
  };
  const zones = choice("crs", [["", "–"], ...ZONE_OPTIONS, ["other", t("jobs.other")]]);
  const other = text("other_crs");
  const suggestion = live(
    (now) => now.suggested_crs,
    (zone) => {
      if (zone && !zones.control.value) {
        zones.control.value = ZONES.includes(zone) ? zone : "other";
        other.control.value = ZONES.includes(zone) ? "" : zone;
        zones.control.dispatchEvent(new Event("input", { bubbles: true }));
      }
      return zone && hint(t("jobs.suggested", { zone }));
    },
  );
  return form(
    { label: t("jobs.create"), submit },
    text("job_name"),
    zones,
    onlyIf("crs", "other", other),
    suggestion,
  );
}

async function otherJobs(open) {
  const others = (await get("jobs")).filter((name) => name !== open);
  const opening = (name) =>
    action(name, async () => {
      await post(jobPath(name, "open"));
      location.assign(route("map"));
    });
  return others.length > 0 && [h("h2", null, t("jobs.open")), others.map(opening)];
}

export default function jobs() {
  return screen(
    t("screen.jobs"),
    live(
      ({ open_job: job }) => job && { ...job, entry: null },
      (job) => job && current(job),
    ),
    h("h2", null, t("jobs.new")),
    creating(),
    live(
      (now) => [now.open_job?.name],
      (open) => open && loading(() => otherJobs(open[0])),
    ),
  );
}
