// The operator's panel: polling, choosing routes, and the instructor's list.
import { display } from "./display.js";
import { viewport } from "./viewport.js";

const POLL_MS = 250;
const PATIENCE_MS = 1500;
const LOG_LINES = 100;

const byId = (id) => document.getElementById(id);
const board = byId("board");
const svg = board.querySelector("svg");
const routes = JSON.parse(board.dataset.routes);
const view = viewport(svg);
const paint = display(svg);
const quote = (name) => (/^[\p{L}\p{N}][^\s]*$/u.test(name) ? name : `"${name.replace(/["\\]/g, "\\$&")}"`);
let start = null;

async function send(values) {
  await htmx.ajax("POST", "/panel/command", { source: byId("log"), target: "#log", swap: "afterbegin", values });
  byId("log").children[LOG_LINES]?.remove();
}

// The routes that can follow one another from a signal, nearest first.
function reachable(signal, kind) {
  const found = [];
  const starts = new Set([signal]);
  for (const from of starts) {
    for (const route of routes.filter((each) => each.start === from && each.kind === kind)) {
      found.push(route);
      if (route.endSignal) starts.add(route.endSignal);
    }
  }
  return found;
}

function leadsTo(route, { kind, name }) {
  return kind === "Section" ? route.end === name : kind === "Signal" && route.endSignal === name;
}

function select(object) {
  start = null;
  if (object?.dataset.kind === "Signal") {
    const name = object.dataset.name;
    const mode = document.querySelector("[name=mode]:checked").value;
    const own = routes.filter((route) => route.start === name);
    const kind = own.some((route) => route.kind === mode) ? mode : own[0]?.kind;
    if (kind) start = { name, kind, routes: reachable(name, kind) };
  }
  for (const each of svg.querySelectorAll("[data-kind]")) {
    each.classList.toggle("selected", each === object);
    each.classList.toggle("end", Boolean(start?.routes.some((route) => leadsTo(route, each.dataset))));
  }
  if (object) {
    const { kind, name } = object.dataset;
    htmx.ajax("GET", `/panel/object?${new URLSearchParams({ kind, name })}`, { source: byId("menu"), target: "#menu" });
  }
}

function press(object) {
  const route = object && start?.routes.find((each) => leadsTo(each, object.dataset));
  if (!route) return select(object);
  send({ command: `${start.kind === "train" ? "route" : "shunt"} ${quote(start.name)} ${quote(route.end)}` });
  select(null);
}

function listed(text, buttons = {}) {
  const item = document.createElement("li");
  item.append(text);
  for (const [label, field] of Object.entries(buttons)) {
    const button = document.createElement("button");
    button.textContent = label;
    button.dataset.field = field;
    item.append(" ", button);
  }
  return item;
}

let listedBefore = "";
function showField({ trains, faults, accidents }) {
  const now = JSON.stringify([trains.map((train) => train.name), faults, accidents]);
  if (now === listedBefore) return;
  listedBefore = now;
  const words = byId("standing").dataset;
  byId("standing").replaceChildren(
    ...trains.map(({ name }) =>
      listed(`${words.train} ${name}`, { [words.reverse]: `reverse ${quote(name)}`, [words.remove]: `remove ${quote(name)}` })),
    ...faults.map(({ fault, repair }) => listed(fault, { [words.repair]: repair })),
  );
  byId("accidents").replaceChildren(...accidents.map(({ text }) => listed(text[document.documentElement.lang])));
}

async function poll() {
  const state = await fetch("/panel/state", { signal: AbortSignal.timeout(PATIENCE_MS) })
    .then((response) => response.json())
    .catch(() => ({ fresh: false }));
  setTimeout(poll, POLL_MS);
  board.classList.toggle("stale", !state.fresh);
  paint(state.values, state.field?.trains);
  if (state.fresh) showField(state.field);
}

svg.addEventListener("click", (event) => press(event.target.closest("[data-kind]")));
svg.addEventListener("keydown", (event) => event.key === "Enter" && press(event.target.closest("[data-kind]")));
document.addEventListener("keydown", (event) => event.key === "Escape" && select(null));
document.addEventListener("change", (event) => event.target.name === "mode" && select(svg.querySelector(".selected")));
document.addEventListener("click", (event) => {
  const { command, field } = event.target.dataset;
  if (command) {
    send({ command });
    select(null);
  } else if (field) send({ field });
});
byId("zoom-in").addEventListener("click", () => view.zoom(1 / 1.5));
byId("zoom-out").addEventListener("click", () => view.zoom(1.5));
byId("fit").addEventListener("click", view.fit);
poll();
