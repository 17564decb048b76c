import { viewport } from "../viewport.js";

// The page's plan, with its zoom.
export function board() {
  const svg = document.querySelector(".plan-board .plan");
  const view = viewport(svg);
  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => (button.dataset.zoom ? view.zoom(Number(button.dataset.zoom)) : view.fit()));
  }
  return svg;
}
