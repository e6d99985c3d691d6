// What belongs to this phone, and not to the unit.

const usual = {
  language: navigator.language.startsWith("tr") ? "tr" : "en",
  theme: matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light",
  angles: "grads",
  sound: "on",
  heading: "north",
  order: "nearest",
};

export const preference = (name) => localStorage.getItem(name) ?? usual[name];
export const prefer = (name, value) => localStorage.setItem(name, value);
