// Sound and vibration, so that the eyes can stay on the pole's bubble.

import { follow } from "./live.js";
import { preference } from "./preferences.js";

// Tones in hertz, and a pattern in milliseconds.
const SIGNALS = {
  stored: [[880, 1320], [120]],
  refused: [
    [330, 220],
    [300, 100, 300],
  ],
  due: [[660], [60]],
  lost: [
    [440, 440, 440],
    [100, 80, 100, 80, 100],
  ],
};
let audio;

function signal(name) {
  if (preference("sound") !== "on" || !audio) return;
  const [tones, pattern] = SIGNALS[name];
  navigator.vibrate?.(pattern);
  tones.forEach((hertz, at) => {
    const tone = new OscillatorNode(audio, { frequency: hertz, type: "triangle" });
    tone.connect(audio.destination);
    tone.start(audio.currentTime + 0.18 * at);
    tone.stop(audio.currentTime + 0.18 * at + 0.14);
  });
}

/** A rover's fix, or its link; or what a base or a logger needs. A change of role is no loss. */
function isLoss(before, now) {
  if (before?.level !== "good" || (now && now.role !== before.role)) return false;
  return before.role === "rover" ? now?.level !== "good" : now?.level === "bad";
}

export function giveFeedback() {
  // A browser allows both only once it has been touched.
  addEventListener("click", () => (audio ??= new AudioContext()).resume());
  let before = null;
  follow(document.body, (status) => {
    const [stay, walk] = [status && `${status.stays} ${status.stay?.state}`, status?.stay?.walk];
    const now = status && { stay, walk, role: status.role, level: status.condition.level };
    if (before && now && before.stay !== stay && /stored|refused|taken|failed/.test(stay)) {
      signal(status.stay.state === "stored" ? "stored" : "refused");
    } else if (walk?.stored > before?.walk?.stored) {
      signal("stored");
    } else if (walk?.to_go === 0 && before?.walk?.to_go > 0) {
      signal("due");
    } else if (isLoss(before, now) && !document.hidden) signal("lost");
    before = now;
  });
}
