// Where the map looks. It keeps the pole in sight until a finger takes it elsewhere.

import { job, sketch } from "../../core/job.js";
import { apart, beyond, extentOf } from "../../core/shapes.js";
import { View } from "../map/view.js";

const WORKING_SCALE = 5;
const EDGE = 0.12;
const NEAR_PIXELS = 50;
const AT_THE_SITE = 100;

let counted = {};

/** Changes with the job, and with each import into it. */
function fromTheOffice() {
  if (counted.version !== sketch.version) {
    const imported = sketch.points.filter(
      ({ verdict, origin }) => verdict === "unchecked" && !["typed", "computed"].includes(origin),
    );
    const counts = [imported.length, sketch.lines.length - sketch.joined.length];
    counted = { version: sketch.version, key: `${counts} ${job.name}` };
  }
  return counted.key;
}

/** It outlasts the screen, so that coming back finds the same place. */
export const camera = {
  view: new View(),
  isFollowing: false,
  fitted: null,
  target: null,
  scale: null, // as it last framed them
  shown: null,

  follow(here) {
    this.isFollowing = true;
    this.scale = null;
    if (here) Object.assign(this.view, { easting: here.easting, northing: here.northing });
    this.view.scale = Math.max(this.view.scale, WORKING_SCALE);
  },

  /** `covered` is how much of the foot of the map is under cards, in pixels. */
  aim(now, covered, chosen) {
    const { view } = this;
    const here = now?.here;
    // A new job, or a new import, is shown whole; but a large one round the pole, if that is in it.
    const content = job.entry && fromTheOffice();
    if (content && content !== this.fitted && (sketch.extent || here)) {
      this.fitted = content;
      this.showAll(here);
    }
    if (here && now.stakeout) this.closeIn(here, now.stakeout.design, JSON.stringify(now.staking));
    const kept = chosen ?? (this.isFollowing && here);
    if (kept && kept !== this.shown) this.keepInSight(kept, Math.min(covered, 0.7 * view.height));
    this.shown = chosen; // once, so that a finger can still move the map
  },

  showAll(here) {
    const [{ view }, { extent }] = [this, sketch];
    if (!extent) return this.follow(here);
    this.isFollowing = !here || beyond(extent, here) <= AT_THE_SITE;
    if (!here || !this.isFollowing) return view.fit(extent);
    const { west, south, east, north } = extent;
    view.fit(extentOf([west, south, east, north, here.easting, here.northing]), 0.7);
    if (beyond(extent, here) < 0 && view.scale < WORKING_SCALE / 2) this.follow(here);
  },

  /** Keeps the pole and the target framed, closer as they near, until a finger takes over. */
  closeIn(here, design, target) {
    const { view } = this;
    const isSeen = [here, design].every((at) => view.shows(at.easting, at.northing, EDGE));
    const isTiny = view.scale < WORKING_SCALE && apart(here, design) * view.scale < NEAR_PIXELS;
    const isNew = target !== this.target;
    if (isNew) [this.target, this.isFollowing, this.scale] = [target, true, view.scale];
    if ((isTiny || !isSeen) && this.isFollowing && view.scale === this.scale) {
      view.fit(extentOf([here.easting, here.northing, design.easting, design.northing]), 0.5);
      this.scale = view.scale;
    }
  },

  keepInSight({ easting, northing }, covered) {
    const { view } = this;
    const [x, y, height] = [view.x(easting), view.y(northing), view.height - covered];
    const isOut = (at, size) => at < EDGE * size || at > (1 - EDGE) * size;
    if (isOut(x, view.width) || isOut(y, height)) view.pan(view.width / 2 - x, height / 2 - y);
  },
};
