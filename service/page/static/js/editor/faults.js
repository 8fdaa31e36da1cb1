// What the service refused, each fault with its place.

import { retryButton } from "../advice.js";
import { byId, fill, h, prose } from "../dom.js";
import { lineOfPointer } from "./json-text.js";
import { goToLine, markLines } from "./text.js";

/**
 * `text` is what was sent from the editor, or null for a file that was sent as it is. `retry` sends
 * it again with a tolerance.
 */
export function showFaults(faults, text = null, retry = null) {
  const placed = faults.map((fault) => ({ ...fault, line: lineOf(fault, text) }));
  const items = placed.map((fault) =>
    h(
      "li.notice.bad",
      place(fault, text),
      h("span", h("strong", prose(fault.message)), " ", prose(fault.fix)),
      retry && retryButton(fault.fix, retry),
    ),
  );
  fill(byId("faults"), items.length && h("ul", items));
  const lines = text === null ? [] : placed.map(({ line }) => line).filter(Boolean);
  markLines(lines);
  if (lines.length) goToLine(lines[0]);
}

function lineOf({ line, pointer }, text) {
  if (line || !pointer || !text?.trimStart().startsWith("{")) return line;
  // Options may have come from the form, and then are on no line.
  if (pointer.startsWith("/options") && !text.includes('"options"')) return undefined;
  return lineOfPointer(text, pointer);
}

function place({ line, pointer, parameter }, text) {
  if (line && text !== null) {
    return h("button.place", { type: "button", onclick: () => goToLine(line) }, `Line ${line}`);
  }
  const words = line ? `Line ${line}` : pointer || parameter;
  return words && h("code.place", words);
}
