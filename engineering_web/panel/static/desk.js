// The post that the panel is worked for: choosing it, its part of the plan, what it commands, and the queue.
import { board, svg } from "./board.js";
import { byId, element, fill } from "./dom.js";

const MARGIN = 3;
export const desk = byId("link").dataset.post;
const own = new Set(JSON.parse(board.dataset.own).map((thing) => thing.join("/")));
const drawn = [...svg.querySelectorAll("[data-kind]")];
const key = ({ dataset }) => `${dataset.kind}/${dataset.name}`;
const { role, zones } = JSON.parse(board.dataset.desk);

// A local post sees its own objects large, and the rest faintly.
export function frameOwn(view) {
  const boxes = drawn.filter((each) => own.has(key(each))).map((each) => each.getBBox());
  if (role !== "local" || !boxes.length) return;
  const [x, y] = ["x", "y"].map((side) => Math.min(...boxes.map((box) => box[side])) - MARGIN);
  const right = Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN;
  const bottom = Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN;
  view.frame(`${x} ${y} ${right - x} ${bottom - y}`);
}

// What another post commands is drawn faintly.
export function showCommanders(values = {}) {
  for (const each of drawn) {
    const zone = zones[key(each)];
    const commander = values[`Zone/${zone}/Commander`];
    const mine = commander === role && (role !== "operator" || zone === desk);
    each.classList.toggle("foreign", role === "local" ? !own.has(key(each)) : Boolean(commander) && !mine);
  }
}

// `unqueue` takes the newest from a signal, so only that one has the button.
export function showQueue(queue = []) {
  const list = byId("queue");
  const items = queue.map((entry) => ({ ...entry, last: queue.findLast((each) => each.withdrawal === entry.withdrawal) === entry }));
  fill(list, items, ({ text, post, person, reason, withdrawal, last }) => {
    const button = element("button", {}, list.dataset.withdraw);
    button.dataset.command = withdrawal;
    return element("li", { title: person }, element("code", {}, text), " ", element("small", {}, reason), " ",
      last && post === desk && list.dataset.withdraw ? button : "");
  });
}

byId("post")?.addEventListener("change", ({ target }) => {
  const query = new URLSearchParams(location.search);
  query.set("post", target.value);
  location.search = query;
});
