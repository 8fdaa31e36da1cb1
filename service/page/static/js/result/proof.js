// Why the verdict holds, in words and in the user's own rows.

import { h } from "../dom.js";
import { addMultiple, vectorOf, ZERO } from "../fraction.js";
import { combinationTable, combine, crossedVariable } from "./combination.js";
import { allSidesOf, compact, exact, name } from "./notation.js";
import { table } from "./table.js";
import { treeProof } from "./tree.js";

export function proof(result, problem) {
  if (result.tree) return treeProof(result, problem);
  if (result.farkas) return contradiction(result, problem);
  if (result.ray) return endlessRay(result, problem);
  if (result.duals) return dualBound(result, problem);
  return feasiblePoint(result, problem);
}

function contradiction(result, problem) {
  const crossed = crossedVariable(problem.variables);
  if (crossed)
    return h("p", "The bounds of ", name(crossed.name), " cross: ", allSidesOf(crossed), ".");
  return [
    h(
      "p",
      "A feasible point would meet each of these, and so their weighted sum. The variables cancel, and what is left is false.",
    ),
    combinationTable(combine(problem, vectorOf(result.farkas), new Map(), 1)),
  ];
}

function dualBound(result, problem) {
  const gradient = new Map(problem.cost);
  for (const [variable, value] of problem.quadratic ? vectorOf(result.x) : []) {
    addMultiple(gradient, value, problem.quadratic.get(variable));
  }
  const sum = combine(
    problem,
    vectorOf(result.duals),
    problem.ordered(gradient),
    problem.maximize ? 1 : -1,
  );
  return [
    h(
      "p",
      "Every feasible point meets each of these, and so their weighted sum. The weights are the dual values: the objective’s change per unit of each right side.",
    ),
    combinationTable(sum),
    h("p", conclusion(result, problem)),
  ];
}

function conclusion(result, { quadratic, maximize, offset }) {
  if (quadratic) {
    const [shape, side] = maximize ? ["concave", "above"] : ["convex", "below"];
    return `The left side is the objective’s slope at the solution, where the sum holds with equality. A ${shape} objective never lies ${side} its tangent, so no feasible point does better.`;
  }
  const left = [
    "The left side is the objective",
    offset.sign && [" without its constant, ", compact(offset)],
  ];
  return result.verdict === "unattained"
    ? [
        left,
        ". A strict row has weight, so no feasible point reaches the limit, though points towards the limit point come as close as you like.",
      ]
    : [left, ", and the solution reaches the right side. So nothing does better."];
}

function endlessRay(result, problem) {
  const ray = vectorOf(result.ray);
  return [
    h(
      "p",
      "Start at the feasible point and move along the ray. No row or variable moves towards a limit that it has, and each unit changes the objective by ",
      valueAt(problem.cost, ray),
      problem.quadratic ? ", since its quadratic part does not curve along the ray." : ".",
    ),
    rowsAt(ray, "Change per unit", problem),
  ];
}

function feasiblePoint(result, problem) {
  return [
    h("p", "The point is its own proof: it lies within the bounds and meets each row."),
    rowsAt(vectorOf(result.x), "At the point", problem),
  ];
}

function rowsAt(vector, heading, { rows }) {
  const cells = (row) => [name(row.name), allSidesOf(row), valueAt(row.terms, vector)];
  return rows.size && table(["Row", "Inequality", `>${heading}`], [...rows.values()], cells);
}

function valueAt(terms, vector) {
  const products = [...terms].map(([variable, value]) => value.times(vector.get(variable) ?? ZERO));
  return exact(products.reduce((sum, product) => sum.plus(product), ZERO).reduced());
}
