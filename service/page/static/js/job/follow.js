// Follows a job to its end, through lost connections and restarts of the service.

import { ApiError, jobPath, pause, request, requestJson } from "../api.js";
import { readProblem } from "../problem.js";
import { hasEnded } from "./state.js";

// Past this size the problem is not fetched, and its proof is not written out.
const MOST_ENTRIES_READ = 100_000;
// The service holds each request this long, unless the job ends first.
const WAIT_SECONDS = 0.5;
// While a verdict is being explained, each reply carries the whole result.
const WAIT_SECONDS_WITH_RESULT = 10;

/**
 * Yields `{job, entries, problem, clockOffset}` at each look, or `{trouble}` when one has to be
 * repeated. The offset leads from the browser's clock to the service's.
 */
export async function* follow(id, signal) {
  const path = jobPath(id);
  let entries = [],
    seq = 0,
    wait = 0,
    clockOffset = -Infinity,
    problem;
  while (true) {
    let rest;
    try {
      const reply = await request(path, { query: { wait }, signal });
      const job = JSON.parse(reply.text);
      // The header is in whole seconds, so the greatest offset seen is the closest.
      clockOffset = Math.max(clockOffset, reply.date - Date.now());
      if (problem === undefined) problem = await problemOf(job, signal);
      while (seq < (job.progress?.seq ?? 0)) {
        const page = await requestJson(`${path}/log`, { query: { after: seq }, signal });
        if (!page.entries.length) break;
        // A job that runs again starts its log anew.
        const { attempt } = page.entries.at(-1);
        entries = entries.concat(page.entries).filter((entry) => entry.attempt === attempt);
        seq = page.next;
      }
      yield { job, entries, problem, clockOffset };
      if (hasEnded(job)) return;
      [wait, rest] = [job.result ? WAIT_SECONDS_WITH_RESULT : WAIT_SECONDS, reply.retryAfter];
    } catch (error) {
      if (!(error instanceof ApiError && error.isPassing)) throw error;
      yield { trouble: error };
      rest = error.pauseSeconds;
    }
    if (rest) await pause(rest);
  }
}

async function problemOf({ id, size }, signal) {
  const entries = size.rows + size.variables + size.nonzeros + size.quadratic_nonzeros;
  if (entries > MOST_ENTRIES_READ) return null;
  return readProblem(await requestJson(`${jobPath(id)}/problem`, { signal }));
}
