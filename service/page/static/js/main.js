// Joins the parts of the page. The address names the job on show: #job=ID.

import { byId, fill } from "./dom.js";
import { editModel, setUpForm } from "./editor/form.js";
import { markCurrentJob, refreshRecentJobs, setUpRecentJobs } from "./job/recent.js";
import { jobView } from "./job/view.js";
import { setUpKeyDialog } from "./key-dialog.js";

const welcome = byId("welcome");
let showing = new AbortController();

function showAddressedJob() {
  showing.abort();
  showing = new AbortController();
  const id = new URLSearchParams(location.hash.slice(1)).get("job");
  markCurrentJob(id);
  document.title = "ellipsolve";
  const hooks = { signal: showing.signal, onStatus: refreshRecentJobs, onEdit: editModel };
  fill(byId("stage"), id ? jobView(id, hooks) : welcome);
}

setUpKeyDialog(() => {
  showAddressedJob();
  refreshRecentJobs();
});
setUpForm((job) => (location.hash = `job=${job.id}`));
setUpRecentJobs();
window.addEventListener("hashchange", showAddressedJob);
showAddressedJob();
