// Every code of the library, and any other by typing it.

import { fill, h, route, screen } from "../core/dom.js";
import { codeLabel, job } from "../core/job.js";
import { follow } from "../core/live.js";
import { bare } from "../core/points.js";
import { t } from "../core/strings.js";
import { codeButton, recentCodes } from "../parts/codes.js";
import { pickCode } from "../parts/field/code-strip.js";
import { text } from "../parts/fields.js";
import { attempts } from "../parts/form.js";
import { withJob } from "../parts/job.js";

function picker() {
  const { complaint, attempt } = attempts();
  const field = text("code", { optional: true, label: t("codes.search") });
  const list = h("div", { class: "stack" });
  const button = (code, label = codeLabel(code)) =>
    codeButton(code, label, {
      onclick: attempt(() => pickCode(code).then(() => location.assign(route("map")))),
    });
  const draw = () => {
    const typed = field.control.value.trim();
    const matches = ({ code, labels }) =>
      bare([code, ...Object.values(labels)].join("\n")).includes(bare(typed));
    const found = job.library.filter(matches);
    const grid = (...buttons) => h("div", { class: "codes library" }, buttons);
    const group = (feature) => {
      const codes = found.filter((each) => each.feature === feature);
      const buttons = codes.map(({ code }) => button(code));
      return codes.length > 0 && [h("h2", null, t(`codes.${feature}s`)), grid(buttons)];
    };
    const own = typed
      ? button(typed, t("codes.use", { code: typed }))
      : button("", t("codes.none"));
    const recent =
      !typed &&
      grid(
        recentCodes()
          .slice(0, 6)
          .map((code) => button(code)),
      );
    const isKnown = found.some(({ code, labels }) =>
      [code, ...Object.values(labels)].map(bare).includes(bare(typed)),
    );
    fill(list, recent, group("line"), group("point"), !isKnown && grid(own));
  };
  field.addEventListener("input", draw);
  let library;
  follow(list, () => library !== job.library && draw((library = job.library)));
  return screen(null, field, complaint, list);
}

export default function pick() {
  return withJob(picker);
}
