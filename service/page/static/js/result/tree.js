// The branching tree of an integer problem: a summary, and branches that open one by one.

import { fold, h, joined } from "../dom.js";
import { count, grouped } from "../format.js";
import { Fraction, ONE, vectorOf } from "../fraction.js";
import { combinationTable, combine, crossedVariable } from "./combination.js";
import { allSidesOf, approximation, exact, inequality, name } from "./notation.js";

const MOST_NODES_OPEN = 21;
const MOST_NAMED = 5;

export function treeProof(result, problem) {
  const { root, depth } = nest(result.tree);
  const leaves = result.tree.filter((node) => !("branch" in node));
  const empty = leaves.filter((leaf) => !leaf.duals).length;
  const context = { problem, result, open: result.tree.length <= MOST_NODES_OPEN };
  const figures = {
    Cases: leaves.length,
    "Nothing better": leaves.length - empty,
    "No point": empty,
    Depth: depth,
  };
  return [
    h(
      "p",
      "Each branch splits a whole variable in two, so every whole point falls in one of the cases. ",
      result.objective
        ? "None of them holds a better point than the solution."
        : "None of them holds a feasible point.",
      " Open a case to see the sum that settles it.",
    ),
    h(
      "dl.figures",
      Object.entries(figures).map(([what, number]) =>
        h("div", h("dt", what), h("dd", grouped(number))),
      ),
    ),
    !context.open && h("p.quiet", "Split most often: ", mostSplit(result.tree), "."),
    h(
      "div.tree.scroller",
      "branch" in root ? sides(root, [], context) : subtree(root, "All points", [], context),
    ),
  ];
}

/** From preorder to nodes with `children` and `cases`, without recursion: trees can be deep. */
function nest(preorder) {
  const finished = [];
  for (const flat of preorder.toReversed()) {
    const children = "branch" in flat ? [finished.pop(), finished.pop()] : null;
    const [low, high] = children ?? [];
    const cases = children ? low.cases + high.cases : 1;
    finished.push({
      ...flat,
      children,
      cases,
      depth: children ? 1 + Math.max(low.depth, high.depth) : 0,
    });
  }
  return { root: finished[0], depth: finished[0].depth };
}

function mostSplit(preorder) {
  const splits = new Map();
  for (const node of preorder)
    if ("branch" in node) splits.set(node.branch, (splits.get(node.branch) ?? 0) + 1);
  const most = [...splits].sort(([, a], [, b]) => b - a).slice(0, MOST_NAMED);
  return joined(
    most.map(([variable, times]) => [name(variable), ` (${grouped(times)})`]),
    ", ",
  );
}

/** `path` lists the bounds that the branches above have set. */
function sides(node, path, context) {
  const at = Fraction.parse(node.at);
  return [
    ["upper", "≤", at],
    ["lower", "≥", at.plus(ONE)],
  ].map(([side, relation, value], position) => {
    const condition = inequality(new Map([[node.branch, ONE]]), relation, value);
    return subtree(
      node.children[position],
      condition,
      [...path, { variable: node.branch, side, value }],
      context,
    );
  });
}

function subtree(node, condition, path, context) {
  if (node.children) {
    const summary = [condition, " ", h("span.quiet", count(node.cases, "case"))];
    return fold(summary, () => sides(node, path, context), { open: context.open });
  }
  const outcome = h(
    "span.badge",
    { "data-state": node.duals ? "optimal" : "infeasible" },
    node.duals ? "nothing better" : "no point",
  );
  return fold([condition, " ", outcome], () => h("div.leaf", leafProof(node, path, context)));
}

function leafProof(leaf, path, { problem, result }) {
  const variables = narrowed(problem.variables, path);
  const crossed = crossedVariable(variables);
  if (crossed) return h("p", "The bounds cross: ", allSidesOf(crossed), ".");
  if (!leaf.duals)
    return combinationTable(combine(problem, vectorOf(leaf.farkas), new Map(), 1, variables));
  const direction = problem.maximize ? 1 : -1;
  const sum = combine(
    problem,
    vectorOf(leaf.duals),
    problem.cost ?? new Map(),
    direction,
    variables,
  );
  const [bound, objective] = [
    sum.side.plus(problem.offset).reduced(),
    Fraction.parse(result.objective),
  ];
  return [
    combinationTable(sum),
    h(
      "p",
      `Here the objective is at ${problem.maximize ? "most" : "least"} `,
      [exact(bound), approximation(bound) && ` ${approximation(bound)}`],
      bound.minus(objective).sign === direction
        ? [
            ". At whole points it moves in steps, and the next step beyond ",
            exact(objective),
            " is past that.",
          ]
        : [", which does not beat ", exact(objective), "."],
    ),
  ];
}

function narrowed(variables, path) {
  const within = new Map(variables);
  for (const { variable, side, value } of path) {
    const before = within.get(variable);
    const isTighter =
      !before[side] || value.minus(before[side]).sign === (side === "lower" ? 1 : -1);
    if (isTighter) within.set(variable, { ...before, [side]: value });
  }
  return within;
}
