// Where a route from a signal may end. This is advice for the pointer: the interlocking checks each request.
import { quote } from "./words.js";

// The ends of the routes, and of chains of routes, from a signal; the nearest come first.
// The signal's only kind of route is taken if it has none of the kind wanted.
export function choices(routes, signal, wanted) {
  const own = routes.filter((route) => route.start === signal);
  const kind = own.some((route) => route.kind === wanted) ? wanted : own[0]?.kind;
  const found = [];
  const starts = new Set([signal]);
  for (const from of starts) {
    for (const route of routes.filter((each) => each.start === from && each.kind === kind)) {
      const command = `${kind === "train" ? "route" : "shunt"} ${quote(signal)} ${quote(route.end)}`;
      // The way of a chain is the runtime's to choose, so only a single route is shown beforehand.
      found.push({ ...route, command, tracks: from === signal ? route.tracks : [] });
      if (route.endSignal) starts.add(route.endSignal);
    }
  }
  return (object) => {
    const { kind: what, name } = object.dataset;
    return found.find((route) => (what === "Section" ? route.end === name : what === "Signal" && route.endSignal === name && name !== signal));
  };
}
