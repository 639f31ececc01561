// Building elements. Strings only ever become text nodes, so users' names cannot become markup.

const SVG_TAGS = new Set(["svg", "path"]);

/** h("button.big", {onclick, title}, ...children); null and false are left out. */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== null && value !== undefined && value !== false) element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(3).filter((child) => child || child === 0));
  return element;
}

export function button(label, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

/** A menu of [value, label] pairs; a pair whose label is a list is a group. */
export function select(label, choices, value, onchange) {
  const option = ([key, text]) =>
    Array.isArray(text) ? h("optgroup", { label: key }, text.map(option)) : h("option", { value: key }, text);
  const menu = h(
    "select",
    { "aria-label": label, onchange: () => onchange(menu.value) },
    choices.map(option),
  );
  menu.value = value;
  return menu;
}

/** Text in which names and new terms stand between the marks of lessons/kit/words.py. */
export function rich(text, plainPart = (part) => part) {
  const words = (part) =>
    part.split("\x04").flatMap((run, place) => (place % 2 ? h("dfn", {}, plainPart(run)) : plainPart(run)));
  return text.split(/[\x02\x03]/).flatMap((part, place) => (place % 2 ? h("b.name", {}, part) : words(part)));
}

export const unmarked = (text) => text.replace(/[\x02-\x04]/g, "");

/** Scroll `box`, and nothing around it, until `element` shows. */
export function reveal(box, element, margin = 26) {
  if (!element) return;
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.top < outer.top + margin) box.scrollTop -= outer.top + margin - inner.top;
  else if (inner.bottom > outer.bottom) box.scrollTop += inner.bottom - outer.bottom + 4;
}

/** Put `children` into `parent`, leaving it untouched if they are there already. */
export function arrange(parent, children) {
  const present = parent.children;
  if (present.length !== children.length || children.some((child, place) => child !== present[place])) {
    parent.replaceChildren(...children);
  }
}

export function saveFile(name, blob) {
  const address = URL.createObjectURL(blob);
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
