// A failing case on the plan, frame by frame.
import { display } from "../display.js";
import { board } from "./board.js";

const FRAME_MS = 800;
const main = document.querySelector(".playback");
const { lights, frames } = JSON.parse(main.dataset.setup);
const show = display(board(), lights);
const slider = main.querySelector("[type=range]");
const play = main.querySelector("#play");
const items = [...main.querySelectorAll(".frames li")];
let timer = null;

function go(wanted) {
  slider.value = wanted;
  const at = slider.valueAsNumber;
  show(Object.assign({}, ...frames.slice(0, at + 1)));
  items.forEach((item, index) => item.setAttribute("aria-current", index === at ? "step" : "false"));
  items[at].scrollIntoView({ block: "nearest" });
  slider.setAttribute("aria-valuetext", items[at].textContent);
  main.querySelector(".controls output").value = `${at} / ${slider.max}`;
  if (at === frames.length - 1) playing(false);
}

function playing(on) {
  clearInterval(timer);
  play.setAttribute("aria-pressed", on);
  if (on) timer = setInterval(() => go(slider.valueAsNumber + 1), FRAME_MS);
}

function jump(at) {
  playing(false);
  go(at);
}

play.addEventListener("click", () => {
  if (slider.value === slider.max) go(0);
  playing(play.getAttribute("aria-pressed") === "false");
});
slider.addEventListener("input", () => jump(slider.valueAsNumber));
for (const button of main.querySelectorAll("[data-move]")) {
  button.addEventListener("click", () => jump(slider.valueAsNumber + Number(button.dataset.move)));
}
items.forEach((item, index) => item.addEventListener("click", () => jump(index)));
main.querySelector("#to-failure").addEventListener("click", () => {
  const at = items.findIndex((item) => item.matches(".failure"));
  jump(at < 0 ? frames.length - 1 : at);
});
go(0);
