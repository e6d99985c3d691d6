// The open job's points, lines and labels. Only what has changed is fetched.

import { get, jobPath } from "./api.js";
import { follow, publish, status } from "./live.js";
import { prefer, preference } from "./preferences.js";
import { Sketch } from "./sketch.js";

export const sketch = new Sketch();
/** `entry` is 0 until the job has arrived. */
export const job = { name: null, entry: 0, library: [] };
let isFetching = false;
let caughtUp;

const keyOf = (open) => `${open.entry} ${open.name}`;

async function catchUp(open) {
  isFetching = true;
  if (open.name !== job.name) {
    Object.assign(job, { name: open.name, entry: 0 });
    sketch.clear();
    sketch.hiddenLayers = new Set(JSON.parse(preference(`hidden ${job.name}`) ?? "[]"));
  }
  try {
    const changed = await get(jobPath(job.name, "map"), { since: job.entry });
    if (changed.library) sketch.clear();
    sketch.take(changed);
    Object.assign(job, { entry: changed.entry, library: changed.library ?? job.library });
    [isFetching, caughtUp] = [false, keyOf(open)];
    publish(status);
  } catch {
    setTimeout(() => (isFetching = false), 1000);
  }
}

export function keepJob() {
  follow(document.body, (now) => {
    const open = now?.open_job;
    if (open && !isFetching && keyOf(open) !== caughtUp) catchUp(open);
  });
}

export function showLayer(layer, isShown) {
  sketch.hiddenLayers[isShown ? "delete" : "add"](layer);
  sketch.version += 1;
  prefer(`hidden ${job.name}`, JSON.stringify([...sketch.hiddenLayers]));
}

export const styleOf = (code) => job.library.find((each) => each.code === code);

/** A code of the library by its label, and any other as it was typed. */
export const codeLabel = (text) => styleOf(text)?.labels[preference("language")] || text;
