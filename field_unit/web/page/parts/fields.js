// A field's name is also its key in the catalogue. Its `read()` gives its value, or throws.

import { Problem } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { parseNumber } from "../core/format.js";
import { sketch } from "../core/job.js";
import { bare, search } from "../core/points.js";
import { t } from "../core/strings.js";

function labelled(name, input, parse, { value, optional, label = t(`field.${name}`) } = {}) {
  const refuse = (key) => {
    input.setAttribute("aria-invalid", "true");
    input.focus();
    throw new Problem(t(key, { label }));
  };
  input.name = name;
  if (value != null) input.value = value;
  input.addEventListener("input", () => input.removeAttribute("aria-invalid"));
  input.read = () => {
    if (!input.value.trim() && !optional) refuse("common.required");
    const parsed = parse(input.value);
    return [parsed].flat().some(Number.isNaN) ? refuse("common.not_a_number") : parsed;
  };
  return h("label", null, label, input);
}

const input = (attributes) => h("input", { autocomplete: "off", ...attributes });
const asTyped = (value) => value;

export const text = (name, options) =>
  labelled(name, input({ maxlength: 200, autocapitalize: "off" }), asTyped, options);

export const secret = (name) =>
  labelled(name, input({ type: "password" }), asTyped, { optional: true });

export const lines = (name, options) =>
  labelled(name, h("textarea", { rows: 4, autocapitalize: "off" }), asTyped, options);

/** A phone's decimal keys have no minus, so a `signed` one gets the whole keyboard. */
export const number = (name, options = {}) =>
  labelled(
    name,
    input({ inputmode: options.signed ? "text" : "decimal" }),
    (value) => (value.trim() ? parseNumber(value) : null),
    options,
  );

/** In metres, or as on a road's plan: 1+040.50. */
export const chainage = (name, options) =>
  labelled(
    name,
    input(),
    (value) => {
      const [, kilometres = 0, rest = value] =
        /^\s*(\d+)\+(\d{3}(?:[.,]\d*)?)\s*$/.exec(value) ?? [];
      return value.trim() ? 1000 * kilometres + parseNumber(rest) : null;
    },
    options,
  );

export const when = (name) =>
  labelled(
    name,
    input({ type: "datetime-local" }),
    (value) => (value ? new Date(value).toISOString() : null),
    { optional: true },
  );

/** Each option is a value and its words. */
export const choice = (name, options, value) =>
  labelled(
    name,
    h(
      "select",
      null,
      options.map(([key, words]) => h("option", { value: key }, words)),
    ),
    asTyped,
    { value, optional: true },
  );

export const optionsOf = (section, keys) => keys.map((key) => [key, t(`${section}.${key}`)]);

export function toggle(name, checked = false, label = t(`field.${name}`)) {
  const box = h("input", { type: "checkbox", name, checked });
  box.read = () => box.checked;
  return h("label", { class: "toggle" }, box, label);
}

export function file(name, accept, options) {
  const chooser = h("input", { type: "file", accept });
  return labelled(name, chooser, () => chooser.files[0], options);
}

export function files(name) {
  const chooser = h("input", { type: "file", multiple: true });
  return labelled(name, chooser, () => [...chooser.files]);
}

const SUGGESTED = 20;
let lists = 0;

/** `found` gives the things, each with a name and a code, that suit what is typed so far. */
function suggesting(name, options, found) {
  const names = h("datalist", { id: `names-${(lists += 1)}` });
  const suggest = ({ target }) =>
    fill(
      names,
      found(target.value).map((each) => h("option", { value: each.name }, each.code)),
    );
  const field = input({ list: names.id, oninput: suggest, onfocus: suggest });
  const label = labelled(name, field, asTyped, options);
  label.append(names);
  return label;
}

export const pointName = (name, options) =>
  suggesting(name, options, (typed) => search(typed, SUGGESTED).first);

export const lineName = (name, options) =>
  suggesting(name, options, (typed) =>
    sketch.lines.filter((line) => bare(line.name).includes(bare(typed))).slice(0, SUGGESTED),
  );
