// The list of recent jobs.

import { ApiError, requestJson } from "../api.js";
import { byId, fill, h } from "../dom.js";
import { moment } from "../format.js";
import { badge, sizeOf, stateOf, titleOf } from "./state.js";

const PAGE = 8;
const REFRESH_SECONDS = 5;
const list = byId("recent-jobs");
let pages = 1;
let currentId = null;
let newestRefresh = 0;
let listed = null;

export function setUpRecentJobs() {
  byId("recent-status").addEventListener("change", () => {
    pages = 1;
    refreshRecentJobs();
  });
  byId("recent-older").addEventListener("click", () => {
    pages *= 2;
    refreshRecentJobs();
  });
  setInterval(() => document.hidden || refreshRecentJobs(), REFRESH_SECONDS * 1000);
  refreshRecentJobs();
}

export function markCurrentJob(id) {
  currentId = id;
  for (const link of list.querySelectorAll("a")) link.ariaCurrent = `${link.dataset.id === id}`;
}

export async function refreshRecentJobs() {
  const refresh = ++newestRefresh;
  let jobs = [],
    next = null,
    note = "";
  try {
    do {
      const query = {
        status: byId("recent-status").value,
        limit: PAGE * pages - jobs.length,
        cursor: next,
      };
      const page = await requestJson("jobs", { query });
      [jobs, next] = [jobs.concat(page.jobs), page.next];
    } while (next && jobs.length < PAGE * pages);
    if (!jobs.length)
      note = byId("recent-status").value ? "There are none." : "There are none yet.";
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    note = error.faults[0].message;
  }
  if (refresh !== newestRefresh) return;
  Object.assign(byId("recent-note"), { textContent: note, hidden: !note });
  byId("recent-older").hidden = !next;
  show(jobs);
}

function show(jobs) {
  const states = jobs.map((job) => job.id + stateOf(job)).join();
  if (states === listed) return;
  listed = states;
  const focusedId = list.querySelector("a:focus")?.dataset.id;
  fill(list, jobs.map(item));
  markCurrentJob(currentId);
  if (focusedId) list.querySelector(`[data-id="${focusedId}"]`)?.focus({ preventScroll: true });
}

function item(job) {
  const time = h("time.quiet", { datetime: job.created_at }, moment(job.created_at));
  const parts = [h("bdi", titleOf(job)), badge(job), h("span.quiet", sizeOf(job)), time];
  return h("li", h("a", { href: `#job=${job.id}`, "data-id": job.id }, parts));
}
