// Zoom and pan of an SVG, by its viewBox.

export function viewport(svg) {
  const whole = svg.getAttribute("viewBox");
  const box = svg.viewBox.baseVal;
  const inPlan = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  let grip = null;
  let dragged = false;

  function zoom(factor, about = { x: box.x + box.width / 2, y: box.y + box.height / 2 }) {
    if (factor < 1 && box.width < 8) return;
    box.x = about.x - (about.x - box.x) * factor;
    box.y = about.y - (about.y - box.y) * factor;
    box.width *= factor;
    box.height *= factor;
  }

  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(event.deltaY > 0 ? 1.2 : 1 / 1.2, inPlan(event));
  }, { passive: false });
  svg.addEventListener("pointerdown", (event) => {
    grip = { at: inPlan(event), x: event.clientX, y: event.clientY };
    dragged = false;
  });
  svg.addEventListener("pointermove", (event) => {
    if (!grip || !event.buttons) return;
    dragged ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > 4;
    if (!dragged) return;
    const at = inPlan(event);
    box.x += grip.at.x - at.x;
    box.y += grip.at.y - at.y;
  });
  // The end of a drag is no click on whatever lies under it.
  svg.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), true);
  return { zoom, fit: () => svg.setAttribute("viewBox", whole) };
}
