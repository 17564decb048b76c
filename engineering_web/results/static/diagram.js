// Live values on a diagram. Only those in sight are asked for, and none stays on show once it may be old.

const EVERY_MS = 400;
const PATIENCE_MS = 3000;
const form = document.querySelector("#live");
const places = () => [...document.querySelectorAll("[data-variable]")];

function show(values, problem) {
  for (const place of places()) {
    const value = values[place.dataset.variable] ?? "";
    const text = typeof value === "boolean" ? String(value).toUpperCase() : String(value);
    if (place.dataset.value === text) continue;
    place.dataset.value = text;
    place.querySelector(".value").textContent = text;
  }
  const status = form.querySelector("output");
  status.hidden = !form.elements.source.value;
  status.className = `chip ${problem ? "error" : "good"}`;
  if (status.value !== (problem ?? form.dataset.live)) status.value = problem ?? form.dataset.live;
}

function inSight(place) {
  if (place.closest("details:not([open])")) return false;
  const { top, bottom } = place.getBoundingClientRect();
  return bottom > -innerHeight && top < 2 * innerHeight;
}

async function poll() {
  const source = form.elements.source.value;
  let answer = { values: {} };
  if (source && !document.hidden) {
    const body = new URLSearchParams(new FormData(form));
    const names = new Set(places().filter(inSight).map((place) => place.dataset.variable));
    body.set("names", [...names].slice(0, Number(form.dataset.most)).join(" "));
    try {
      answer = await (await fetch(form.action, { method: "POST", body, signal: AbortSignal.timeout(PATIENCE_MS) })).json();
    } catch {
      answer = { problem: form.dataset.lost };
    }
  }
  if (source === form.elements.source.value) show(answer.values ?? {}, answer.problem ?? answer.error);
  setTimeout(poll, EVERY_MS);
}

document.querySelector(".logic .button[aria-current=page]").scrollIntoView({ block: "nearest" });
if (form) {
  // The choice holds while one goes from object to object.
  const { source } = form.elements;
  const kept = sessionStorage.getItem(form.action);
  if ([...source.options].some((option) => option.value === kept)) source.value = kept;
  source.addEventListener("change", () => sessionStorage.setItem(form.action, source.value));
  poll();
}
