// The form that takes a model and submits it.

import { ApiError, requestJson } from "../api.js";
import { byId } from "../dom.js";
import { askForKey } from "../key-dialog.js";
import { keepTyped, relabelDraft, setDraftAside, setUpDrafts } from "./drafts.js";
import { showFaults } from "./faults.js";
import { editableText, onFile } from "./files.js";
import { setSetting, settingsAsQuery, setUpSettings } from "./settings.js";
import { modelText, setModelText, setUpText } from "./text.js";

const form = byId("model-form");
let attachment = null;
let onAnswer;

/** `whenAnswered` is given the job, or null if the model was not accepted. */
export function setUpForm(whenAnswered) {
  onAnswer = whenAnswered;
  setUpText();
  setUpSettings();
  setModelText(setUpDrafts(({ text, label }) => show(text, label)));
  onFile((file) => load(file, file.name));
  byId("guide").open = matchMedia("(min-width: 48rem)").matches;
  byId("example").addEventListener("change", loadExample);
  byId("label").addEventListener("input", () => relabelDraft(byId("label").value));
  byId("model").addEventListener("input", () => {
    leaveExample();
    keepTyped(modelText(), byId("label").value);
  });
  byId("detach").addEventListener("click", () => {
    attach(null);
    byId("model").focus();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.requestSubmit();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    solve();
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
  if (text === null) {
    attach(file);
    byId("example").value = "";
    setSetting("label", label);
  } else {
    show(text, label);
    setDraftAside(text);
  }
}

function show(text, label, example = "") {
  attach(null);
  setModelText(text);
  byId("example").value = example;
  setSetting("label", label);
}

async function loadExample() {
  const [option] = byId("example").selectedOptions;
  const reply = await fetch(`static/examples/${option.value}`).catch(() => null);
  const text = reply?.ok && (await reply.text());
  if (!option.selected) return;
  if (!text)
    return showFaults([{ message: "The example did not load.", fix: "Is the service running?" }]);
  show(text, option.text, option.value);
  setDraftAside(text);
  setSetting("method", option.dataset.method ?? "");
}

/** An example that has been changed is no longer that example. */
function leaveExample() {
  if (byId("label").value === byId("example").selectedOptions[0].text) setSetting("label", "");
  byId("example").value = "";
}

function attach(file) {
  attachment = file;
  byId("editor").hidden = file !== null;
  byId("attachment").hidden = file === null;
  byId("attachment-name").textContent = file?.name;
  showFaults([]);
}

async function solve() {
  if (form.ariaBusy === "true") return;
  form.ariaBusy = "true";
  onAnswer(await submit().finally(() => (form.ariaBusy = "false")));
}

function solveWithTolerance(tolerance) {
  setSetting("tolerance", tolerance);
  return solve();
}

/** Resolves to the job, or to null once the refusal is on show. */
async function submit() {
  const text = attachment ? null : modelText();
  const query = settingsAsQuery();
  if (!text?.includes('"proof_version"')) query.proof_version = 2;
  showFaults([]);
  try {
    return await requestJson("jobs", { method: "POST", query, body: attachment ?? text });
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.status === 401) return (await askForKey(error.faults[0].message)) ? submit() : null;
    showFaults(error.faults, text, solveWithTolerance);
    return null;
  }
}
