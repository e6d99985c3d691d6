import { post } from "../core/api.js";
import { link, notice, route, stack } from "../core/dom.js";
import { follow, live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { mayStopBase } from "./confirm.js";
import { action, loading } from "./form.js";

/** Draws once for each open job. A break in the link leaves it, and what was typed, in place. */
export function withJob(draw, { onEveryChange = false } = {}) {
  const element = stack();
  element.classList.add("with-job");
  let shown;
  return follow(element, (now) => {
    const job = now?.open_job;
    const key = now && `${job?.name} ${onEveryChange && job?.entry}`;
    if (!now || key === shown) return;
    shown = key;
    const missing = () => stack(notice(t("common.no_job")), link(t("screen.jobs"), route("jobs")));
    element.replaceChildren(job ? draw(job) : missing());
  });
}

/** Loaded again after every change to the job. */
export const fromJob = (load) =>
  withJob((job) => loading(() => load(job)), { onEveryChange: true });

export const becomeRover = () => mayStopBase().then(() => post("role", { role: "rover" }));

export const roverOnly = () =>
  live(
    (now) => now.role,
    (role) =>
      role &&
      role !== "rover" && [
        notice(t("measure.not_rover", { role: t(`role.${status.role}`) })),
        action(t("measure.become_rover"), becomeRover),
      ],
  );
