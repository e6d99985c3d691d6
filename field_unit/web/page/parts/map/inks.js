// The map's colours, which the theme gives.

const known = new Map();

export function ink(name) {
  if (!known.has(name)) {
    known.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`));
  }
  return known.get(name);
}

export const font = (size, manner = 700) => `${manner} ${size}px system-ui, sans-serif`;

/** With a rim of the map's own colour, so that it can be read across a line. */
export function write(pen, text, x, y, colour) {
  Object.assign(pen, { strokeStyle: ink("map"), lineWidth: 3.5, fillStyle: ink(colour) });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
