// The home screen: the job's map, on which points are measured and staked.

import { facts, h, notice, route } from "../core/dom.js";
import { coordinates } from "../core/format.js";
import { job, sketch } from "../core/job.js";
import { follow, live, status } from "../core/live.js";
import { t } from "../core/strings.js";
import { camera } from "../parts/field/camera.js";
import { checkChip } from "../parts/field/check-chip.js";
import { Choice } from "../parts/field/choice.js";
import { measuringDock } from "../parts/field/dock.js";
import { stakingDock } from "../parts/field/staking-dock.js";
import { roverOnly, withJob } from "../parts/job.js";
import { mapCanvas } from "../parts/map/canvas.js";
import { pick } from "../parts/map/picking.js";
import { occupationPanel } from "../parts/occupation.js";
import { secondOccupations } from "../parts/pole.js";

function drawLive(marks, { here, base_place: base, stakeout, pole, epoch, open_job: open }) {
  if (base && open) marks.base(base, open.metres_per_unit);
  const lineNamed = (name) => sketch.linesByName.get(name);
  if (stakeout) {
    const line = stakeout.chainage !== null && lineNamed(stakeout.line);
    if (line) marks.highlight(line.path);
    if (here) marks.tie(here, stakeout.design, "target");
    marks.target(stakeout.design);
  } else {
    const last = lineNamed(pole.line)?.points?.at(-1);
    if (here && last) marks.tie(last, here, "accent");
  }
  if (here) marks.pole(here, epoch?.fix === "fixed");
}

/** It stays through a break in the link, and with it whatever is half typed. */
function dock() {
  const element = h("div", { class: "dock" });
  let isStaking;
  return follow(element, (now) => {
    if (!now || Boolean(now.staking) === isStaking) return;
    isStaking = Boolean(now.staking);
    element.replaceChildren(...(isStaking ? stakingDock() : measuringDock()));
  });
}

function field(open) {
  const choice = new Choice(() => map.redraw());
  const cards = h(
    "div",
    { class: "cards" },
    live(
      () => job.entry === 0,
      (isLoading) => isLoading && notice(t("map.loading"), "quiet"),
    ),
    live(
      (now) => now.here,
      (here) => here && facts(...coordinates(here)),
      h("div", { class: "here" }),
    ),
    roverOnly(),
    secondOccupations(true),
    checkChip(),
    occupationPanel(),
    choice.element,
  );
  const covered = () => (cards.offsetLeft < map.offsetWidth / 2 ? cards.offsetHeight : 0);
  const map = mapCanvas(sketch, camera.view, {
    onFrame: () => camera.aim(status, covered(), choice.chosen?.place),
    onMove: () => (camera.isFollowing = false),
    onTap: (x, y) => choice.tapped(pick(sketch, camera.view, x, y)),
    draw(marks) {
      choice.draw(marks);
      if (status) drawLive(marks, status);
    },
    tools: { follow: () => camera.follow(status?.here) },
    metresPerUnit: open.metres_per_unit,
  });
  let drawn, stays;
  follow(map, (now) => {
    const { here, base_place: base, stakeout, pole, epoch } = now ?? {};
    const shown = JSON.stringify([here, base, stakeout?.design, pole, epoch?.fix, sketch.version]);
    if (shown !== drawn) map.redraw();
    if (now && stays !== undefined && now.stays !== stays) choice.show(null);
    [drawn, stays] = [shown, now?.stays ?? stays];
  });
  return h(
    "div",
    { class: "field" },
    map,
    h("a", { class: "job-name", href: route("jobs") }, `${open.name} · ${open.crs}`),
    cards,
    dock(),
  );
}

export default function map() {
  return withJob(field);
}
