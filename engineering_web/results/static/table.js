// Choosing a route lights it on the plan.
import { board } from "./board.js";
import { filter } from "./filter.js";

const main = document.querySelector(".routes");
const form = main.querySelector(".filters");
const list = main.querySelector(".rows");
const detail = main.querySelector(".detail");
const svg = board();
const paths = new Map(Object.entries(JSON.parse(main.dataset.paths)));
const rows = new Map([...list.querySelectorAll("tbody tr")].map((row) => [row.dataset.route, row]));
const rails = [...svg.querySelectorAll(".rail")];
const start = form.elements.start;
const refilter = filter(form, [...rows.values()], (row) => !start.value || row.dataset.start === start.value);
let chosen = null;

function light(name, look) {
  const tracks = new Set(paths.get(name));
  for (const rail of rails) rail.classList.toggle(look, tracks.has(Number(rail.dataset.track)));
}

function mark(marks = {}, positions = {}) {
  const own = (object, name) => (object && Object.hasOwn(object, name) ? object[name] : null);
  const set = (element, name, value) => (value ? element.setAttribute(name, value) : element.removeAttribute(name));
  for (const object of svg.querySelectorAll("[data-kind]")) {
    const { kind, name } = object.dataset;
    set(object, "data-mark", own(marks[kind], name));
    if (kind === "Point") set(object, "data-position", own(positions, name));
  }
  const conflicts = new Set([...detail.querySelectorAll("[data-route]")].map((button) => button.dataset.route));
  for (const [name, row] of rows) row.classList.toggle("conflict", conflicts.has(name));
}

async function choose(row) {
  if (!row) return;
  chosen?.removeAttribute("aria-current");
  chosen = row;
  row.setAttribute("aria-current", "true");
  row.scrollIntoView({ block: "nearest" });
  const name = row.dataset.route;
  light(name, "path");
  light(null, "rival");
  const address = new URL(location);
  address.searchParams.set("route", name);
  history.replaceState(null, "", address);
  const response = await fetch(`${main.dataset.detail}&${new URLSearchParams({ route: name })}`).catch(() => null);
  const html = response?.ok ? await response.text() : null;
  if (chosen !== row) return;
  if (html === null) {
    detail.textContent = detail.dataset.failed;
    mark();
    return;
  }
  detail.innerHTML = html;
  const { marks, positions } = detail.firstElementChild.dataset;
  mark(JSON.parse(marks), JSON.parse(positions));
  if (form.elements.only.value === "conflict") refilter();
}

list.addEventListener("click", ({ target }) => choose(target.closest("tbody tr")));
list.addEventListener("keydown", (event) => {
  const shown = [...rows.values()].filter((row) => !row.hidden);
  const at = shown.indexOf(chosen);
  const next = { ArrowDown: at + 1, ArrowUp: Math.max(at - 1, 0), Home: 0, End: shown.length - 1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  choose(shown[next]);
});
detail.addEventListener("click", ({ target }) => choose(rows.get(target.closest("[data-route]")?.dataset.route)));
for (const type of ["pointerover", "focusin"]) {
  main.addEventListener(type, ({ target }) => light(target.closest(".conflicts [data-route], tr.conflict")?.dataset.route, "rival"));
}
svg.addEventListener("click", ({ target }) => {
  const { kind, name } = target.closest("[data-kind]")?.dataset ?? {};
  if (!kind) return;
  start.value = kind === "Signal" ? name : "";
  form.elements.search.value = kind === "Signal" ? "" : name;
  refilter();
});
choose(rows.get(new URLSearchParams(location.search).get("route")));
