// Plane geometry in floats. A point is [x, y]; a half-plane is normal·x ≤ level.

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor];
export const applied = (matrix, a) => matrix.map((row) => dot(row, a));
export const opposite = ({ normal, level }) => ({ normal: scaled(normal, -1), level: -level });

export const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

/** The part of a convex polygon within a half-plane. */
export function clip(polygon, halfPlane) {
  return walk(polygon, halfPlane, { keepInside: true });
}

/** Where the half-plane's edge enters and leaves a convex polygon. */
export function chord(polygon, halfPlane) {
  return walk(polygon, halfPlane, { keepInside: false });
}

/** The point on the edges of both half-planes, or null if they are parallel. */
export function crossing({ normal: [a, b], level: e }, { normal: [c, d], level: f }) {
  const determinant = a * d - b * c;
  const point = [(e * d - b * f) / determinant, (a * f - e * c) / determinant];
  return point.every(Number.isFinite) ? point : null;
}

export function contains({ normal, level }, point) {
  const magnitude = Math.abs(normal[0] * point[0]) + Math.abs(normal[1] * point[1]);
  return dot(normal, point) <= level + 1e-9 * magnitude;
}

/** Half the width and half the height of the ellipse (x−z)ᵀB⁻¹(x−z) ≤ 1. */
export const reach = (shape) => [0, 1].map((axis) => Math.sqrt(Math.max(shape[axis][axis], 0)));

/** The columns of B's Cholesky factor, which maps the unit circle to the ellipse. B may be singular. */
export function conjugateRadii(shape) {
  const [width, height] = reach(shape);
  const lean = width ? Math.max(-height, Math.min(height, shape[0][1] / width)) : 0;
  return [
    [width, lean],
    [0, Math.sqrt(height - lean) * Math.sqrt(height + lean)],
  ];
}

function walk(polygon, { normal, level }, { keepInside }) {
  return polygon.flatMap((from, at) => {
    const to = polygon[(at + 1) % polygon.length];
    const [here, there] = [dot(normal, from) - level, dot(normal, to) - level];
    const kept = keepInside && here <= 0 ? [from] : [];
    if (here <= 0 === there <= 0) return kept;
    const share = here / (here - there);
    return [...kept, from.map((start, axis) => start + share * (to[axis] - start))];
  });
}
