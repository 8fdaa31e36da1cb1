// The branching tree of an integer problem: a summary, and branches that open one by one.

import { fold, h, joined } from "../dom.js";
import { count, grouped } from "../format.js";
import { Fraction, ONE, vectorOf } from "../fraction.js";
import { leafProof } from "./leaf.js";
import { name, sideOf } from "./notation.js";

const MOST_NODES_OPEN = 21;
const MOST_NAMED = 5;

export function treeProof(result, problem) {
  const root = nest(result.tree);
  const leaves = result.tree.filter((node) => !("at" in node));
  const empty = leaves.filter((leaf) => !leaf.duals).length;
  const cuts = result.tree.filter((node) => "cut" in node).length;
  const context = { problem, result, open: result.tree.length <= MOST_NODES_OPEN };
  const figures = {
    Cases: leaves.length,
    "Nothing better": leaves.length - empty,
    "No point": empty,
    ...(cuts && { Cuts: cuts }),
    Depth: root.depth,
  };
  const split = context.open ? [] : mostSplit(result.tree);
  return [
    h(
      "p",
      "Each branch splits a whole quantity in two, so every whole point falls in one of the cases. ",
      cuts && "A cut is a row that the cases below it may use, once its opposite is ruled out. ",
      claim(result),
      " Open a case to see the sum that settles it.",
    ),
    h(
      "dl.figures",
      Object.entries(figures).map(([what, number]) =>
        h("div", h("dt", what), h("dd", grouped(number))),
      ),
    ),
    split.length && h("p.quiet", "Split most often: ", split, "."),
    h("div.tree.scroller", contents(root, [], context)),
  ];
}

function claim({ verdict }) {
  if (verdict === "infeasible") return "None of them holds a feasible point.";
  return `None of them holds a better point than the ${verdict === "optimal" ? "solution" : "bound"}.`;
}

/** From preorder to nodes with `children` and `cases`, without recursion: trees can be deep. */
function nest(preorder) {
  const finished = [];
  for (const flat of preorder.toReversed()) {
    const children = "at" in flat ? [finished.pop(), finished.pop()] : null;
    const [first, second] = children ?? [];
    const cases = children ? first.cases + second.cases : 1;
    const depth = children ? Number("branch" in flat) + Math.max(first.depth, second.depth) : 0;
    finished.push({ ...flat, children, cases, depth });
  }
  return finished[0];
}

function mostSplit(preorder) {
  const splits = new Map();
  for (const { branch } of preorder)
    if (typeof branch === "string") splits.set(branch, (splits.get(branch) ?? 0) + 1);
  const most = [...splits].sort(([, a], [, b]) => b - a).slice(0, MOST_NAMED);
  return joined(
    most.map(([variable, times]) => [name(variable), ` (${grouped(times)})`]),
    ", ",
  );
}

/** A run of cuts is listed side by side, rather than each inside the one before. */
function contents(node, above, context) {
  const path = [...above];
  const lemmas = [];
  while (node.cut) {
    const [opposite, cut] = assumptions(node, context.problem);
    const [subtree, known] = [node.children[0], path.length];
    const refutation = () => oneCase(subtree, opposite, path.slice(0, known), context);
    lemmas.push(() => fold(condition(cut), refutation));
    path.push(cut);
    node = node.children[1];
  }
  const cuts = () => lemmas.map((lemma) => lemma());
  return [
    lemmas.length && fold(h("span", count(lemmas.length, "cut")), cuts, { open: context.open }),
    node.children
      ? assumptions(node, context.problem).map((assumed, position) =>
          oneCase(node.children[position], assumed, path, context),
        )
      : leaf(node, lemmas.length ? "With the cuts" : "All points", path, context),
  ];
}

/** What holds in each of a node's two subtrees. */
function assumptions(node, problem) {
  const at = Fraction.parse(node.at);
  if (typeof node.branch === "string")
    return [
      { bound: { variable: node.branch, side: "upper", value: at } },
      { bound: { variable: node.branch, side: "lower", value: at.plus(ONE) } },
    ];
  const row = { name: node.name, terms: problem.ordered(vectorOf(node.branch ?? node.cut)) };
  if (node.branch)
    return [{ row: { ...row, upper: at } }, { row: { ...row, lower: at.plus(ONE) } }];
  const [[variable, coefficient] = [], other] = [...row.terms].filter(([, value]) => value.sign);
  const bound = coefficient &&
    !other && {
      variable,
      side: coefficient.sign > 0 ? "lower" : "upper",
      value: at.dividedBy(coefficient).reduced(),
    };
  return [{ row: { ...row, upper: at, isStrict: true } }, { row: { ...row, lower: at }, bound }];
}

function condition({ row, bound }) {
  if (row?.isStrict) return h("span", "Suppose instead that ", sideOf(row, 1));
  if (row) return h("span", name(row.name), ": ", sideOf(row, row.upper ? 1 : -1));
  const { variable, side, value } = bound;
  return sideOf({ name: variable, [side]: value }, side === "upper" ? 1 : -1);
}

function oneCase(node, assumed, above, context) {
  const path = [...above, assumed];
  if (!node.children) return leaf(node, condition(assumed), path, context);
  const summary = [condition(assumed), " ", h("span.quiet", count(node.cases, "case"))];
  return fold(summary, () => contents(node, path, context), { open: context.open });
}

function leaf(node, title, path, { problem, result }) {
  const outcome = h(
    "span.badge",
    { "data-state": node.duals ? "optimal" : "infeasible" },
    node.duals ? "nothing better" : "no point",
  );
  return fold([title, " ", outcome], () => h("div.leaf", leafProof(node, path, problem, result)));
}
