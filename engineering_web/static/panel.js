// The operator's panel: polling, choosing objects and routes, and sending commands.
import { display } from "./display.js";
import { instructor } from "./instructor.js";
import { choices } from "./routes.js";
import { viewport } from "./viewport.js";

const POLL_MS = 200;
const PATIENCE_MS = 1500;

const byId = (id) => document.getElementById(id);
const objectOf = (event) => event.target.closest("[data-kind]");
const board = byId("board");
const svg = board.querySelector("svg");
const objects = [...svg.querySelectorAll("[data-kind]")];
const setup = JSON.parse(board.dataset.setup);
const view = viewport(svg);
const paint = display(svg, setup.lights);
const paintField = byId("instructor") && instructor(svg, byId("standing"), byId("accidents"));
let selected = null;
let routeTo = null;
let sending = Promise.resolve();
let lapse = 0;

// Commands go one after another, in the order given: htmx would drop one that overtakes another.
function send(values) {
  sending = sending.then(async () => {
    const log = byId("log");
    const newest = log.firstElementChild;
    await htmx.ajax("POST", "/panel/command", { source: log, target: log, swap: "afterbegin", values }).catch(() => {});
    byId("unsent").hidden = log.firstElementChild !== newest;
    log.children[setup.recent]?.remove();
    if (values.field?.startsWith("train ") && selected) loadMenu();
    if (values.command) {
      clearTimeout(lapse);
      lapse = setTimeout(dismiss, setup.confirmSeconds * 1000);
    }
  });
}

function dismiss() {
  byId("confirmation").replaceChildren();
}

function showMenuState() {
  for (const each of byId("menu").querySelectorAll("[data-when]")) {
    const [name, value] = each.dataset.when.split("=");
    each.hidden = selected?.dataset[name] !== value;
  }
}

function menuPath() {
  const { kind, name } = selected.dataset;
  return `/panel/object?${new URLSearchParams({ kind, name })}`;
}

function loadMenu() {
  const menu = byId("menu");
  htmx.ajax("GET", menuPath(), { source: menu, target: menu }).catch(() => {});
}

function preview(tracks = []) {
  for (const each of svg.querySelectorAll(".preview")) each.classList.remove("preview");
  for (const track of tracks) svg.querySelector(`[data-track="${track}"]`).previousElementSibling.classList.add("preview");
}

function select(object, startsRoute = true) {
  selected = object;
  const mode = document.querySelector("[name=mode]:checked").value;
  routeTo = startsRoute && object?.dataset.kind === "Signal" ? choices(setup.routes, object.dataset.name, mode) : null;
  for (const each of objects) {
    each.classList.toggle("selected", each === object);
    each.classList.toggle("end", Boolean(routeTo?.(each)));
  }
  byId("first-step").hidden = Boolean(svg.querySelector(".end"));
  byId("second-step").hidden = !byId("first-step").hidden;
  preview();
  // No button of the object before may outlive its selection.
  byId("menu").replaceChildren();
  byId("tricks")?.replaceChildren();
  if (object) loadMenu();
}

function press(object) {
  const route = object && routeTo?.(object);
  if (route) send({ command: route.command });
  select(route ? null : object);
}

async function poll() {
  const state = await fetch("/panel/state", { signal: AbortSignal.timeout(PATIENCE_MS) })
    .then((response) => response.json())
    .catch(() => ({ run: setup.run, fresh: false }));
  if (state.run !== setup.run) return location.reload();
  setTimeout(poll, POLL_MS);
  board.classList.toggle("stale", !state.fresh);
  if (!state.fresh) dismiss();
  byId("supply").hidden = state.values?.["Supply/main/On"] !== false;
  paint(state.values);
  paintField?.(state.field);
  showMenuState();
}

for (const object of objects) object.setAttribute("tabindex", 0);
svg.addEventListener("click", (event) => press(objectOf(event)));
svg.addEventListener("keydown", (event) => event.key === "Enter" && press(objectOf(event)));
svg.addEventListener("contextmenu", (event) => {
  event.preventDefault();
  select(objectOf(event), false);
});
for (const type of ["pointerover", "focusin"]) {
  document.addEventListener(type, (event) => {
    const listed = event.target.closest("[data-tracks]");
    preview(listed ? JSON.parse(listed.dataset.tracks) : objectOf(event) ? routeTo?.(objectOf(event))?.tracks : []);
  });
}
document.addEventListener("keydown", (event) => event.key === "Escape" && select(null));
document.addEventListener("change", (event) => event.target.name === "mode" && select(selected));
// A menu that was still on its way when the selection changed is not shown.
byId("menu").addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!selected || detail.requestConfig.path !== menuPath()) detail.shouldSwap = false;
});
document.addEventListener("htmx:afterSwap", showMenuState);
document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  // The second half of a double click is no decision: it must not repeat a responsible step or confirm one.
  if (!button || (event.detail > 1 && button.dataset.command)) return;
  const { command, field } = button.dataset;
  if (command || field) {
    send(command ? { command } : { field });
    if (routeTo) select(selected, false);
  }
  if (button.closest("#confirmation")) dismiss();
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  send(Object.fromEntries(new FormData(event.target)));
  event.target.querySelector("input").select();
});
byId("find").addEventListener("change", (event) => {
  const wanted = event.target.value.trim();
  const found = objects.find(({ dataset }) => dataset.name === wanted)
    ?? objects.find(({ dataset }) => dataset.name.toLowerCase() === wanted.toLowerCase());
  if (!found) return;
  view.show(found);
  if (!routeTo?.(found)) select(found);
});
byId("zoom-in").addEventListener("click", () => view.zoom(1 / 1.5));
byId("zoom-out").addEventListener("click", () => view.zoom(1.5));
byId("fit").addEventListener("click", view.fit);
poll();
