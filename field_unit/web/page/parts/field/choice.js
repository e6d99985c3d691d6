// What was tapped on the map, and what can be done with it.

import { get, inJob, post } from "../../core/api.js";
import { card, fill, h, hint, link, route, row, stack } from "../../core/dom.js";
import { fixed, lineFigures } from "../../core/format.js";
import { codeLabel } from "../../core/job.js";
import { t } from "../../core/strings.js";
import { verdictTag } from "../checks.js";
import { action, loading } from "../form.js";
import { icon } from "../icons.js";
import { stake, stakeCorners } from "../staking.js";

const MOST_LINES = 3;

/** `onChange` is called whenever there is something else to draw. */
export class Choice {
  element = stack();
  chosen = null;
  joined = null;

  constructor(onChange) {
    this.onChange = onChange;
  }

  tapped(found) {
    if (!this.joined) return this.show(found);
    const point = found?.point;
    if (point === this.joined.at(-1) && this.joined.length > 1) this.joined.pop();
    else if (point && !this.joined.includes(point)) this.joined.push(point);
    return this.showJoined();
  }

  show(found) {
    [this.chosen, this.joined] = [found, null];
    fill(this.element, found && (found.line ? this.line(found.line) : this.place(found)));
    this.onChange();
  }

  sheet(title, ...children) {
    const attributes = { class: "square local", "aria-label": t("common.cancel") };
    const close = h("button", { ...attributes, onclick: () => this.show(null) }, icon("close"));
    return card("choice", row(h("div", null, title), close), children);
  }

  staking(label, what, begin = stake) {
    return action(label, () => begin(what).then(() => this.show(null)), "primary");
  }

  place({ place, point, stake: itsStake, corners }) {
    const cornerOf = ({ line, number }) => ({ name: line.name, is_line: true, corner: number });
    const [first] = corners;
    const name = point?.name ?? `${first.line.name}:${first.number}`;
    const height =
      point?.height != null && ` · ${point.isEllipsoidal ? "h" : "H"}\u00a0${fixed(point.height)}`;
    const details = (each, label) => link(label, route("point", { name: each.name }));
    const isTarget = point && !(point.isStake && corners.length);
    return this.sheet(
      [
        h("b", null, name),
        ` ${codeLabel(point?.code ?? first.line.code)} `,
        point && verdictTag(point),
        hint([`Y ${fixed(place.easting)} · X ${fixed(place.northing)}`, height]),
      ],
      isTarget
        ? this.staking(t("stakeout.start"), { name })
        : row(
            corners
              .slice(0, MOST_LINES)
              .map((corner) =>
                this.staking(t("stakeout.corner_of", corner.line), cornerOf(corner)),
              ),
          ),
      point &&
        row(
          details(point, t("map.details")),
          itsStake && itsStake !== point && details(itsStake, itsStake.name),
          action(t("map.join"), () => this.showJoined([point])),
        ),
      corners.filter(({ line }) => line.points?.length > 2).map((each) => this.takingOff(each)),
      !point && link(t("map.details"), route("line", { name: first.line.name })),
    );
  }

  takingOff({ line, number }) {
    const points = line.points.filter((_, at) => at + 1 !== number).map(({ name }) => name);
    return action(t("map.take_off", line), async () => {
      await post(inJob("line/edit"), { name: line.name, points });
      this.show(null);
    });
  }

  line({ name, code, isClosed }) {
    const figures = loading(async () => hint(lineFigures(await get(inJob("line"), { name }))));
    const corners = this.staking(t("stakeout.corners"), name, stakeCorners);
    const along = this.staking(t("stakeout.along"), { name, is_line: true });
    return this.sheet(
      [h("b", null, name), ` ${codeLabel(code)}`, figures],
      row(isClosed ? [corners, along] : [along, corners]),
      row(
        link(t("stakeout.by_chainage"), route("stakeout", { line: name })),
        link(t("map.details"), route("line", { name })),
      ),
    );
  }

  showJoined(points = this.joined) {
    this.joined = points;
    const names = points.map(({ name }) => name);
    const finish = (key, closed) =>
      action(t(key), async () => {
        await post(inJob("lines"), { points: names, closed });
        this.show(null);
      });
    const sheet = this.sheet(
      [h("b", null, names.join(" – ")), hint(t("map.join_help"))],
      names.length > 1 &&
        row(finish("map.make_line", false), names.length > 2 && finish("map.make_polygon", true)),
    );
    fill(this.element, sheet);
    this.onChange();
  }

  draw(marks) {
    if (this.joined) {
      marks.highlight(this.joined.flatMap(({ easting, northing }) => [easting, northing]));
      marks.chosen(this.joined.at(-1));
    } else if (this.chosen?.line) marks.highlight(this.chosen.line.path);
    else if (this.chosen) marks.chosen(this.chosen.place);
  }
}
