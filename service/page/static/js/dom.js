// Builds elements. A string child always becomes a text node, so a name can never be markup.

const SVG = "http://www.w3.org/2000/svg";

export const byId = (id) => document.getElementById(id);

/** `tag` may carry classes, as in "p.quiet". An attribute named `on…` is a listener. */
export function h(tag, ...content) {
  const [name, ...classes] = tag.split(".");
  return build(document.createElement(name), classes, content);
}

export function svg(tag, ...content) {
  const [name, ...classes] = tag.split(".");
  return build(document.createElementNS(SVG, name), classes, content);
}

/** Children may be nested in lists. What is left by a failed `condition &&` is skipped. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

export function joined(items, separator) {
  return items.map((item, position) => [position > 0 && separator, item]);
}

/** The service's messages put the names of fields between backticks. */
export function prose(text) {
  return text
    .split(/`([\w.: -]+)`/)
    .map((part, position) => (position % 2 ? h("code", part) : part));
}

/** A fold whose content is built when it is first opened. */
export function fold(summary, content, { open = false } = {}) {
  const details = h("details", h("summary", summary));
  const expand = () => details.append(h("div", content()));
  if (open) {
    details.open = true;
    expand();
  } else {
    details.addEventListener("toggle", expand, { once: true });
  }
  return details;
}

/** Calls `draw` with the element's width, now and whenever that changes. Returns a redraw. */
export function drawnToWidth(element, draw) {
  const redraw = () => element.clientWidth && draw(element.clientWidth);
  let width = 0;
  new ResizeObserver(() => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    // Drawing changes the height, which an observer may not do while it is being told.
    requestAnimationFrame(redraw);
  }).observe(element);
  return redraw;
}

export function announce(message) {
  byId("announcer").textContent = message;
}

function build(element, classes, content) {
  if (classes.length) element.classList.add(...classes);
  const attributes = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, content);
}
