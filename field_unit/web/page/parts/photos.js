// A point's photographs: taking them, and looking at them.

import { Problem, inJob, post } from "../core/api.js";
import { fill, h, hint, stack } from "../core/dom.js";
import { t } from "../core/strings.js";
import { action, attempt, complaintBox } from "./form.js";

const MAX_MEGABYTES = 10;

async function send(name, files) {
  const path = inJob("point/photo");
  // The unit would refuse it too, but a browser hears that only once it has sent it all.
  const large = files.find((file) => file.size > MAX_MEGABYTES * 1e6);
  if (large) throw new Problem(t("photos.too_large", { file: large.name, most: MAX_MEGABYTES }));
  for (const file of files) await post(path, file, { name, file: file.name.slice(-100) });
}

function chooserButton(name, label, attributes) {
  const [complaint, outcome] = [complaintBox(), stack()];
  const chooser = h("input", { type: "file", accept: "image/*", hidden: true, ...attributes });
  const button = h("button", { type: "button", onclick: () => chooser.click() }, label);
  chooser.addEventListener("change", () => {
    const files = [...chooser.files];
    if (!files.length) return;
    attempt(button, complaint, async () => {
      fill(outcome, hint(t("photos.sending")));
      try {
        await send(name, files);
      } finally {
        chooser.value = "";
        fill(outcome);
      }
      fill(outcome, hint(t("photos.kept", { name })));
    });
  });
  return stack(complaint, outcome, button, chooser);
}

/** Opens the camera, and keeps the photograph with the point. */
export const photoButton = (name) =>
  chooserButton(name, t("photos.take"), { capture: "environment" });

export const galleryButton = (name) => chooserButton(name, t("photos.choose"), { multiple: true });

function thumbnail(name, { digest }, at) {
  const address = `/api/${inJob("point/photo")}?${new URLSearchParams({ name, digest })}`;
  const alt = t("photos.number", { number: at + 1 });
  const picture = h("img", { src: `${address}&small=true`, alt, loading: "lazy" });
  picture.addEventListener("error", () => picture.replaceWith(alt)); // few browsers show HEIC
  return stack(
    h("a", { href: address, target: "_blank" }, picture),
    action(t("photos.remove"), () => post(inJob("point/photo/remove"), { name, digest })),
  );
}

export const thumbnails = ({ name, photos }) =>
  photos.length > 0 &&
  h(
    "div",
    { class: "photos" },
    photos.map((photo, at) => thumbnail(name, photo, at)),
  );
