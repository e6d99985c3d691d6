// The unit's pushed status. It is null from the moment that it may be out of date.

import { fill, stack } from "./dom.js";
import { preference } from "./preferences.js";

const PATIENCE_MS = 2000;

export let status = null;
const listeners = new Set();
let source, watchdog, leastDelay;

export function publish(next) {
  status = next;
  for (const listener of [...listeners]) {
    const isGone = listener.wasShown && !listener.element.isConnected;
    listener.wasShown ||= listener.element.isConnected;
    if (isGone) listeners.delete(listener);
    else listener.onStatus(next);
  }
}

/** Calls back with every status, for as long as the element is on the page. */
export function follow(element, onStatus) {
  const listener = { element, onStatus };
  listeners.add(listener);
  setTimeout(() => (listener.wasShown = true), PATIENCE_MS);
  onStatus(status);
  return element;
}

/** Drawn again only when what it shows has changed, so that no button vanishes under a thumb. */
export function live(select, draw, element = stack()) {
  let shown;
  return follow(element, (next) => {
    const value = (next && select(next)) ?? null;
    if (JSON.stringify(value) !== shown) {
      shown = JSON.stringify(value);
      fill(element, draw(value));
    }
  });
}

export function connect() {
  source?.close();
  leastDelay = Infinity;
  source = new EventSource(`/api/events?lang=${preference("language")}`);
  source.onmessage = ({ data }) => {
    const next = JSON.parse(data);
    const delay = performance.now() - 1000 * next.sent;
    leastDelay = Math.min(leastDelay, delay);
    if (delay - leastDelay > PATIENCE_MS) return lose();
    expectMore();
    publish(next);
  };
  source.onerror = () => {
    source.close();
    publish(null);
    expectMore(PATIENCE_MS / 4);
    fetch("/api/status").then(
      (reply) => reply.status === 401 && location.assign("/"),
      () => {},
    );
  };
  expectMore();
}

function expectMore(milliseconds = PATIENCE_MS) {
  clearTimeout(watchdog);
  watchdog = setTimeout(lose, milliseconds);
}

function lose() {
  publish(null);
  connect();
}

// A locked phone stops its timers, and would wake up showing the past.
document.addEventListener("visibilitychange", () => (document.hidden ? publish(null) : lose()));
addEventListener("offline", () => publish(null));
