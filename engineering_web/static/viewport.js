// Zoom and pan of an SVG, by its viewBox.

// Pixels to a unit of the drawing.
const THIN = 12;
const READABLE = 20;
const LARGEST = 120;

export function viewport(svg) {
  let whole = svg.getAttribute("viewBox");
  const box = svg.viewBox.baseVal;
  const widest = box.width * 2;
  const scale = () => svg.getScreenCTM().a;
  const inPlan = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const embolden = () => svg.style.setProperty("--bold", Math.min(3, Math.max(1, THIN / scale())));
  let grip = null;
  let dragged = false;

  function zoom(wanted, about = { x: box.x + box.width / 2, y: box.y + box.height / 2 }) {
    const factor = Math.min(Math.max(wanted, scale() / LARGEST), widest / box.width);
    box.x = about.x - (about.x - box.x) * factor;
    box.y = about.y - (about.y - box.y) * factor;
    box.width *= factor;
    box.height *= factor;
    embolden();
  }

  function fit() {
    svg.setAttribute("viewBox", whole);
    embolden();
  }

  // From now on, this part is what fits.
  function frame(part) {
    whole = part;
    fit();
  }

  // Brings an element to the middle, large enough to read.
  function show(element) {
    const { x, y, width, height } = element.getBBox();
    box.x = x + (width - box.width) / 2;
    box.y = y + (height - box.height) / 2;
    zoom(Math.min(1, scale() / READABLE));
  }

  svg.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(1.2 ** Math.max(-1, Math.min(1, event.deltaMode ? event.deltaY : event.deltaY / 100)), inPlan(event));
  }, { passive: false });
  svg.addEventListener("pointerdown", (event) => {
    grip = event.button === 0 ? { at: inPlan(event), x: event.clientX, y: event.clientY } : null;
    dragged = false;
  });
  window.addEventListener("pointerup", () => { grip = null; });
  window.addEventListener("pointermove", (event) => {
    if (!grip || !event.buttons) return;
    dragged ||= Math.hypot(event.clientX - grip.x, event.clientY - grip.y) > 4;
    if (!dragged) return;
    const at = inPlan(event);
    box.x += grip.at.x - at.x;
    box.y += grip.at.y - at.y;
  });
  // The end of a drag is no click on whatever lies under it.
  svg.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), true);
  new ResizeObserver(embolden).observe(svg.parentNode);
  return { zoom, fit, frame, show };
}
