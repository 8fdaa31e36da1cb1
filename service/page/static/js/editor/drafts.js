// Whatever is typed is kept in this browser, until its writer empties the editor.

import { byId, fill, h } from "../dom.js";
import { moment } from "../format.js";
import { lastingStorage, tabStorage } from "../storage.js";

// One item for each draft, so that tabs never write over each other's.
const PREFIX = "ellipsolve.draft.";
const TEXT = "ellipsolve.draft";
// Empty while the editor holds an example or a file as it was loaded.
const CURRENT = "ellipsolve.current-draft";
const menu = byId("drafts");
// Those that the browser had no room for.
const unsaved = new Map();
let current = "";
let lastKept = null;

/** `restore` is given a draft's text and label. Returns what this tab last held, if anything. */
export function setUpDrafts(restore) {
  const bringBack = (key) => {
    const draft = read(key);
    if (!draft) return showMenu();
    restore(draft);
    hold(key, draft.text);
  };
  menu.form.addEventListener("submit", () => {
    byId("undo-load").value = "";
    byId("set-aside").hidden = true;
  });
  menu.addEventListener("change", () => bringBack(menu.value));
  byId("undo-load").addEventListener("click", (event) => bringBack(event.target.value));
  window.addEventListener("storage", showMenu);
  window.addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

  const key = tabStorage.getItem(CURRENT);
  const text = tabStorage.getItem(TEXT) ?? read(key)?.text ?? "";
  hold(key ?? "", text);
  if (key === null && text) keepTyped(text, "");
  return text;
}

export function keepTyped(text, label) {
  // A tab that was duplicated, or has the same draft open, goes its own way.
  const isMine = current && read(current)?.text === lastKept;
  const key = isMine ? current : `${PREFIX}${Date.now()}.${Math.random().toString(36).slice(2)}`;
  const draft = { text, label, time: Date.now() };
  unsaved.delete(key);
  if (!text.trim()) lastingStorage.removeItem(key);
  else if (!lastingStorage.setItem(key, JSON.stringify(draft))) unsaved.set(key, draft);
  const isNew = key !== current;
  remember(key, text);
  byId("unsaved").hidden = !unsaved.size;
  if (isNew) showMenu();
}

export function relabelDraft(label) {
  if (current) keepTyped(lastKept, label);
}

/** Other text has taken the editor's place. */
export function setDraftAside(text) {
  hold("", text);
}

function hold(key, text) {
  if (key !== current && read(current)) byId("undo-load").value = current;
  const aside = byId("undo-load").value;
  byId("set-aside").hidden = aside === key || !read(aside);
  remember(key, text);
  showMenu();
}

function remember(key, text) {
  [current, lastKept] = [key, text];
  tabStorage.setItem(CURRENT, key);
  if (!tabStorage.setItem(TEXT, text)) tabStorage.removeItem(TEXT);
}

function read(key) {
  return key ? (unsaved.get(key) ?? JSON.parse(lastingStorage.getItem(key))) : null;
}

function showMenu() {
  const drafts = [...new Set([...lastingStorage.keys(), ...unsaved.keys()])]
    .filter((key) => key.startsWith(PREFIX) && key !== current)
    .map((key) => ({ key, ...read(key) }))
    .sort((a, b) => b.time - a.time);
  fill(
    menu,
    h("option", { value: "", disabled: true, selected: true }, "Drafts…"),
    drafts.map(({ key, text, label, time }) =>
      h("option", { value: key }, `${moment(time)} · ${label || opening(text)}`),
    ),
  );
  menu.hidden = !drafts.length;
}

const opening = (text) => text.trim().slice(0, 200).replace(/\s+/g, " ").slice(0, 40);
