// The dialog that takes the API key.

import { keyIsRemembered, storedKey, storeKey } from "./api.js";
import { byId } from "./dom.js";

const dialog = byId("key-dialog");

export function setUpKeyDialog(onChange) {
  const showState = () => byId("key-button").classList.toggle("has-key", Boolean(storedKey()));
  const use = (key) => {
    storeKey(key, { remember: byId("key-remember").checked });
    dialog.close("changed");
    showState();
    onChange();
  };
  byId("key-button").addEventListener("click", () => askForKey());
  byId("key-form").addEventListener("submit", (event) => {
    event.preventDefault();
    use(byId("key").value.trim());
  });
  byId("key-forget").addEventListener("click", () => use(""));
  byId("key-close").addEventListener("click", () => dialog.close());
  showState();
}

/** Resolves to whether a key was entered. */
export function askForKey(reason = "") {
  Object.assign(byId("key-reason"), { textContent: reason, hidden: !reason });
  byId("key").value = storedKey() ?? "";
  byId("key-remember").checked = keyIsRemembered();
  byId("key-forget").hidden = !storedKey();
  dialog.returnValue = "";
  dialog.showModal();
  byId("key").select();
  return new Promise((resolve) => {
    const wasEntered = () => dialog.returnValue === "changed" && Boolean(storedKey());
    dialog.addEventListener("close", () => resolve(wasEntered()), { once: true });
  });
}
