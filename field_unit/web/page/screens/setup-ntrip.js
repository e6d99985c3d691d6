import { post } from "../core/api.js";
import { fill, h, hint, row, stack } from "../core/dom.js";
import { length } from "../core/format.js";
import { t } from "../core/strings.js";
import { choice, number, optionsOf, secret, text, toggle } from "../parts/fields.js";
import { action, form, values } from "../parts/form.js";

export function casterForm(name, profile, save) {
  const optional = (key) => ({ value: profile[key], optional: true });
  const address = stack(
    row(text("host", { value: profile.host }), number("port", { value: profile.port })),
    toggle("tls", profile.tls),
  );
  const mount = text("mount", optional("mount"));
  const list = stack();
  const offer = (found) => {
    const onclick = () => [(mount.control.value = found.name), fill(list)];
    const about = [
      found.service && t(`technique.${found.service}`),
      found.format,
      found.distance != null && length(found.distance),
    ];
    return h(
      "button",
      { type: "button", onclick },
      found.name,
      h("small", null, about.filter(Boolean).join(" · ")),
    );
  };
  const fetchMounts = async () => {
    const mounts = await post("mounts", values(address));
    fill(list, mounts.length ? mounts.map(offer) : hint(t("setup.no_mounts")));
  };
  const submit = ({ profile_name: typedName, technique, ...typed }) =>
    save("ntrip", { name: name ?? typedName, technique: technique || null, ...typed });
  const techniques = [["", t("setup.as_shown")], ...optionsOf("technique", ["imax", "vrs"])];
  return form(
    { label: t("common.save"), submit, kind: "" },
    !name && text("profile_name"),
    address,
    action(t("setup.list_mounts"), fetchMounts),
    list,
    mount,
    row(text("user", optional("user")), secret("password")),
    choice("technique", techniques, profile.technique),
  );
}
