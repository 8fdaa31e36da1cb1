// The text area, with line numbers and marked lines.

import { byId, fill, h } from "../dom.js";

const area = byId("model");

export const modelText = () => area.value;

export function setUpText() {
  area.addEventListener("input", changed);
  area.addEventListener("scroll", followScroll);
}

export function setModelText(text) {
  area.value = text;
  area.setSelectionRange(0, 0);
  area.scrollTo(0, 0);
  changed();
}

export function markLines(lines) {
  const marks = [...new Set(lines)].map((line) => {
    const mark = h("div.mark", { "data-line": line });
    mark.style.setProperty("--line", line);
    return mark;
  });
  fill(byId("marks"), marks);
  area.setAttribute("aria-invalid", marks.length > 0);
}

export function goToLine(line) {
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start);
  const lineHeight = parseFloat(getComputedStyle(area).lineHeight);
  area.scrollTo(0, (line - 0.5) * lineHeight - area.clientHeight / 2);
}

function changed() {
  const lines = area.value.split("\n");
  byId("line-numbers").textContent = lines.map((_, index) => index + 1).join("\n");
  byId("editor").style.setProperty("--digits", Math.max(2, `${lines.length}`.length));
  markLines([]);
}

function followScroll() {
  byId("editor").style.setProperty("--scroll", `${-area.scrollTop}px`);
}
