// The fields under the editor, which last as long as the tab.

import { byId } from "../dom.js";
import { tabStorage } from "../storage.js";

const SETTINGS = "ellipsolve.settings";
const FIELDS = ["label", "method", "time-limit", "tolerance", "gap", "explain"];
const property = (id) => (id === "explain" ? "checked" : "value");

export function setUpSettings() {
  const kept = JSON.parse(tabStorage.getItem(SETTINGS)) ?? {};
  for (const id of FIELDS) {
    if (id in kept) byId(id)[property(id)] = kept[id];
    byId(id).addEventListener("input", keep);
  }
}

export function setSetting(id, value) {
  byId(id).value = value;
  keep();
}

/** A field left empty is not sent, so that the options in a JSON submission hold. */
export function settingsAsQuery() {
  return {
    label: byId("label").value.trim(),
    method: byId("method").value,
    time_limit: byId("time-limit").value,
    tolerance: byId("tolerance").value,
    gap: byId("gap").value && `${Number((byId("gap").value / 100).toPrecision(15))}`,
    explain: byId("explain").checked,
  };
}

function keep() {
  const values = FIELDS.map((id) => [id, byId(id)[property(id)]]);
  tabStorage.setItem(SETTINGS, JSON.stringify(Object.fromEntries(values)));
}
