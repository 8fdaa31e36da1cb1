// The top of a job: its verdict, or how far it has come.

import { h } from "../dom.js";
import { capitalized, duration, float, grouped } from "../format.js";
import { Fraction, vectorOf } from "../fraction.js";
import { approximation, exact, name } from "../result/notation.js";
import { hasEnded, stateOf } from "./state.js";

const MEANINGS = {
  queued: "Waiting for a worker.",
  canceled: "Stopped before a verdict. The log is kept.",
  optimal: "No feasible point does better.",
  feasible: "The point below meets every row and bound.",
  infeasible: "No point meets every row and bound.",
  unbounded: "The objective improves without end.",
  unattained: "The objective comes ever closer to its limit, but a strict row keeps it away.",
  time_limit: "The time limit was reached before a verdict.",
  iteration_limit: "The iteration limit was reached before a verdict.",
  precision_lost: "The working precision was too low for a verdict.",
  tree_limit: "The branching tree reached its size limit before a verdict.",
};
const GOALS = {
  optimum: "Seeking the optimum.",
  "feasible point": "Seeking a feasible point.",
  "least violation": "Seeking the point that breaks the rows least.",
  "greatest slack": "Seeking the point furthest inside the strict rows.",
  relaxation: "Seeking the least loosening that lets the rows hold.",
  ray: "Seeking a ray.",
  "farkas weights": "Seeking a proof that no point is feasible.",
  "branch and bound": "Branching on the variables that must be whole.",
};
const OBJECTIVE_NAMES = { optimal: "Objective", unattained: "Limit", unknown: "Best found" };

export function verdict(job, problem) {
  const { result } = job;
  // With two variables the picture pushes their table down, so they are given here as well.
  const named =
    job.verdict === "optimal" && problem?.variables.size === 2 ? [...problem.variables.keys()] : [];
  const headline = (title, text) => {
    const value = Fraction.parse(text);
    return h(
      "div",
      h("dt", title),
      h("dd", exact(value), " ", h("span.quiet", approximation(value))),
    );
  };
  return h(
    "div.verdict",
    h(
      "div",
      h("p.state", { "data-state": stateOf(job) }, capitalized(stateOf(job))),
      h("p.quiet", meaning(job)),
    ),
    result?.objective || result?.bound
      ? h(
          "dl.headlines",
          named.map((variable) =>
            h(
              "div.coordinate",
              h("dt", name(variable)),
              h("dd", exact(vectorOf(result.x).get(variable))),
            ),
          ),
          result.objective && headline(OBJECTIVE_NAMES[result.verdict], result.objective),
          result.bound && headline("Bound", result.bound),
        )
      : null,
  );
}

export function meaning(job) {
  if (job.status === "failed") return job.error;
  if (job.status === "running")
    return job.progress ? (GOALS[job.progress.goal] ?? "Solving.") : "Starting.";
  if (job.verdict === "infeasible" && job.result.tree)
    return "No whole point meets every row and bound.";
  return MEANINGS[job.result?.reason ?? stateOf(job)];
}

export function figures(job) {
  const stats = job.result?.stats ?? {};
  const last = job.progress ?? {};
  const live = job.result ? {} : last;
  const listed = [
    ["Method", job.result?.method ?? job.options.method, String],
    ["Iterations", stats.iterations ?? last.iteration, grouped],
    ["Pivots", stats.pivots || null, grouped],
    ["Nodes", stats.nodes ?? last.nodes, grouped],
    ["Best value", live.objective, float],
    ["Bound", live.bound, float],
    ["Gap", job.verdict === "unknown" ? last.gap : live.gap, (gap) => `${float(gap * 100, 3)}%`],
    ["Precision", stats.precision_bits, (bits) => `${grouped(bits)} bits`],
    ["Time", stats.seconds ?? elapsed(job), duration],
    ["Attempts", job.attempts > 1 ? job.attempts : null, grouped],
  ];
  const known = listed.filter(([, value]) => value !== null && value !== undefined);
  return h(
    "dl.figures",
    known.map(([title, value, show]) => h("div", h("dt", title), h("dd", show(value)))),
  );
}

/** By the service's clock, which the browser's may not agree with. */
function elapsed(job) {
  const hasRun = hasEnded(job) && job.started_at;
  return hasRun
    ? (new Date(job.ended_at) - new Date(job.started_at)) / 1000
    : job.progress?.seconds;
}
