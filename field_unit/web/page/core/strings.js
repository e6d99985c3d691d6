import { preference } from "./preferences.js";

export const basics = {};

export async function loadBasics() {
  const reply = await fetch(`/api/basics?lang=${preference("language")}`);
  if (!reply.ok) throw new Error(reply.statusText);
  Object.assign(basics, await reply.json());
}

/** A key is a section and a name. With a `fallback`, a missing one is no fault. */
export function t(key, values = {}, fallback = undefined) {
  const [section, name] = key.split(/\.(.*)/);
  const text = basics.strings[section]?.[name] ?? fallback;
  if (text === undefined) console.error(`No string ${key}`);
  return (text ?? key).replace(/\{(\w+)\}/g, (_, value) => values[value]);
}

/** A rule from the user's own book goes by its id. */
export const ruleName = (id) => t(`rule.${id}`, {}, id);
