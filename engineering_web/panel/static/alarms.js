// The list of alarms, and the sound that goes on until each is acknowledged.
import { byId, clock, element, fill } from "./dom.js";
import { post } from "./link.js";

const GRAVE = 900;
const REPEAT_MS = 1500;

const list = byId("alarms");
const button = byId("acknowledge");
const audio = new AudioContext();
// What this browser has silenced; only staff's acknowledgement reaches the others.
const silenced = new Set();
let loud = [];

function tone(hertz, after) {
  const at = audio.currentTime + after;
  const source = new OscillatorNode(audio, { frequency: hertz, type: "triangle" });
  const volume = new GainNode(audio, { gain: 0 });
  volume.gain.setTargetAtTime(0.3, at, 0.01);
  volume.gain.setTargetAtTime(0, at + 0.17, 0.01);
  source.connect(volume).connect(audio.destination);
  source.start(at);
  source.stop(at + 0.25);
}

function sound() {
  if (!loud.length || audio.state !== "running") return;
  const tones = loud.some(({ severity }) => severity >= GRAVE) ? [988, 740, 988, 740] : [660, 660];
  tones.forEach((hertz, index) => tone(hertz, index * 0.22));
}

export function showAlarms(alarms) {
  loud = alarms.filter(({ key, acknowledgedBy }) => !acknowledgedBy && !silenced.has(key));
  const rows = alarms.map((alarm) => ({ ...alarm, loud: loud.includes(alarm) }));
  fill(list, rows, ({ since, text, severity, acknowledgedBy, loud, ended }) =>
    element("li", { className: `${loud ? "loud" : "quiet"} ${ended ? "ended" : ""}` },
      element("b", {}, severity >= GRAVE ? "!!" : "!"), " ", element("time", {}, clock(since)), " ", text, " ",
      element("small", {}, ended ? list.dataset.ended : acknowledgedBy ? `✓ ${acknowledgedBy}` : "")));
  button.disabled = !loud.length;
  // A browser keeps a page silent until it has been clicked.
  byId("muted").hidden = audio.state === "running";
}

button.addEventListener("click", () => {
  const keys = loud.map(({ key }) => key);
  for (const key of keys) silenced.add(key);
  loud = [];
  if ("shared" in button.dataset) post("acknowledge", keys.map((key) => ["key", key])).catch(() => {});
});
for (const type of ["click", "keydown"]) document.addEventListener(type, () => audio.resume());
setInterval(sound, REPEAT_MS);
