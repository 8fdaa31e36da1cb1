// Follows a job to its end, through lost connections and restarts of the service.

import { ApiError, jobPath, request, requestJson } from "../api.js";
import { readProblem } from "../problem.js";
import { hasEnded } from "./state.js";

// Past this size the problem is not fetched, and its proof is not written out.
const MOST_ENTRIES_READ = 100_000;
// The service holds each request this long, unless the job ends first.
const WAIT_SECONDS = 0.5;
const RETRY_SECONDS = 2;

/** Yields `{job, entries, problem}` at each look, or `{trouble}` when one has to be repeated. */
export async function* follow(id, signal) {
  const path = jobPath(id);
  let entries = [],
    seq = 0,
    wait = 0,
    problem;
  while (true) {
    let pause;
    try {
      const reply = await request(path, { query: { wait }, signal });
      const job = JSON.parse(reply.text);
      if (problem === undefined) problem = await problemOf(job, signal);
      while (seq < (job.progress?.seq ?? 0)) {
        const page = await requestJson(`${path}/log`, { query: { after: seq }, signal });
        if (!page.entries.length) break;
        // A job that runs again starts its log anew.
        const { attempt } = page.entries.at(-1);
        entries = entries.concat(page.entries).filter((entry) => entry.attempt === attempt);
        seq = page.next;
      }
      yield { job, entries, problem };
      if (hasEnded(job)) return;
      [wait, pause] = [WAIT_SECONDS, reply.retryAfter];
    } catch (error) {
      if (!(error instanceof ApiError && error.isPassing)) throw error;
      yield { trouble: error };
      pause = error.retryAfter || RETRY_SECONDS;
    }
    if (pause) await new Promise((resolve) => setTimeout(resolve, pause * 1000));
  }
}

async function problemOf({ id, size }, signal) {
  const entries = size.rows + size.variables + size.nonzeros + size.quadratic_nonzeros;
  if (entries > MOST_ENTRIES_READ) return null;
  return readProblem(await requestJson(`${jobPath(id)}/problem`, { signal }));
}
