// Putting the station's state on the plan. The style sheet decides how each state looks.

export function display(svg) {
  const objects = new Map([...svg.querySelectorAll("[data-kind]")].map((g) => [`${g.dataset.kind}/${g.dataset.name}`, g]));
  const rails = [];
  const legs = new Map();
  for (const rail of svg.querySelectorAll(".rail")) {
    rails[rail.dataset.track] = rail;
    for (const [node, port] of JSON.parse(rail.dataset.ends)) {
      if (objects.has(`Point/${node}`)) legs.set(node, { ...legs.get(node), [port]: rail });
    }
  }
  const shown = new Map();

  function show(id, value) {
    const cut = id.lastIndexOf("/");
    const object = objects.get(id.slice(0, cut));
    if (!object || (shown.get(id) ?? null) === value) return;
    shown.set(id, value);
    const attribute = `data-${id.slice(cut + 1).toLowerCase()}`;
    if (value === null) object.removeAttribute(attribute);
    else object.setAttribute(attribute, value);
    const { auto, indicator, lampfault } = object.dataset;
    const extra = [auto === "true" && "A", indicator && `[${indicator}]`, lampfault === "true" && "!"];
    object.querySelector(".extra")?.replaceChildren(extra.filter(Boolean).map((word) => ` ${word}`).join(""));
  }

  // A track that the points do not lead over is not lit with its section.
  function markAside() {
    const aside = new Set();
    for (let size = -1; size !== aside.size; ) {
      size = aside.size;
      for (const [name, ports] of legs) {
        const lie = objects.get(`Point/${name}`).dataset.position;
        if (!ports[lie]) continue;
        aside.add(ports[lie === "normal" ? "reverse" : "normal"]);
        if (aside.has(ports.toe) || aside.has(ports[lie])) aside.add(ports.toe).add(ports[lie]);
      }
    }
    for (const rail of rails) rail.classList.toggle("aside", aside.has(rail));
  }

  function shape(tag, attributes, text = "") {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return element;
  }

  function drawTrain({ name, spans }) {
    const places = spans.flatMap(({ track, from, to }) =>
      [0, 0.25, 0.5, 0.75, 1].map((part) => rails[track].getPointAtLength(rails[track].getTotalLength() * (from + (to - from) * part))));
    const head = places.at(-1);
    return [
      shape("polyline", { points: places.map(({ x, y }) => `${x},${y}`).join(" ") }),
      shape("circle", { cx: head.x, cy: head.y, r: 0.22 }),
      shape("text", { transform: `translate(${head.x} ${head.y - 0.6}) scale(.05)` }, name),
    ];
  }

  // Without values, every state is taken off the plan.
  return (values = {}, trains = []) => {
    for (const id of shown.keys()) if (!(id in values)) show(id, null);
    for (const [id, value] of Object.entries(values)) show(id, value);
    markAside();
    svg.querySelector(".trains").replaceChildren(...trains.flatMap(drawTrain));
  };
}
