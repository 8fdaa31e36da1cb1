// One case of a branching tree, settled by a sum of rows and bounds.

import { h } from "../dom.js";
import { Fraction, vectorOf } from "../fraction.js";
import { combinationTable, combine, crossedVariable } from "./combination.js";
import { allSidesOf, approximation, exact } from "./notation.js";

/** `path` lists what the nodes above assume: each a `row`, a `bound`, or both. */
export function leafProof(leaf, path, problem, result) {
  const within = narrowed(problem, path);
  const crossed = crossedVariable(within.variables);
  if (crossed) return h("p", "The bounds cross: ", allSidesOf(crossed), ".");
  if (!leaf.duals) return combinationTable(combine(within, vectorOf(leaf.farkas), new Map(), 1));
  const direction = problem.maximize ? 1 : -1;
  const sum = combine(within, vectorOf(leaf.duals), problem.cost ?? new Map(), direction);
  const bound = sum.side.plus(problem.offset).reduced();
  const target = Fraction.parse(result.verdict === "optimal" ? result.objective : result.bound);
  return [
    combinationTable(sum),
    h(
      "p",
      `Here the objective is at ${problem.maximize ? "most" : "least"} `,
      [exact(bound), approximation(bound) && ` ${approximation(bound)}`],
      bound.minus(target).sign === direction
        ? [
            ". At whole points it moves in steps, and the next step beyond ",
            exact(target),
            " is past that.",
          ]
        : [", which does not beat ", exact(target), "."],
    ),
  ];
}

function narrowed(problem, path) {
  const [rows, variables] = [new Map(problem.rows), new Map(problem.variables)];
  for (const { row, bound } of path) {
    if (row) rows.set(row.name, row);
    if (!bound) continue;
    const { variable, side, value } = bound;
    const before = variables.get(variable);
    const isTighter =
      !before[side] || value.minus(before[side]).sign === (side === "lower" ? 1 : -1);
    if (isTighter) variables.set(variable, { ...before, [side]: value });
  }
  return { ...problem, rows, variables };
}
