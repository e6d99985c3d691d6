import { fill, h } from "./core/dom.js";
import { giveFeedback } from "./core/feedback.js";
import { keepJob } from "./core/job.js";
import { connect } from "./core/live.js";
import { preference } from "./core/preferences.js";
import { loadBasics } from "./core/strings.js";
import { statusBar } from "./parts/bar.js";
import { demoPanel } from "./parts/demo.js";
import { tabs } from "./parts/tabs.js";

const NAMES = [
  "map",
  "pick",
  "pole",
  "stakeout",
  "points",
  "point",
  "lines",
  "line",
  "job",
  "unit",
  "jobs",
  "import",
  "export",
  "codes",
  "static",
  "session",
  "processing",
  "rejudge",
  "setup",
  "base",
  "rebase",
  "sky",
  "compute",
  "hidden",
  "inverse",
  "area",
  "frontage",
  "calibration",
  "known",
];
const [header, main, footer] = ["header", "main", "footer"].map((tag) =>
  document.querySelector(tag),
);
const nav = h("nav");

document.documentElement.lang = preference("language");
document.documentElement.dataset.theme = preference("theme");

// All at once, so that no screen is missing when the link is poor.
const [modules] = await Promise.all([
  Promise.all(NAMES.map((name) => import(`./screens/${name}.js`))),
  loadBasics(),
]).catch((error) => {
  setTimeout(() => location.reload(), 2000);
  throw error;
});

function show() {
  const [wanted, query] = location.hash.slice(1).split("?");
  const at = Math.max(NAMES.indexOf(wanted), 0);
  fill(main, modules[at].default(Object.fromEntries(new URLSearchParams(query))));
  fill(nav, tabs(NAMES[at]));
  main.scrollTo(0, 0);
}

keepJob();
giveFeedback();
fill(header, statusBar());
fill(footer, demoPanel(), nav);
addEventListener("hashchange", show);
show();
connect();
