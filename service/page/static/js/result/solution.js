// The tables that a planner reads: variables, rows, and what a tolerance moved.

import { h } from "../dom.js";
import { Fraction } from "../fraction.js";
import { compact, figure, name } from "./notation.js";
import { sheet } from "./sheet.js";
import { table } from "./table.js";

const SIDES = [
  { title: "Lower", field: "lower", absent: -Infinity },
  { title: "Upper", field: "upper", absent: Infinity },
];
const NON_ZERO = { title: "Non-zero only", keeps: (line) => line.value !== "0" };
const isBinding = (line) => line.slack === "0";

const VARIABLES = {
  heading: "Variable",
  columns: [
    { title: "Value", field: "value" },
    ...SIDES,
    { title: "Cost", field: "cost" },
    { title: "Reduced cost", field: "price" },
    { title: "Cost range", field: "range" },
  ],
  filters: [{ title: "At a bound only", keeps: isBinding }, NON_ZERO],
};
const ROWS = {
  heading: "Row",
  columns: [
    { title: "Activity", field: "value" },
    ...SIDES,
    { title: "Remove", field: "remove" },
    { title: "Slack", field: "slack" },
    { title: "Shadow price", field: "price" },
    { title: "Side range", field: "range" },
  ],
  filters: [{ title: "Binding only", keeps: isBinding }, NON_ZERO],
};

/** With the `form` of a scenario, their sides, costs and bounds can be changed. */
export function variableTable({ variables, moves }, view, form) {
  return sheet(variables, VARIABLES, view, form?.editors("variables", moves));
}

export function rowTable({ rows, moves }, view, form) {
  return [
    sheet(rows, ROWS, view, form?.editors("rows", moves)),
    rows[0]?.range &&
      h(
        "p.quiet.small",
        "A range is how far one side or cost can move while the same rows and bounds decide the optimum.",
      ),
  ];
}

export function moveTable({ moves }) {
  const cells = (move) => {
    const [written, used] = [move.written, move.used].map(Fraction.parse);
    return [name(move.name), move.datum, figure(used.minus(written).reduced()), compact(written)];
  };
  return [
    h("p", "The verdict and its proof are exact for your model with these changes, and no others."),
    table(["Name", "What", ">Moved by", ">As written"], moves, cells),
  ];
}
