// Files that are opened or dropped on the page.

import { byId } from "../dom.js";

const MOST_EDITED_BYTES = 500_000;

export function onFile(take) {
  const input = byId("file");
  byId("open-file").addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (input.files.length) take(input.files[0]);
    // So that the same file can be opened again.
    input.value = "";
  });
  const highlight = (on) => byId("model-form").classList.toggle("dropping", on);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    highlight(true);
  });
  document.addEventListener("dragleave", () => highlight(false));
  document.addEventListener("drop", (event) => {
    highlight(false);
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
}

/** The file's text, or null if the editor could not hold it comfortably and unchanged. */
export async function editableText(file) {
  if (file.size > MOST_EDITED_BYTES) return null;
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}
