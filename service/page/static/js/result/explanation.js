// What `explain` adds: the conflict of an infeasible problem, and the ranges of an optimum.

import { h } from "../dom.js";
import { Fraction, ZERO } from "../fraction.js";
import { allSidesOf, approximation, boundsName, compact, exact, name } from "./notation.js";
import { table } from "./table.js";

export function conflict({ rows, bounds, relaxation }, problem) {
  const members = [
    ...rows.map((row) => ({ name: row, label: name, constraint: problem?.rows.get(row) })),
    ...bounds.map((variable) => ({
      name: variable,
      label: boundsName,
      constraint: problem?.variables.get(variable),
    })),
  ];
  const cells = (member) => [
    member.label(member.name),
    member.constraint && allSidesOf(member.constraint),
  ];
  return [
    h("p", "These cannot hold together, though any fewer of them can."),
    table(["Name", problem ? "Inequality" : ""], members, cells),
    relaxation && h("p", loosening(Fraction.parse(relaxation), problem)),
  ];
}

function loosening(amount, problem) {
  if (!amount.sign) return "Only the strictness of its rows makes the problem infeasible.";
  const decimal = approximation(amount) && ` ${approximation(amount)}`;
  const isAnyStrict = problem && [...problem.rows.values()].some((row) => row.isStrict);
  return [
    `Loosening every row by ${isAnyStrict ? "more than " : ""}`,
    h("strong", exact(amount), decimal),
    " would let the rows hold, and no less would.",
  ];
}

export function ranges({ c, b }, problem) {
  const cost = (variable) => problem.cost.get(variable) ?? ZERO;
  return [
    h(
      "p",
      "How far each number can move, on its own, while the same rows and bounds decide the optimum.",
    ),
    rangeTable(
      ["Cost of", problem?.variables],
      c,
      (variable) => problem && compact(cost(variable)),
    ),
    rangeTable(
      ["Right side of", problem?.rows],
      b,
      (row) => problem && rightSide(problem.rows.get(row)),
    ),
  ];
}

function rightSide({ lower, upper }) {
  const isRange = lower && upper && lower.minus(upper).sign;
  return isRange ? [compact(lower), " to ", compact(upper)] : compact(upper ?? lower);
}

function rangeTable([heading, order], intervals, now) {
  const byName = new Map(Object.entries(intervals));
  const items = [...(order ?? byName).keys()]
    .filter((key) => byName.has(key))
    .map((key) => ({ name: key }));
  const cells = (item) => {
    const [low, high] = byName.get(item.name);
    return [name(item.name), end(low, "−∞"), now(item.name), end(high, "∞")];
  };
  return items.length && h("div.ranges", table([heading, ">From", ">Now", ">To"], items, cells));
}

function end(text, endless) {
  if (text === null) return endless;
  const value = Fraction.parse(text);
  return [compact(value), !value.isShortDecimal && h("span.quiet.aside", approximation(value))];
}
