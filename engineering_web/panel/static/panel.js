// The operator's panel: choosing objects and routes, and sending commands.
import { showAlarms } from "./alarms.js";
import { board, ownerless, objects, onFind, orderItem, setup, show, showStates, svg, view } from "./board.js";
import { desk, frameOwn, showCommanders, showQueue } from "./desk.js";
import { byId } from "./dom.js";
import { instructor } from "./instructor.js";
import { follow, post } from "./link.js";
import { askToConfirm, watchConfirmation } from "./responsible.js";
import { choices } from "./routes.js";

const objectOf = (event) => event.target.closest("[data-kind]");
const paintField = instructor(svg, byId("standing"), byId("accidents"));
const commanding = Boolean(byId("first-step"));
let selected = null;
let routeTo = null;
let sending = Promise.resolve();
let logged = 0;
let alarms = [];
let lostAt = null;

// Commands go one after another, in the order given.
function send(path, values) {
  sending = sending.then(async () => {
    const asked = performance.now();
    const answer = await post(path, { post: desk, ...values }).catch(() => null);
    byId("unsent").hidden = Boolean(answer);
    if (answer?.effect) askToConfirm(answer, asked, (confirms) => send("command", { command: "confirm", confirms }));
    if (values.field?.startsWith("train ") && selected) loadMenu();
  });
}

const asRoute = (command) => (byId("queueing")?.checked ? `queue ${command}` : command);

function menuPath() {
  const { kind, name } = selected.dataset;
  return `${byId("link").dataset.base}/object?${new URLSearchParams({ kind, name, ...Object.fromEntries(new URLSearchParams(location.search)), post: desk })}`;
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
  const starts = commanding && startsRoute && object?.dataset.kind === "Signal";
  routeTo = starts ? choices(setup.routes, object.dataset.name, document.querySelector("[name=mode]:checked").value) : null;
  for (const each of objects) {
    each.classList.toggle("selected", each === object);
    each.classList.toggle("end", Boolean(routeTo?.(each)));
  }
  if (commanding) {
    byId("first-step").hidden = Boolean(svg.querySelector(".end"));
    byId("second-step").hidden = !byId("first-step").hidden;
  }
  preview();
  // No button of the object before may outlive its selection.
  byId("menu").replaceChildren();
  byId("tricks")?.replaceChildren();
  if (object) loadMenu();
}

function press(object) {
  const route = object && routeTo?.(object);
  if (route) send("command", { command: asRoute(route.command) });
  select(route ? null : object);
}

function say(id, text) {
  byId(id).hidden = !text;
  const detail = byId(id).querySelector("span");
  if (detail.textContent !== (text || "")) detail.textContent = text || "";
}

function showWarnings({ lost, problem, values = {}, protective, fieldLost }) {
  board.classList.toggle("stale", Boolean(lost));
  say("stale", lost && `${setup.words.lost[lost]} ${problem ?? ""}`);
  say("protective", protective);
  document.body.classList.toggle("protective", Boolean(protective));
  const bad = new Set(Object.keys(values).filter((id) => values[id] === null).map((id) => id.split("/").slice(1, -1).join("/")));
  say("partly-stale", [...bad].slice(0, 12).join(", ") + (bad.size > 12 ? ` … (${bad.size})` : ""));
  byId("supply").hidden = values["Supply/main/On"] !== false || Boolean(protective);
  const started = !protective && ownerless(values).length > 0;
  const releasing = started && ownerless(values).every((name) => values[`Section/${name}/Releasing`]);
  byId("started").hidden = !started || releasing;
  byId("releasing").hidden = !releasing;
  if (byId("no-field")) byId("no-field").hidden = !fieldLost;
}

function showState(state) {
  showWarnings(state);
  show(state.values);
  showCommanders(state.values);
  showQueue(state.queue);
  paintField(state.field);
  watchConfirmation(state);
  // Losing the data is an alarm too. The last known alarms stay listed meanwhile.
  alarms = state.alarms ?? alarms;
  lostAt = state.lost ? (lostAt ?? Date.now()) : null;
  showAlarms(lostAt ? [{ key: `lost ${lostAt}`, since: lostAt, severity: 1000, text: setup.words.lost[state.lost] }, ...alarms] : alarms);
  if ("duty" in state) byId("duty").textContent = state.duty || setup.words.nobody;
  byId("log").prepend(...(state.orders ?? []).map(orderItem));
  while (byId("log").children[setup.recent]) byId("log").lastElementChild.remove();
  logged = state.count ?? logged;
}

for (const object of objects) object.setAttribute("tabindex", 0);
for (const area of [svg, byId("others")]) {
  area.addEventListener("click", (event) => event.target.closest("button") || press(objectOf(event)));
  area.addEventListener("keydown", (event) => event.key === "Enter" && !event.target.closest("button") && press(objectOf(event)));
}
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
// A held key is one decision, not many.
document.addEventListener("keydown", (event) => {
  if (!event.repeat || !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  event.stopPropagation();
}, true);
document.addEventListener("keydown", (event) => event.key === "Escape" && select(null));
document.addEventListener("change", (event) => event.target.name === "mode" && select(selected));
// A menu that was still on its way when the selection changed is not shown, and nor is a login page.
byId("menu").addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!selected || detail.requestConfig.path !== menuPath() || !detail.xhr.responseURL.includes("/object?")) detail.shouldSwap = false;
});
document.addEventListener("htmx:afterSwap", showStates);
document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  // The second half of a double click is no decision.
  if (!button || (event.detail > 1 && !button.dataset.field)) return;
  const { command, field, opens } = button.dataset;
  if (command || field) {
    send("command", command ? { command: button.closest(".routes") ? asRoute(command) : command } : { field });
    if (routeTo) select(selected, false);
  }
  if (opens) byId(opens).showModal();
  if ("closes" in button.dataset) button.closest("dialog").close();
});
for (const form of document.querySelectorAll("form[data-sends]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(form.dataset.sends, Object.fromEntries(new FormData(form)));
    const dialog = form.closest("dialog");
    if (!dialog) return form.querySelector("input").select();
    dialog.close();
    form.reset();
  });
}
onFind((found) => routeTo?.(found) || select(found));
frameOwn(view);
follow(showState, () => ({ after: logged }));
