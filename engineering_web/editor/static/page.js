// What the server has told the page, and small helpers for building on it.

export const $ = (id) => document.getElementById(id);
export const setup = JSON.parse($("editor").dataset.setup);
delete $("editor").dataset.setup;

export const say = (key, values = {}) => setup.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);

// The label of the first key that has one, or else the last key made readable.
export function label(...keys) {
  const known = keys.find((key) => Object.hasOwn(setup.labels, key));
  return known ? setup.labels[known] : String(keys.at(-1)).replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
}

// Children that are text stay text.
export function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "list") made.setAttribute(name, value);
    else made[name] = value;
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export const button = (text, onclick, properties = {}) => element("button", { type: "button", onclick, ...properties }, text);

let fading;
export function toast(text, tone = "") {
  Object.assign($("toast"), { textContent: text, className: `notice ${tone}`, hidden: !text });
  clearTimeout(fading);
  fading = setTimeout(() => { $("toast").hidden = true; }, 8000);
}

// `selection` holds [kind, name] pairs, and `entry` the path of what is open in the side instead.
export const state = { view: setup.view, selection: [], entry: null, tool: "select", picking: null, findings: [] };

const listeners = [];
export const watch = (keys, listener) => listeners.push([keys, listener]);
export function update(changes) {
  Object.assign(state, changes);
  for (const [keys, listener] of listeners) if (keys.some((key) => key in changes)) listener();
}

export const select = (selection, entry = null) => update({ selection, entry, picking: null });
export const id = ([kind, name]) => `${kind} ${name}`;
