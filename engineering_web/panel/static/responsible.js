// The second step of a responsible command (S4.5.2-two-step). It takes a tick and then a press, in two
// places, and neither counts in the dialogue's first moment: no double click or held key gets through.
import { byId } from "./dom.js";

const DEAF_MS = 1000;

const dialog = byId("confirmation");
const sure = byId("sure");
const confirm = byId("confirm");
let waiting = null;

function tick() {
  if (!dialog.open) return;
  const now = performance.now();
  const left = (waiting.until - now) / 1000;
  if (left <= 0) return dialog.close();
  byId("seconds").textContent = Math.ceil(left);
  byId("time-left").value = left;
  sure.disabled = now - waiting.opened < DEAF_MS;
  confirm.disabled = !sure.checked;
}

// `asked` is when the command was sent, so that the count never promises more time than the logic gives.
export function askToConfirm({ number, text, effect, seconds }, asked, confirmed) {
  waiting = { number, confirmed, opened: performance.now(), until: asked + seconds * 1000 };
  byId("responsible").textContent = text;
  byId("effect").textContent = effect;
  byId("marked").textContent = "";
  byId("time-left").max = seconds;
  sure.checked = false;
  dialog.showModal();
  tick();
}

// The dialogue ends once the plan cannot be trusted, or the command is no longer the one that waits.
export function watchConfirmation({ lost, values, pending, count }) {
  if (!dialog.open) return;
  if (lost || (count >= waiting.number && pending !== waiting.number)) return dialog.close();
  const marked = Object.keys(values).filter((id) => id.endsWith("/Marked") && values[id]);
  byId("marked").textContent = marked.map((id) => id.split("/").slice(1, -1).join("/")).join(", ");
}

sure.addEventListener("change", tick);
confirm.addEventListener("click", () => {
  dialog.close();
  waiting.confirmed(waiting.number);
});
byId("lapse").addEventListener("click", (event) => event.detail < 2 && dialog.close());
setInterval(tick, 100);
