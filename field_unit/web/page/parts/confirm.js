// A second tap, before anything that stops a base or a session.

import { Problem } from "../core/api.js";
import { h, row, stack } from "../core/dom.js";
import { status } from "../core/live.js";
import { t } from "../core/strings.js";

/** Backing out is a refusal with no words, so that a form keeps what was typed. */
export function confirmed(question, yes) {
  // The second half of a double tap may land on a button, and is no answer.
  const closing = (answer) => (event) => event.detail < 2 && dialog.close(answer);
  const button = (label, answer, attributes) =>
    h("button", { type: "button", onclick: closing(answer), ...attributes }, label);
  const dialog = h(
    "dialog",
    { role: "alertdialog" },
    stack(
      h("p", null, question),
      row(
        button(t("common.cancel"), "", { autofocus: true }),
        button(yes, "yes", { class: "danger" }),
      ),
    ),
  );
  document.querySelector("main").append(dialog);
  dialog.showModal();
  return new Promise((resolve, reject) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      if (dialog.returnValue) resolve();
      else reject(new Problem(""));
    }),
  );
}

/** Asks only if the unit is a base. */
export async function mayStopBase(question = t("confirm.stop_base"), yes = t("confirm.stop")) {
  if (!status) throw new Problem(t("common.unreachable"));
  if (status.base) await confirmed(question, yes);
}

export const mayRestart = () => mayStopBase(t("confirm.restart"), t("confirm.go_on"));
