// Puts the page's timers on the unit's virtual clock. It runs before the page's own scripts.
//
// The page takes a status for stale when it comes late, and on a busy machine a real browser is
// always late. Here the page's time moves only when a status or the test tells it the unit's time.
(() => {
  const { setTimeout: reallyLater, fetch: reallyFetch, EventSource: RealEventSource } = window;
  const realSleep = (milliseconds) => new Promise((wake) => reallyLater(wake, milliseconds));
  const timers = new Map();
  const requests = new Set();
  let now = 0;
  let lastTimer = 0;
  let origin, stream;

  performance.now = () => now;
  window.clearTimeout = (timer) => timers.delete(timer);
  window.setTimeout = (call, delay = 0) => {
    timers.set(++lastTimer, { call, due: now + delay });
    return lastTimer;
  };

  function advanceTo(unitSeconds) {
    origin ??= unitSeconds;
    const target = 1000 * (unitSeconds - origin);
    for (;;) {
      const [first] = [...timers].sort(([, one], [, other]) => one.due - other.due);
      if (!first || first[1].due > target) break;
      timers.delete(first[0]);
      now = Math.max(now, first[1].due);
      try {
        first[1].call();
      } catch (error) {
        reportError(error);
      }
    }
    now = Math.max(now, target);
  }

  window.fetch = (...given) => {
    const reply = reallyFetch(...given);
    const ended = Promise.allSettled([reply]).then(() => requests.delete(ended));
    requests.add(ended);
    return reply;
  };

  window.EventSource = class extends RealEventSource {
    lastSent = -Infinity;

    constructor(url) {
      super(url);
      stream = this;
      this.addEventListener("message", ({ data }) => {
        this.lastSent = JSON.parse(data).sent;
        advanceTo(this.lastSent);
      });
    }
  };

  /** Waits, however long it takes, for the statuses sent up to `sentBy`; then moves the clock. */
  window.catchUpWithUnit = async ({ unitSeconds, sentBy }) => {
    const isBehind = () => stream && stream.readyState !== stream.CLOSED && stream.lastSent < sentBy;
    while (sentBy !== null && isBehind()) await realSleep(2);
    advanceTo(unitSeconds);
    // Only saves the test some rounds. It cannot insist, since an answer may need time to pass.
    await Promise.race([Promise.all(requests), realSleep(100)]);
  };
})();
