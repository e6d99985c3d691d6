// Finding the open job's points.

import { codeLabel, sketch } from "./job.js";

// Without its dots and hooks, so that "cit" finds "Çit" and "isik" finds "IŞIK".
export const bare = (text) =>
  text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/ı/g, "i");

/** The latest first. */
export function search(text, most) {
  const wanted = bare(text.trim());
  const found = sketch.points.filter((point) =>
    (point.bare ??= bare(`${point.name}\n${point.code}\n${codeLabel(point.code)}`)).includes(
      wanted,
    ),
  );
  const isExact = (point) => bare(point.name) === wanted;
  const first = found
    .slice(-most)
    .reverse()
    .filter((point) => !isExact(point));
  return { count: found.length, first: [...found.filter(isExact), ...first] };
}
