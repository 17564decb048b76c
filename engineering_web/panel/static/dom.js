export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Rebuilds a list only when its items change: a button replaced under the pointer loses its click.
const listed = new WeakMap();
export function fill(list, items, make) {
  const now = JSON.stringify(items);
  if (listed.get(list) === now) return;
  listed.set(list, now);
  list.replaceChildren(...items.map(make));
}

export const clock = (time) => new Date(time).toLocaleTimeString("en-GB");
