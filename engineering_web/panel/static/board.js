// What the live panel and the replay share: the plan, moving about on it, and each object's states in words.
import { display } from "../../static/display.js";
import { viewport } from "../../static/viewport.js";
import { byId, clock, element, fill } from "./dom.js";

export const board = byId("board");
export const svg = board.querySelector("svg");
export const setup = JSON.parse(board.dataset.setup);
export const objects = [...document.querySelectorAll("[data-kind]")];
export const view = viewport(svg);
const paint = display(svg, setup.lights);
const readable = (name) => name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase();
let current = {};

function inWords(kind, attribute, value) {
  const key = `${kind}/${attribute}`;
  const title = setup.states[key] ?? readable(attribute);
  return setup.states[`${key}=${value}`] ?? (value === true ? title : value === false || value === "" ? "" : `${title}: ${value}`);
}

// Fills each `data-states` with its object's states, and shows each `data-when` only while it holds.
export function showStates() {
  for (const holder of document.querySelectorAll("[data-object]")) {
    const { object } = holder.dataset;
    const list = holder.querySelector("[data-states]");
    const states = JSON.parse(list.dataset.states).map((attribute) => [attribute, current[`${object}/${attribute}`] ?? null]);
    const known = states.every(([, value]) => value !== null);
    const texts = known ? states.map((state) => inWords(object.split("/")[0], ...state)) : [setup.words.noData];
    fill(list, texts.filter(Boolean), (text) => element("span", { className: "chip" }, text));
    for (const each of holder.querySelectorAll("[data-when]")) {
      each.hidden = each.dataset.when.split("&").some((condition) => {
        const [, attribute, not, value] = condition.match(/(\w+)(!?)=(.*)/);
        return `${object}/${attribute}` in current && (String(current[`${object}/${attribute}`]) === value) === Boolean(not);
      });
    }
  }
}

// A start leaves every section locked, with no signal that holds a route.
/** The sections that are still locked from the start. */
export const ownerless = (values) => setup.lockable.filter((name) => values[`Section/${name}/Ownerless`]);

export function show(values = {}) {
  current = values;
  paint(current);
  showStates();
}

export function orderItem({ at, person, title, text, verdict, accepted, side = "" }) {
  return element("li", { className: `${accepted ? "accepted" : "refused"} ${side.toLowerCase()}` },
    element("time", {}, clock(at)), " ", element("b", { className: "person" }, person ?? ""), " ",
    title ? `${title}: ` : "", element("code", {}, text), " ", element("span", {}, verdict));
}

export function onFind(found) {
  byId("find").addEventListener("change", (event) => {
    const wanted = event.target.value.trim();
    const object = objects.find(({ dataset }) => dataset.name === wanted)
      ?? objects.find(({ dataset }) => dataset.name.toLowerCase() === wanted.toLowerCase());
    if (!object) return;
    if (svg.contains(object)) view.show(object);
    else object.scrollIntoView({ block: "nearest" });
    found(object);
  });
}

byId("zoom-in").addEventListener("click", () => view.zoom(1 / 1.5));
byId("zoom-out").addEventListener("click", () => view.zoom(1.5));
byId("fit").addEventListener("click", view.fit);
window.addEventListener("beforeprint", () => { byId("printed").textContent = new Date().toLocaleString(document.documentElement.lang); });
