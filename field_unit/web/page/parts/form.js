import { Problem } from "../core/api.js";
import { fill, h, notice, stack } from "../core/dom.js";

/** Runs the work with its control disabled, and shows a refusal beside it. */
export async function attempt(control, complaint, work) {
  control.disabled = true;
  complaint.textContent = "";
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    complaint.textContent = error.message;
    complaint.scrollIntoView({ block: "nearest" });
  } finally {
    control.disabled = false;
  }
}

export const complaintBox = () => h("p", { class: "notice bad", role: "alert" });

export function action(label, work, kind = "") {
  const complaint = complaintBox();
  const button = h("button", { type: "button", class: kind }, label);
  button.addEventListener("click", () => attempt(button, complaint, work));
  return stack(complaint, button);
}

/** For controls that share one place for their refusals. `attempt` makes a listener of some work. */
export function attempts() {
  const complaint = complaintBox();
  const listener = (work) => (event) => attempt({}, complaint, () => work(event));
  return { complaint, attempt: listener };
}

/** What the visible fields hold, by their names. */
export function values(element) {
  const shown = [...element.querySelectorAll("[name]")].filter((each) => !each.closest("[hidden]"));
  return Object.fromEntries(shown.map((field) => [field.name, field.read()]));
}

/** Shown only while the form's field of that name has one of these values. */
export function onlyIf(name, wanted, ...children) {
  return Object.assign(stack(children), { condition: { name, wanted: [wanted].flat() } });
}

/**
 * What `submit` returns is shown beneath, until a field changes.
 * With a `draft` name, what was typed outlasts a reload, until it has been submitted.
 */
export function form({ label, submit, draft, kind = "primary" }, ...fields) {
  const complaint = complaintBox();
  const result = stack();
  const button = h("button", { class: kind }, label);
  const element = h("form", { class: "stack", novalidate: true }, fields, complaint, button);
  const typed = () =>
    [...element.elements].filter(
      (field) => field.name && !["password", "file"].includes(field.type),
    );
  const key = (field) => (field.type === "checkbox" ? "checked" : "value");
  const reveal = () => {
    for (const part of element.querySelectorAll(".stack")) {
      const field = part.condition && element.elements.namedItem(part.condition.name);
      if (field) part.hidden = !part.condition.wanted.includes(field[key(field)]);
    }
  };
  const kept = JSON.parse((draft && sessionStorage.getItem(draft)) || "{}");
  for (const field of typed()) field[key(field)] = kept[field.name] ?? field[key(field)];
  reveal();
  element.addEventListener("input", () => {
    reveal();
    fill(result);
    const now = Object.fromEntries(typed().map((field) => [field.name, field[key(field)]]));
    if (draft) sessionStorage.setItem(draft, JSON.stringify(now));
  });
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(button, complaint, async () => {
      fill(result, await submit(values(element)));
      if (draft) sessionStorage.removeItem(draft);
      if (result.firstChild) result.scrollIntoView({ block: "nearest" });
    });
  });
  return stack(element, result);
}

/** Filled once the unit has answered. */
export function loading(load) {
  const element = stack();
  (async () => fill(element, await load()))().catch((error) => {
    if (!(error instanceof Problem)) throw error;
    fill(element, notice(error.message, "bad"));
  });
  return element;
}

export const warnings = (texts) => (texts ?? []).map((text) => notice(text));
