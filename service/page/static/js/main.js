// Joins the parts of the page. The address names the job on show: #job=ID.

import { byId, fill, h } from "./dom.js";
import { editModel, setUpForm } from "./editor/form.js";
import { setSetting } from "./editor/settings.js";
import { markCurrentJob, refreshRecentJobs, setUpRecentJobs } from "./job/recent.js";
import { jobView } from "./job/view.js";
import { setUpKeyDialog } from "./key-dialog.js";

const welcome = byId("welcome");
let showing = new AbortController();

function showAddressedJob(otherwise = welcome) {
  showing.abort();
  showing = new AbortController();
  const id = new URLSearchParams(location.hash.slice(1)).get("job");
  markCurrentJob(id);
  document.title = "ellipsolve";
  const hooks = {
    signal: showing.signal,
    onStatus: refreshRecentJobs,
    onEdit: editModel,
    onRetry,
    onScenario: showAnswer,
  };
  fill(byId("stage"), id ? jobView(id, hooks) : otherwise);
}

function showAnswer(job) {
  if (job) return location.assign(`#job=${job.id}`);
  // The last job's verdict would pass for this model's.
  if (location.hash) history.pushState(null, "", location.pathname + location.search);
  const advice = h("p.quiet", "The model was not accepted. Earlier answers are under Recent jobs.");
  showAddressedJob(h("section.card.refusal", h("h1", "Not solved"), advice));
}

function onRetry(job, tolerance) {
  setSetting("tolerance", tolerance);
  showAnswer(job);
}

setUpKeyDialog(() => {
  showAddressedJob();
  refreshRecentJobs();
});
setUpForm(showAnswer);
setUpRecentJobs();
window.addEventListener("hashchange", () => showAddressedJob());
showAddressedJob();
