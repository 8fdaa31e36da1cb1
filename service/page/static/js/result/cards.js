// A result as a run of cards. `problem` is null where it is too large to fetch.

import { ApiError } from "../api.js";
import { fill, h } from "../dom.js";
import { vectorOf, ZERO } from "../fraction.js";
import { hasProof } from "../job/state.js";
import { withMoves } from "../problem.js";
import { conflict } from "./conflict.js";
import { decimal, exact, name } from "./notation.js";
import { proof } from "./proof.js";
import { moveTable, rowTable, variableTable } from "./solution.js";
import { table } from "./table.js";

const POINT_TITLES = { optimal: "Solution", feasible: "Solution", unknown: "Best point found" };
const TOO_LARGE =
  "This problem is too large to write its proof out here. The downloaded result holds the proof.";
const UNEXPLAINED = {
  canceled: "it was canceled",
  time_limit: "the time limit was reached",
  iteration_limit: "the iteration limit was reached",
};

/**
 * `fetchTables` resolves to the service's tables. `views` keeps the reader's choices in them.
 * `form` is that of a scenario, while the reader is changing the model.
 */
export function resultCards(job, written, fetchTables, views, form) {
  const { result } = job;
  const problem = written && withMoves(written, result.nearby);
  const hasLines = result.x || form;
  const tables = (hasLines || result.nearby) && fetchTables();
  const later = (title, write) => awaitedCard(title, tables, write);
  const pointTitle = result.x ? (POINT_TITLES[result.verdict] ?? "A feasible point") : "Variables";
  const why = UNEXPLAINED[result.unexplained] ?? result.unexplained;
  return [
    hasLines && later(pointTitle, (lines) => variableTable(lines, views.variables, form)),
    hasLines && job.size.rows && later("Rows", (lines) => rowTable(lines, views.rows, form)),
    form?.element,
    result.nearby && later("What moved", moveTable),
    result.limit_point && card("Limit point", values(result.limit_point, problem)),
    result.ray && card("Ray", values(result.ray, problem)),
    result.conflict && card("Conflict", conflict(result.conflict, problem)),
    hasProof(job) && card("Proof", problem ? proof(result, problem) : h("p.quiet", TOO_LARGE)),
    why && h("p.quiet.small.footnote", `Not explained: ${why}.`),
  ];
}

function card(title, content) {
  return h("section.card.result", { "aria-label": title }, h("h2", title), content);
}

function awaitedCard(title, promise, write) {
  const element = card(title, h("p.quiet", "Loading…"));
  const show = (content) => (fill(element, element.firstChild, content).ariaBusy = "false");
  element.ariaBusy = "true";
  promise.then(
    (value) => show(write(value)),
    (error) => {
      if (error instanceof ApiError) show(h("p.notice.bad", error.message));
      else if (error.name !== "AbortError") throw error;
    },
  );
  return element;
}

function values(fields, problem) {
  const vector = vectorOf(fields);
  const names = [...(problem?.variables ?? vector).keys()];
  const items = names.map((variable) => ({ name: variable, value: vector.get(variable) ?? ZERO }));
  const cells = (item) => [
    name(item.name),
    exact(item.value),
    h("span.quiet.number", decimal(item.value)),
  ];
  return h("div.values", table(["Variable", ">Exact", ">Decimal"], items, cells));
}
