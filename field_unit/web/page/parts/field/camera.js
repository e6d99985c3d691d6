// Where the map looks. It keeps the pole in sight until a finger takes it elsewhere.

import { job, sketch } from "../../core/job.js";
import { apart, extentOf } from "../../core/shapes.js";
import { View } from "../map/view.js";

const WORKING_SCALE = 5;
const EDGE = 0.18;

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

  follow(here) {
    this.isFollowing = true;
    this.target = null;
    if (here) Object.assign(this.view, { easting: here.easting, northing: here.northing });
    this.view.scale = Math.max(this.view.scale, WORKING_SCALE);
  },

  aim(now) {
    const { view } = this;
    const here = now?.here;
    // A new job, or a new import, is shown whole; but a large one round the pole, if that is in it.
    const content = job.entry && fromTheOffice();
    if (content && content !== this.fitted && (sketch.extent || here)) {
      this.fitted = content;
      view.fit(sketch.extent);
      this.isFollowing = !here || !sketch.extent || view.shows(here.easting, here.northing);
      if (here && this.isFollowing && (!sketch.extent || view.scale < WORKING_SCALE / 2)) {
        this.follow(here);
      }
    }
    const target = now?.staking && JSON.stringify(now.staking);
    if (here && now.stakeout && target !== this.target) this.frame(here, now.stakeout.design);
    this.target = now?.stakeout && here ? target : this.target;
    if (here && this.isFollowing && !view.shows(here.easting, here.northing, EDGE)) {
      Object.assign(view, { easting: here.easting, northing: here.northing });
    }
  },

  /** The pole and a new target, unless both are in plain sight already. */
  frame(here, design) {
    const { view } = this;
    const isSeen = [here, design].every((at) => view.shows(at.easting, at.northing, EDGE));
    if (!isSeen || (view.scale < 1 && apart(here, design) * view.scale < 20)) {
      view.fit(extentOf([here.easting, here.northing, design.easting, design.northing]), 0.55);
    }
    this.isFollowing = true;
  },
};
