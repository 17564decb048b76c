// Zoom and pan. Places on the sheet are [x, y] in steps of the grid.

import { $ } from "./page.js";

// Pixels to a step.
const [SMALLEST, READABLE, USUAL, LARGEST] = [1.5, 20, 24, 120];
const MARGIN = 2.5;
const canvas = $("canvas");
const camera = { x: 0, y: 0, scale: USUAL };

export const scale = () => camera.scale;

function place(x, y, size) {
  Object.assign(camera, { x, y, scale: size });
  $("world").setAttribute("transform", `translate(${x} ${y}) scale(${size})`);
  const step = size * 2 ** Math.max(0, Math.ceil(Math.log2(10 / size)));
  canvas.style.backgroundSize = `${step}px ${step}px`;
  canvas.style.backgroundPosition = `${x - step / 2}px ${y - step / 2}px`;
}

export function onSheet({ clientX, clientY }) {
  const { left, top } = canvas.getBoundingClientRect();
  return [(clientX - left - camera.x) / camera.scale, (clientY - top - camera.y) / camera.scale];
}

export const pan = (dx, dy) => place(camera.x + dx, camera.y + dy, camera.scale);
const centre = ([x, y], size) => place(canvas.clientWidth / 2 - x * size, canvas.clientHeight / 2 - y * size, size);

export function zoom(factor, about) {
  const [x, y] = about ?? [(canvas.clientWidth / 2 - camera.x) / camera.scale, (canvas.clientHeight / 2 - camera.y) / camera.scale];
  const size = Math.min(LARGEST, Math.max(SMALLEST, camera.scale * factor));
  place(camera.x + x * (camera.scale - size), camera.y + y * (camera.scale - size), size);
}

export function bounds(places) {
  const [xs, ys] = [0, 1].map((axis) => places.map((at) => at[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

export function fit(places) {
  if (!places.length) return centre([20, 0], Math.min(USUAL, canvas.clientWidth / 43));
  const [left, top, right, bottom] = bounds(places);
  const size = Math.min(canvas.clientWidth / (right - left + MARGIN), canvas.clientHeight / (bottom - top + 2 * MARGIN));
  centre([(left + right) / 2, (top + bottom) / 2], Math.max(SMALLEST, Math.min(1.5 * USUAL, size)));
}

// Moves only if the place cannot be seen or read.
export function reveal(at) {
  const [x, y] = [camera.x + at[0] * camera.scale, camera.y + at[1] * camera.scale];
  const seen = x > 20 && y > 20 && x < canvas.clientWidth - 20 && y < canvas.clientHeight - 20;
  if (!seen || camera.scale < READABLE * 0.7) centre(at, Math.max(READABLE, camera.scale));
}
