// Playing the journal on the plan. Nothing here sends a command or asks for the present.
import { board, onFind, orderItem, show } from "./board.js";
import { byId, clock } from "./dom.js";

const TICK_MS = 100;
const KEY_STEP_MS = { ArrowLeft: -1000, ArrowRight: 1000 };

const { start, end, frames, events } = JSON.parse(board.dataset.film);
const slider = Object.assign(byId("slider"), { min: 0, max: end - start });
const play = byId("play");
const lines = events.map(orderItem);
let now = start;
let taken = 0;
let values = {};
let playing = 0;

function seek(time) {
  const before = taken;
  now = Math.min(end, Math.max(start, Math.round(time)));
  if (taken && frames[taken - 1][0] > now) taken = 0;
  for (; taken < frames.length && frames[taken][0] <= now; taken++) {
    const [, whole, changed] = frames[taken];
    values = Object.assign(whole ? {} : values, changed);
  }
  if (taken !== before) show(values);
  byId("gap").hidden = Object.keys(values).length > 0;
  slider.value = now - start;
  byId("moment").textContent = `${new Date(now).toLocaleDateString(document.documentElement.lang === "ru" ? "ru" : "en-GB")} ${clock(now)}`;
  slider.setAttribute("aria-valuetext", clock(now));
  const last = events.findLastIndex(({ at }) => at <= now);
  if (lines[last] && !lines[last].ariaCurrent) lines[last].scrollIntoView({ block: "nearest" });
  lines.forEach((line, index) => {
    line.classList.toggle("future", index > last);
    line.ariaCurrent = index === last ? "true" : null;
  });
  if (now === end) pause();
}

function pause() {
  clearInterval(playing);
  playing = 0;
  play.textContent = play.dataset.play;
}

function resume() {
  if (now === end) seek(start);
  let last = performance.now();
  playing = setInterval(() => {
    const passed = performance.now() - last;
    last += passed;
    seek(now + passed * byId("speed").value);
  }, TICK_MS);
  play.textContent = play.dataset.pause;
}

function jump(time) {
  pause();
  seek(time);
}

play.addEventListener("click", () => (playing ? pause() : resume()));
slider.addEventListener("input", () => seek(start + slider.valueAsNumber));
slider.addEventListener("keydown", (event) => {
  if (!KEY_STEP_MS[event.key]) return;
  event.preventDefault();
  jump(now + KEY_STEP_MS[event.key]);
});
byId("previous").addEventListener("click", () => jump(frames.findLast(([at]) => at < now)?.[0] ?? start));
byId("next").addEventListener("click", () => jump(frames[taken]?.[0] ?? end));
lines.forEach((line, index) => {
  line.tabIndex = 0;
  line.addEventListener("click", () => jump(events[index].at));
  line.addEventListener("keydown", (event) => event.key === "Enter" && jump(events[index].at));
});
byId("events").append(...lines);
byId("from").textContent = clock(start);
byId("to").textContent = clock(end);
onFind(() => {});
jump(start);
