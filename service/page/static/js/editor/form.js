// The form that takes a model and submits it.

import { ApiError, requestJson } from "../api.js";
import { byId } from "../dom.js";
import { askForKey } from "../key-dialog.js";
import { showFaults } from "./faults.js";
import { editableText, onFile } from "./files.js";
import { asSubmission } from "./json-text.js";
import { modelText, setModelText, setUpText } from "./text.js";

const form = byId("model-form");
let attachment = null;

export function setUpForm(onAccepted) {
  setUpText();
  onFile((file) => load(file, file.name));
  byId("example").addEventListener("change", loadExample);
  byId("model").addEventListener("input", leaveExample);
  byId("detach").addEventListener("click", () => {
    attach(null);
    byId("model").focus();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.requestSubmit();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    const job = await submit().finally(() => (form.ariaBusy = "false"));
    if (job) onAccepted(job);
  });
  if (!modelText()) {
    byId("example").selectedIndex = 1;
    loadExample();
  }
}

export async function editModel(file, label) {
  await load(file, label);
  byId(attachment ? "solve" : "model").focus();
}

async function load(file, label) {
  const text = await editableText(file);
  attach(text === null ? file : null);
  if (text !== null) setModelText(text);
  byId("example").value = "";
  byId("label").value = label;
}

async function loadExample() {
  const [option] = byId("example").selectedOptions;
  const reply = await fetch(`static/examples/${option.value}`).catch(() => null);
  const text = reply?.ok && (await reply.text());
  if (!option.selected) return;
  if (!text)
    return showFaults([{ message: "The example did not load.", fix: "Is the service running?" }]);
  attach(null);
  setModelText(text);
  byId("label").value = option.text;
  byId("method").value = option.dataset.method ?? "";
}

/** An example that has been changed is no longer that example. */
function leaveExample() {
  if (byId("label").value === byId("example").selectedOptions[0].text) byId("label").value = "";
  byId("example").value = "";
}

function attach(file) {
  attachment = file;
  byId("editor").hidden = file !== null;
  byId("attachment").hidden = file === null;
  byId("attachment-name").textContent = file?.name;
  showFaults([]);
}

/** Resolves to the job, or to null once the refusal is on show. */
async function submit() {
  const text = attachment ? null : asSubmission(modelText());
  // A field left empty is not sent, so that the options in a JSON submission hold.
  const query = {
    label: byId("label").value.trim(),
    method: byId("method").value,
    time_limit: byId("time-limit").value,
    explain: byId("explain").checked,
  };
  showFaults([]);
  try {
    return await requestJson("jobs", { method: "POST", query, body: attachment ?? text });
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.status === 401) return (await askForKey(error.faults[0].message)) ? submit() : null;
    showFaults(error.faults, text);
    return null;
  }
}
