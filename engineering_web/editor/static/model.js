// Reading the station's data by its shape (see interlocking/editing/shapes.py).

import { id, setup, state } from "./page.js";

const ANY = { type: "any" };
export const HOMES = { node: "nodes", section: "sections", signal: "signals" };
export const DRAWN = ["nodes", "tracks", "sections", "signals"];
export const PICKABLE = ["section", "point", "joint", "node", "signal", "waypoint"];

// Users choose the keys, so none may reach the prototype.
export const own = (holder, key) => (holder && typeof holder === "object" && Object.hasOwn(holder, key) ? holder[key] : undefined);
export const valueAt = (path, data = state.view.data) => path.reduce(own, data);
export const chosen = (shape, value) => (shape.type === "union" ? own(shape.options, value?.[shape.by]) ?? ANY : shape);
export const child = (shape, key) => shape.values ?? shape.items ?? own(shape.fields, key) ?? ANY;
export const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export function shapeAt(path, data = state.view.data) {
  let [shape, value] = [setup.shape, data];
  for (const key of path) [shape, value] = [child(chosen(shape, value), key), own(value, key)];
  return shape;
}

// The least that a new value holds. What only the user can know is left out.
export function blank(shape) {
  if (shape.type === "union") {
    const [tag, first] = Object.entries(shape.options)[0];
    return { ...blank(first), [shape.by]: tag };
  }
  if (shape.type === "object") return Object.fromEntries(shape.required.map((key) => [key, blank(shape.fields[key])]));
  return shape.type === "choice" ? shape.options[0] : { map: {}, list: [], boolean: false }[shape.type];
}

export function complete(value, given) {
  if (value === undefined) return false;
  const shape = chosen(given, value);
  if (shape.type === "object" && shape.required.some((key) => own(value, key) === undefined)) return false;
  if (typeof value !== "object") return true;
  return Object.entries(value).every(([key, item]) => (item === undefined ? shape.type === "object" : complete(item, child(shape, key))));
}

const nodesOf = (kind) => Object.entries(state.view.data.nodes ?? {}).filter(([, node]) => !kind || node.kind === kind).map(([name]) => name);

// All that a reference of that kind could name.
export function candidates(kind) {
  if (kind === "section") return [...new Set(state.view.rails.map((rail) => rail.section))];
  if (kind === "point" || kind === "joint") return nodesOf(kind);
  if (kind === "node") return nodesOf();
  if (kind === "waypoint") return [...candidates("section"), ...nodesOf("point").flatMap((name) => [`${name}.normal`, `${name}.reverse`])];
  return Object.keys(valueAt(kind === "signal" ? ["signals"] : kind.split(".")) ?? {});
}

// The reference of that kind to something clicked on the plan, if there is one.
export function referenceTo([kind, name], wanted) {
  const node = kind === "node" && valueAt(["nodes", name]).kind;
  if (wanted === "section" || wanted === "waypoint") {
    if (kind === "track") return state.view.rails.find((rail) => rail.key === name).section;
    if (node === "point" && wanted === "waypoint") return `${name}.reverse`;
    return kind === "section" ? name : undefined;
  }
  if (wanted === "joint" && kind === "signal") return valueAt(["signals", name]).joint;
  return kind === wanted || node === wanted ? name : undefined;
}

// The ids of all on the plan that a value refers to.
export function mentioned(value, given, found = new Set()) {
  const shape = chosen(given, value);
  if (typeof value === "string" && PICKABLE.includes(shape.refers)) {
    const point = shape.refers === "waypoint" && value.match(/^(.*)\.(normal|reverse)$/);
    found.add(id(point ? ["node", point[1]] : [{ point: "node", joint: "node", waypoint: "section" }[shape.refers] ?? shape.refers, value]));
  } else if (value && typeof value === "object") {
    for (const [key, item] of Object.entries(value)) {
      if (shape.keys) mentioned(key, shape.keys, found);
      mentioned(item, child(shape, key), found);
    }
  }
  return found;
}

export const railsOf = ([kind, name]) => state.view.rails.filter((rail) => (kind === "track" ? rail.key : kind === "section" && rail.section) === name);

export function exists(item) {
  const [kind, name] = item;
  if (kind === "signal") return own(state.view.facing, name) !== undefined;
  return kind === "node" ? valueAt(["nodes", name]) !== undefined : railsOf(item).length > 0;
}

// What stands on the plan for a path in the file, if anything does.
export function itemAt([home, name]) {
  const kind = Object.keys(HOMES).find((each) => HOMES[each] === home);
  const item = home === "tracks" ? ["track", state.view.rails.find((rail) => rail.index === name)?.key] : [kind, name];
  return item[0] && item[1] !== undefined && exists(item) ? item : null;
}

// The nodes that go where a selection goes.
export function reach(items) {
  return new Set(items.flatMap(([kind, name]) => {
    if (kind === "node") return [name];
    return kind === "signal" ? [valueAt(["signals", name]).joint] : railsOf([kind, name]).flatMap((rail) => rail.nodes);
  }));
}
