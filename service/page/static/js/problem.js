// The problem as the service understood it, with exact numbers. A missing side is null.

import { Fraction, vectorOf, ZERO } from "./fraction.js";

export function readProblem(fields) {
  const integers = new Set(fields.integer);
  const variables = fields.variables.map((name, j) => {
    const [lower, upper] = (fields.bounds?.[j] ?? [null, null]).map(limit);
    return { name, lower, upper, isInteger: integers.has(name) };
  });
  const order = new Map(fields.variables.map((name, j) => [name, j]));
  // An object lists keys such as "2" first, wherever they stood.
  const ordered = (terms) => new Map([...terms].sort(([a], [b]) => order.get(a) - order.get(b)));
  const rows = fields.rows.map((name, i) => ({
    name,
    terms: ordered(vectorOf(fields.A[i])),
    ...sides(fields.relations[i], fields.b[i]),
  }));
  const byName = (items) => new Map(items.map((item) => [item.name, item]));
  return {
    variables: byName(variables),
    rows: byName(rows),
    ordered,
    maximize: fields.sense === "max",
    cost: fields.c ? ordered(vectorOf(fields.c)) : null,
    offset: limit(fields.offset) ?? ZERO,
    quadratic: fields.Q
      ? new Map(fields.Q.map((row, j) => [fields.variables[j], vectorOf(row)]))
      : null,
  };
}

/** The problem that a result with `nearby` is about. */
export function withMoves(problem, nearby) {
  if (!nearby) return problem;
  const moved = (parts, changes) => {
    const copy = new Map(parts);
    for (const [name, [low, high]] of Object.entries(changes ?? {}))
      copy.set(name, { ...parts.get(name), lower: limit(low), upper: limit(high) });
    return copy;
  };
  const merged = (terms, changes) => problem.ordered(new Map([...terms, ...vectorOf(changes)]));
  const quadratic = problem.quadratic && new Map(problem.quadratic);
  for (const [name, changes] of Object.entries(nearby.Q ?? {}))
    quadratic.set(name, merged(quadratic.get(name), changes));
  return {
    ...problem,
    rows: moved(problem.rows, nearby.rows),
    variables: moved(problem.variables, nearby.bounds),
    cost: problem.cost && merged(problem.cost, nearby.c),
    quadratic,
  };
}

function sides(relation, side) {
  const [low, high] = relation === "between" ? side : [side, side];
  return {
    lower: relation.startsWith("<") ? null : limit(low),
    upper: relation.startsWith(">") ? null : limit(high),
    isStrict: relation === "<" || relation === ">",
  };
}

const limit = (text) => (text ? Fraction.parse(text) : null);
