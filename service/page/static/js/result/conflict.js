// What `explain` adds to an infeasible problem: the rows and bounds that conflict.

import { h } from "../dom.js";
import { Fraction } from "../fraction.js";
import { allSidesOf, approximation, boundsName, exact, name } from "./notation.js";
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
