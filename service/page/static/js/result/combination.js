// Every proof adds up multiples of rows and bounds. This does the sum, exactly, and writes it out.

import { h } from "../dom.js";
import { addMultiple, ZERO } from "../fraction.js";
import { boundsName, exact, inequality, name, sideOf } from "./notation.js";
import { table } from "./table.js";

/**
 * Adds the weighted rows, and as much of each bound as makes the left side `target`.
 * The sum is `target ≤ side` if `direction` is 1, and `target ≥ side` if it is −1.
 */
export function combine(problem, weights, target, direction) {
  const parts = [];
  const remainder = new Map(target);
  for (const row of problem.rows.values()) {
    const weight = weights.get(row.name);
    if (!weight?.sign) continue;
    parts.push({ ...row, weight });
    addMultiple(remainder, weight.negated(), row.terms);
  }
  for (const [variable, weight] of problem.ordered(remainder)) {
    if (weight.sign) parts.push({ ...problem.variables.get(variable), weight });
  }
  const side = parts.reduce(
    (sum, { weight, lower, upper }) =>
      sum.plus(weight.times(weight.sign === direction ? upper : lower)),
    ZERO,
  );
  return { parts, target, direction, side, isStrict: parts.some((part) => part.isStrict) };
}

export function combinationTable({ parts, target, direction, side, isStrict }) {
  const cells = (part) => [
    part.terms ? name(part.name) : boundsName(part.name),
    [exact(part.weight.reduced()), h("span.quiet", "\u00a0×")],
    h("span.math", "(", sideOf(part, part.weight.sign * direction), ")"),
  ];
  const relation = (direction > 0 ? "≤<" : "≥>")[isStrict ? 1 : 0];
  const total = ["Sum", "", inequality(target, relation, side)];
  const isTurned = parts.some(({ weight }) => weight.sign < 0);
  return h(
    "div.combination",
    table(["From", ">Weight", "Inequality"], parts, cells, total),
    isTurned && h("p.quiet.small", "A negative weight turns its inequality round."),
  );
}

/** A variable whose bounds cross is a contradiction by itself. */
export function crossedVariable(variables) {
  return [...variables.values()].find(
    ({ lower, upper }) => lower && upper && lower.minus(upper).sign > 0,
  );
}
