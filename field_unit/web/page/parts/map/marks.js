// What moves on the map: the pole, the base, the target and what is chosen. Also the scale.

import { t } from "../../core/strings.js";
import { font, ink, write } from "./inks.js";
import { trace } from "./lines.js";

const BASE_REACH = 5000;
const FAR = 3000;

export class Marks {
  constructor(pen, view) {
    Object.assign(this, { pen, view });
    pen.font = font(12);
  }

  at({ easting, northing }) {
    return [this.view.x(easting), this.view.y(northing)];
  }

  stroke(colour, width, dashes = []) {
    Object.assign(this.pen, { strokeStyle: ink(colour), lineWidth: width });
    this.pen.setLineDash(dashes);
    this.pen.stroke();
    this.pen.setLineDash([]);
  }

  fill(colour, strength = 1) {
    Object.assign(this.pen, { fillStyle: ink(colour), globalAlpha: strength });
    this.pen.fill();
    this.pen.globalAlpha = 1;
  }

  circle(place, radius) {
    this.pen.beginPath();
    this.pen.arc(...this.at(place), radius, 0, 2 * Math.PI);
  }

  outline([x, y], corners) {
    this.pen.beginPath();
    for (const [right, down] of corners) this.pen.lineTo(x + right, y + down);
  }

  /** Dashing what is mostly out of sight can take a browser seconds, so a long one is plain. */
  tie(from, to, colour) {
    const ends = [this.at(from), this.at(to)];
    this.outline([0, 0], ends);
    this.stroke(colour, 2, ends.flat().every((pixels) => Math.abs(pixels) < FAR) ? [2, 6] : []);
  }

  highlight(path) {
    trace(this.pen, this.view, path);
    this.pen.globalAlpha = 0.35;
    this.stroke("accent", 8);
    this.pen.globalAlpha = 1;
  }

  chosen(place) {
    this.circle(place, 16);
    this.fill("accent", 0.15);
    this.stroke("accent", 3);
  }

  base(place, metresPerUnit) {
    const radius = (BASE_REACH / metresPerUnit) * this.view.scale;
    if (radius < 1e5) {
      this.circle(place, radius);
      this.stroke("warn", 2, radius < FAR ? [10, 6] : []);
    }
    this.outline(this.at(place), [
      [0, -11],
      [10, 7],
      [-10, 7],
    ]);
    this.fill("ink");
  }

  target(place) {
    this.circle(place, 12);
    this.stroke("target", 3.5);
    for (const [right, down] of [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]) {
      this.outline(
        this.at(place),
        [7, 19].map((reach) => [right * reach, down * reach]),
      );
      this.stroke("target", 2.5);
    }
  }

  pole(place, isFixed) {
    const colour = isFixed ? "accent" : "bad";
    this.circle(place, 17);
    this.fill(colour, 0.2);
    this.circle(place, 7);
    this.fill(isFixed ? colour : "map");
    this.stroke(isFixed ? "map" : colour, 2.5);
  }

  scaleAndNorth(metresPerUnit) {
    const { pen, view } = this;
    const most = (90 / view.scale) * metresPerUnit;
    const tens = 10 ** Math.floor(Math.log10(most));
    const metres = [5, 2, 1].map((times) => times * tens).find((each) => each <= most) ?? tens;
    const length = (metres / metresPerUnit) * view.scale;
    const corner = [14, 66];
    this.outline(corner, [
      [length, -6],
      [length, 0],
      [0, 0],
      [0, -6],
    ]);
    this.stroke("map", 6);
    this.stroke("ink", 2);
    const words = metres < 1000 ? `${+metres.toFixed(3)} m` : `${metres / 1000} km`;
    write(pen, words, corner[0] + 5, corner[1] - 6, "ink");
    this.outline(
      [view.width - 29, 22],
      [
        [0, 0],
        [7, 19],
        [0, 14],
        [-7, 19],
      ],
    );
    this.fill("ink");
    pen.textAlign = "center";
    write(pen, t("common.north"), view.width - 29, 18, "ink");
    pen.textAlign = "start";
  }
}
