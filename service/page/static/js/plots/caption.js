// One step of the method, in words.

import { h } from "../dom.js";
import { float, grouped } from "../format.js";
import { name } from "../result/notation.js";
import { isBelowResolution } from "./camera.js";

const GOALS = {
  ray: "This phase seeks a ray, so the plane shows directions. ",
  "least violation": "This phase seeks the point that breaks the rows least. ",
  relaxation: "This phase seeks the least loosening that lets the rows hold. ",
  "greatest slack": "This phase seeks the point furthest inside the strict rows. ",
};

export function caption(entry, next, cut) {
  const center = entry.center.map((value) => float(value, 6)).join(", ");
  return [
    h("strong", `Iteration ${grouped(entry.iteration)}`),
    h("span.quiet", ` · centre (${center})`),
    h("br"),
    GOALS[entry.goal],
    whatFollows(entry, next, cut),
    isBelowResolution(entry) && " The ellipse is now too small for the log’s floats to place it.",
  ];
}

function whatFollows(entry, next, cut) {
  if (!next) return "This is the last ellipse in the log.";
  if (next.phase !== entry.phase) return "This is the last ellipse of its phase.";
  if (!cut) return `The log skips to iteration ${grouped(next.iteration)}.`;
  if (cut.kind === "all") return "Every row cuts at once.";
  if (!cut.kept) {
    return [
      "The next cut comes from ",
      name(next.cut),
      ", in a space of more dimensions. The ellipse is a shadow of it.",
    ];
  }
  return {
    row: ["The centre breaks ", name(next.cut), ", so the orange part is cut away."],
    bound: [
      "The centre is outside the bounds of ",
      name(next.cut),
      ", so the orange part is cut away.",
    ],
    box: ["The centre is outside the range searched for ", name(next.cut), "."],
    objective:
      "The objective cuts away the orange part, where nothing beats the best point so far.",
  }[cut.kind];
}
