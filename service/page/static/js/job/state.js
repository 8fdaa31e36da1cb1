// A job's state and size in a few words.

import { h } from "../dom.js";
import { count } from "../format.js";

export const hasEnded = (job) => job.status !== "queued" && job.status !== "running";

/** The verdict is proved, and its explanation is still to come. */
export const isExplaining = (job) => Boolean(job.result) && !hasEnded(job);

/** Even without a verdict, a tree proves a bound. */
export const hasProof = ({ result }) => result && (result.verdict !== "unknown" || result.tree);

/** The verdict where there is one, since "finished" says little. */
export const stateOf = (job) => job.verdict ?? job.status;

export const titleOf = (job) => job.label || `Job ${job.id.slice(0, 8)}`;

export function badge(job) {
  return h("span.badge", { "data-state": stateOf(job) }, stateOf(job));
}

export function sizeOf({ size }) {
  const whole = size.integer_variables === size.variables ? "all" : size.integer_variables;
  const variables =
    count(size.variables, "variable") + (size.integer_variables ? ` (${whole} whole)` : "");
  return `${count(size.rows, "row")}, ${variables}${size.quadratic_nonzeros ? ", quadratic" : ""}`;
}
