// The top of a job: its verdict, or how far it has come.

import { h } from "../dom.js";
import { capitalized, duration, float, grouped } from "../format.js";
import { Fraction, vectorOf } from "../fraction.js";
import { approximation, exact, name } from "../result/notation.js";
import { hasEnded, isExplaining, stateOf } from "./state.js";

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
  not_convex: "The objective is not convex for its sense, so no optimum can be proved.",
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
const WORKERS = { start: "the base’s answer" };
const WITHOUT_ELLIPSOIDS = {
  start:
    "The base’s answer led straight to this one. No ellipsoid or pivot was needed, so the log is empty.",
  pivots:
    "Pivots did the work, from the base’s answer. No ellipsoid was needed, so the log is empty.",
  presolve: "Simplifying the model settled it. No ellipsoid was needed, so the log is empty.",
};
const OBJECTIVE_NAMES = { unattained: "Limit", unknown: "Best found" };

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
          result.objective &&
            headline(OBJECTIVE_NAMES[result.verdict] ?? "Objective", result.objective),
          result.bound && headline("Bound", result.bound),
        )
      : null,
  );
}

export function meaning(job) {
  if (job.status === "failed") return job.error;
  if (job.status === "running" && !job.result)
    return job.progress ? (GOALS[job.progress.goal] ?? "Solving.") : "Starting.";
  if (job.verdict === "infeasible" && job.result.tree)
    return "No whole point meets every row and bound.";
  if (job.verdict === "feasible" && job.result.bound)
    return "The point is within the gap that was asked for. No point is better than the bound.";
  return MEANINGS[job.result?.reason ?? stateOf(job)];
}

/** Why a scenario has no log, if that is so. */
function withoutEllipsoids({ base, result, progress }) {
  return base && !progress && WITHOUT_ELLIPSOIDS[result?.stats?.solved_by];
}

export function notes(job) {
  const explaining = "The verdict is proved. Its explanation is being worked out.";
  const nearby =
    "This is exact for a nearby model: the tolerance moved the numbers listed under What moved.";
  return [
    isExplaining(job) && h("p.notice", { "data-state": "running" }, explaining),
    withoutEllipsoids(job) && h("p.quiet.small.work", withoutEllipsoids(job)),
    job.result?.nearby && h("p.notice", nearby),
  ];
}

/** `now` is by the service's clock, which the browser's may not agree with. */
export function figures(job, now) {
  const stats = job.result?.stats ?? {};
  const last = job.progress ?? {};
  const live = job.result ? {} : last;
  const ofEllipsoids = (value) =>
    job.base && stats.solved_by in WITHOUT_ELLIPSOIDS ? null : value;
  const listed = [
    ["Solved by", job.base && stats.solved_by, (worker) => WORKERS[worker] ?? worker],
    ["Method", ofEllipsoids(job.result?.method ?? job.options.method), String],
    ["Iterations", ofEllipsoids(stats.iterations ?? last.iteration), grouped],
    ["Pivots", stats.pivots || null, grouped],
    ["Nodes", stats.nodes ?? last.nodes, grouped],
    ["Best value", live.objective, float],
    ["Bound", live.bound, float],
    ["Gap", job.result ? gapOf(job.result) : live.gap, (gap) => `${float(gap * 100, 3)}%`],
    ["Precision", ofEllipsoids(stats.precision_bits), (bits) => `${grouped(bits)} bits`],
    ["Tolerance", job.options.tolerance || null, float],
    ["Time", (hasEnded(job) && stats.seconds) || elapsed(job, now), duration],
    ["Attempts", job.attempts > 1 ? job.attempts : null, grouped],
  ];
  const known = listed.filter(([, value]) => value !== null && value !== undefined);
  return h(
    "dl.figures",
    known.map(([title, value, show]) => h("div", h("dt", title), h("dd", show(value)))),
  );
}

function gapOf({ objective, bound }) {
  if (!objective || !bound) return null;
  const [best, limit] = [objective, bound].map(Fraction.parse);
  return best.minus(limit).abs().toNumber() / Math.max(1, best.abs().toNumber());
}

function elapsed(job, now) {
  if (!job.started_at) return null;
  const end = hasEnded(job) ? Date.parse(job.ended_at) : now;
  return Math.max((end - Date.parse(job.started_at)) / 1000, job.progress?.seconds ?? 0);
}
