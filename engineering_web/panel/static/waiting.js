// A panel with nothing to draw yet. It is loaded anew as soon as that changes.
import { follow } from "./link.js";

follow(({ lost, problem }) => {
  document.getElementById("problem").textContent = problem ?? "";
  document.getElementById("no-web").hidden = !["web", "login"].includes(lost);
});
