// A problem of two variables in floats: its half-planes, its objective, and where it lies.

import { vectorOf } from "../fraction.js";
import { contains, crossing, opposite } from "./geometry.js";

// Corners are sought among all pairs of sides, so only among this many.
const MOST_SIDES_FRAMED = 120;

export function sceneOf(problem) {
  const variables = [...problem.variables.values()];
  const names = variables.map(({ name }) => name);
  const pair = (terms) => names.map((name) => terms?.get(name)?.toNumber() ?? 0);
  const sides = [
    ...[...problem.rows.values()].flatMap((row) => sidesOf(row, pair(row.terms), true)),
    ...variables.flatMap((variable, axis) => sidesOf(variable, axis ? [0, 1] : [1, 0], false)),
  ].filter(({ normal, level }) => [...normal, level].every(Number.isFinite));
  return {
    names,
    sides,
    corners: corners(sides),
    isWhole: variables.every(({ isInteger }) => isInteger),
    sign: problem.maximize ? -1 : 1,
    cost: pair(problem.cost),
    offset: problem.offset.toNumber(),
    quadratic: names.map((name) => pair(problem.quadratic?.get(name))),
    pointOf(fields) {
      const point = fields && pair(vectorOf(fields));
      return point?.every(Number.isFinite) ? point : null;
    },
  };
}

function sidesOf({ name, lower, upper, isStrict }, normal, isRow) {
  const halfPlanes = [
    upper && { normal, level: upper.toNumber() },
    lower && opposite({ normal, level: lower.toNumber() }),
  ];
  const isEquality = Boolean(lower && upper) && !lower.minus(upper).sign;
  return halfPlanes
    .filter(Boolean)
    .map((halfPlane) => ({ ...halfPlane, name, isRow, isStrict, isEquality }));
}

/** The region's corners. Where they are too few to frame it, those that break the fewest sides. */
function corners(sides) {
  const some = sides.slice(-MOST_SIDES_FRAMED);
  const crossings = some
    .flatMap((side, at) => some.slice(at + 1).map((other) => crossing(side, other)))
    .filter(Boolean);
  const ranked = [...new Map(crossings.map((point) => [`${point}`, point])).values()]
    .map((point) => ({ point, broken: some.filter((side) => !contains(side, point)).length }))
    .sort((a, b) => a.broken - b.broken);
  return ranked
    .filter(({ broken }) => broken <= (ranked[1]?.broken ?? Infinity))
    .map(({ point }) => point);
}
