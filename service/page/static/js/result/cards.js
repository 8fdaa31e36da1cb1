// A result as a run of cards. `problem` is null where it is too large to fetch.

import { h } from "../dom.js";
import { vectorOf, ZERO } from "../fraction.js";
import { conflict, ranges } from "./explanation.js";
import { decimal, exact, name } from "./notation.js";
import { proof } from "./proof.js";
import { table } from "./table.js";

const POINT_TITLES = { optimal: "Solution", feasible: "Solution", unknown: "Best point found" };
const TOO_LARGE =
  "This problem is too large to write its proof out here. The downloaded result holds the proof.";

export function resultCards(result, problem) {
  const hasProof = result.verdict !== "unknown";
  return [
    result.x && card(POINT_TITLES[result.verdict] ?? "A feasible point", values(result.x, problem)),
    result.limit_point && card("Limit point", values(result.limit_point, problem)),
    result.ray && card("Ray", values(result.ray, problem)),
    result.conflict && card("Conflict", conflict(result.conflict, problem)),
    hasProof && card("Proof", problem ? proof(result, problem) : h("p.quiet", TOO_LARGE)),
    result.ranges && card("Ranges", ranges(result.ranges, problem)),
    result.unexplained && h("p.quiet.small.footnote", `Not explained: ${result.unexplained}.`),
  ];
}

function card(title, content) {
  return h("section.card.result", { "aria-label": title }, h("h2", title), content);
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
