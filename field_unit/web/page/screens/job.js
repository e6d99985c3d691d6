import { screen } from "../core/dom.js";
import { menu } from "../parts/menus.js";

export default function job() {
  return screen(null, menu("job"), menu("tools"), menu("office"));
}
