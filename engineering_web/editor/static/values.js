// What the forms read and write. A new object that still lacks something waits here until it is complete.

import { chosen, complete, own, same, shapeAt, valueAt } from "./model.js";
import { say, state, toast, update } from "./page.js";
import { edit, past } from "./session.js";

let waiting = null;

const isWithin = (path, outer) => same(path.slice(0, outer.length), outer);
export const isWaiting = (path) => Boolean(waiting) && isWithin(path, waiting.path);
export const forget = () => { waiting = null; };

function withValue(holder, [key, ...rest], value) {
  if (key === undefined) return value;
  const inner = withValue(own(holder, key), rest, value);
  return typeof key === "number" ? Object.assign([...holder ?? []], { [key]: inner }) : { ...holder, [key]: inner };
}

// The station's data, with what waits.
export const working = () => (waiting ? withValue(state.view.data, waiting.path, waiting.value) : state.view.data);

// Headings that the file lacks are made on the way.
function setting(path, value) {
  const missing = path.findIndex((_, depth) => valueAt(path.slice(0, depth + 1)) === undefined);
  const heading = missing >= 0 && missing < path.length - 1 && value !== undefined && path[0] !== "sections";
  const above = path.slice(0, missing);
  if (!heading || chosen(shapeAt(above), valueAt(above)).type !== "object") return { do: "set", path, value };
  return { do: "set", path: path.slice(0, missing + 1), value: withValue(undefined, path.slice(missing + 1), value) };
}

// `change` gives the new value from the present one, or undefined to remove it.
export function put(path, change, before) {
  // After another's save, the same place in a list may hold something else.
  const entry = path.slice(0, path.findIndex((key) => typeof key === "number") + 1);
  const [foreign, seen] = [past.foreign, valueAt(entry)];
  return edit(() => {
    if (entry.length && foreign !== past.foreign && !same(seen, valueAt(entry))) return toast(say("overtaken"), "error");
    const value = change(valueAt(path, working()));
    if (!isWaiting(path)) return setting(path, value);
    const inner = path.slice(waiting.path.length);
    waiting = !inner.length && value === undefined ? null : { ...waiting, value: withValue(waiting.value, inner, value) };
    if (waiting && complete(waiting.value, shapeAt(waiting.path, working()))) return setting(waiting.path, waiting.value);
    return update({ entry: state.entry });
  }, { before: () => { if (isWaiting(path)) forget(); before?.(); } });
}

export function create(path, value) {
  if (!isWaiting(path)) waiting = { path, value };
  put(path, () => value);
}

export function rename(path, name, before) {
  if (!isWaiting(path)) return edit({ do: "rename", path, name }, { before });
  const value = valueAt(path, working());
  const target = [...path.slice(0, -1), name];
  if (valueAt(target, working()) !== undefined) return toast(say("name_taken"), "error");
  if (same(path, waiting.path)) waiting = { path: target, value };
  else put(path.slice(0, -1), (map) => Object.fromEntries(Object.entries(map).map(([key, item]) => [key === path.at(-1) ? name : key, item])));
  before?.();
  return update({ entry: state.entry });
}
