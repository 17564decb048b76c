// From where the pointer is to where a thing should go.

import { scale } from "./camera.js";
import { state } from "./page.js";
import { pieces } from "./sheet.js";

export const distance = ([x1, y1], [x2, y2]) => Math.hypot(x2 - x1, y2 - y1);
export const onGrid = (at, step = 1) => at.map((value) => Math.round(value / step) * step);
const grip = (steps) => Math.max(steps, Math.min(2, 7 / scale()));

function nearest(options, at, reach) {
  let best = null;
  for (const option of options) {
    const far = distance(option.foot ?? option.at, at);
    if (far <= reach && (!best || far < best.far)) best = { ...option, far };
  }
  return best;
}

export function nearestNode(at, reach, wanted = () => true) {
  const nodes = Object.entries(state.view.data.nodes ?? {}).filter(([name, node]) => wanted(node, state.view.tips[name]));
  return nearest(nodes.map(([name, node]) => ({ name, at: node.at })), at, grip(reach));
}

// The nearest place on a track, at a line of the grid: `at`, and the track's `angle` there.
export function nearestOnTrack(at, reach, step = 1) {
  const options = state.view.rails.flatMap((rail) => pieces(rail.line)).map(([start, end]) => {
    const run = [end[0] - start[0], end[1] - start[1]];
    const along = (part) => start.map((value, axis) => value + Math.min(1, Math.max(0, part || 0)) * run[axis]);
    const foot = along(((at[0] - start[0]) * run[0] + (at[1] - start[1]) * run[1]) / (run[0] ** 2 + run[1] ** 2));
    const axis = Math.abs(run[0]) >= Math.abs(run[1]) ? 0 : 1;
    return { foot, at: along((onGrid(foot, step)[axis] - start[axis]) / run[axis]), angle: (Math.atan2(run[1], run[0]) * 180) / Math.PI };
  });
  return nearest(options, at, grip(reach));
}

// Where a line would start or end: `at`, and whether it `joins` a track or `branches` from its side.
export function anchor(at, step) {
  const node = nearestNode(at, 0.4 * step);
  if (node) return { at: node.at, joins: true, branches: state.view.tips[node.name].length > 1 };
  const track = nearestOnTrack(at, 0.3, step);
  const free = onGrid(at, step);
  const joins = Boolean(track) || nearestOnTrack(free, 0)?.far < 0.01;
  return { at: track?.at ?? free, joins, branches: joins };
}

// A change of level is a slant of 45 degrees at the point, and level track for the rest.
export function lineBetween(start, end, straight) {
  const [[x1, y1], [x2, y2]] = [start.at, end.at];
  const rise = Math.abs(y2 - y1) * Math.sign(x2 - x1);
  if (straight || !rise || Math.abs(rise) >= Math.abs(x2 - x1) || (start.branches && end.branches)) return [start.at, end.at];
  return [start.at, end.branches ? [x2 - rise, y1] : [x1 + rise, y2], end.at];
}
