// One tap picks a code, or an open line to go on with.

import { inJob, post, put } from "../../core/api.js";
import { h, route } from "../../core/dom.js";
import { codeLabel, job, sketch } from "../../core/job.js";
import { live } from "../../core/live.js";
import { t } from "../../core/strings.js";
import { codeButton, recentCodes, rememberCode } from "../codes.js";
import { icon } from "../icons.js";
import { isInHand } from "../occupation.js";
import { changePole } from "../pole.js";

export function pickCode(code, isNewLine = false) {
  rememberCode(code);
  return changePole(() => post("pole/code", { code, new_line: isNewLine }));
}

/** The open lines, and the one that the next point begins. */
function linesInHand({ code, line }) {
  const open = sketch.joined.filter((each) => each.isOpen);
  const begun = line && !open.some(({ name }) => name === line) ? [{ name: line, code }] : [];
  return [...open, ...begun].map(({ name, code }) => ({ code, line: name }));
}

/** They stand in the library's order, so that none moves from under a thumb that picks it. */
function offered(pole) {
  const chips = linesInHand(pole);
  const others = [...new Set([pole.code, ...recentCodes()])].filter(Boolean);
  const isLineless = (code) => !chips.some((chip) => chip.code === code);
  // Rows of five, with the button for all codes. Open lines never push the latest three codes off.
  const needed = chips.length + others.slice(0, 3).filter(isLineless).length + 1;
  const rows = Math.max(Math.ceil(needed / 5), matchMedia("(min-width: 760px)").matches ? 2 : 1);
  const codes = others.filter(isLineless).slice(0, 5 * rows - 1 - chips.length);
  chips.push(...codes.map((code) => ({ code, line: null })));
  const rank = ({ code }) => job.library.findIndex((each) => each.code === code);
  return chips.sort((a, b) => rank(a) - rank(b) || a.code.localeCompare(b.code));
}

const lineLabel = ({ code, line }) =>
  line.startsWith(`${code}-`) ? `${codeLabel(code)} ${line.slice(code.length + 1)}` : line;

export function codeStrip(attempt) {
  const chip = ({ code, line, isChosen, isLocked }) =>
    codeButton(code, line ? lineLabel({ code, line }) : codeLabel(code), {
      "aria-pressed": String(isChosen),
      disabled: isLocked,
      onclick: attempt(() =>
        line ? changePole(() => put("pole", { code, line, is_on_arc: false })) : pickCode(code),
      ),
    });
  const select = (now) =>
    offered(now.pole).map((each) => ({
      ...each,
      isChosen: each.code === now.pole.code && each.line === now.pole.line,
      isLocked: isInHand(now),
      library: job.library.length,
    }));
  const all = h("a", { class: "button code", href: route("pick") }, icon("more"), t("codes.all"));
  return live(select, (chips) => [chips?.map(chip), all], h("div", { class: "codes" }));
}

export function lineTools(attempt) {
  const select = (now) => {
    const { code, line, is_on_arc: isOnArc } = now.pole;
    const count = sketch.linesByName.get(line)?.points?.length ?? 0;
    return count > 0 && { code, line, isOnArc, canClose: count > 2, isLocked: isInHand(now) };
  };
  const draw = (now) => {
    if (!now) return null;
    const tool = (key, work, attributes) =>
      h(
        "button",
        { type: "button", disabled: now.isLocked, onclick: attempt(work), ...attributes },
        t(`line.${key}`),
      );
    const edit = (change) => () =>
      changePole(async () => {
        await post(inJob("line/edit"), { name: now.line, ...change });
        await put("pole", {});
      });
    return [
      tool("new", () => pickCode(now.code, true)),
      tool("arc", () => changePole(() => put("pole", { is_on_arc: !now.isOnArc })), {
        "aria-pressed": String(now.isOnArc),
      }),
      tool("close", edit({ closed: true }), !now.canClose && { disabled: true }),
      tool("end", edit({ open: false })),
    ];
  };
  return live(select, draw, h("div", { class: "row line-tools" }));
}
