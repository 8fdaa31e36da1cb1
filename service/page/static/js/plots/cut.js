// The cut that leads from one ellipse to the next. The log names it; this finds where it lies.

import { applied, dot, minus, scaled } from "./geometry.js";

// These phases add a variable of their own to every row.
const SHADOW_GOALS = ["least violation", "greatest slack", "relaxation"];

/**
 * `{kind, kept}`, where `kept` is the half-plane that stays. It is null where the cut is no line
 * in this plane, as when the ellipse is the shadow of an ellipsoid with more dimensions.
 */
export function cutBetween(entry, next, scene, { isCentral }) {
  if (next?.phase !== entry.phase || next.iteration !== entry.iteration + 1) return null;
  const options = candidates(entry, next, scene);
  const move = minus(next.center, entry.center);
  // A cut moves the centre along −B·normal. That also tells a row from a variable of its name.
  const match =
    !SHADOW_GOALS.includes(entry.goal) &&
    options.find(({ normal }) => areAligned(applied(entry.shape, normal), scaled(move, -1)));
  if (!match) return { kind: options[0]?.kind ?? "all", kept: null };
  const atCenter = dot(match.normal, entry.center);
  const level = isCentral ? atCenter : Math.min(match.level, atCenter);
  return { kind: match.kind, kept: { normal: match.normal, level } };
}

function candidates(entry, next, scene) {
  const isRay = entry.goal === "ray";
  const named = scene.sides
    .filter((side) => side.name === next.cut)
    .map(({ normal, level, isRow }) => ({
      normal,
      level: isRay ? 0 : level,
      kind: isRow ? "row" : "bound",
    }));
  const violated = named.filter(({ normal, level }) => dot(normal, entry.center) >= level);
  const box = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ]
    .filter((normal) => scene.names[Math.abs(normal[1])] === next.cut)
    .map((normal) => ({ normal, level: Infinity, kind: "box" }));
  const objective = next.cut === "objective" ? [objectiveCut(entry, next, scene)] : [];
  return [...violated, ...objective, ...named.filter(({ kind }) => kind === "row"), ...box];
}

/** Keeps the points where the objective's tangent at the centre is no worse than the best so far. */
function objectiveCut({ center }, next, { cost, quadratic, offset, sign }) {
  const curve = applied(quadratic, center);
  const normal = scaled([cost[0] + curve[0], cost[1] + curve[1]], sign);
  const value = offset + dot(cost, center) + dot(curve, center) / 2;
  const level = dot(normal, center) + sign * ((next.objective ?? value) - value);
  return { normal, level, kind: "objective" };
}

function areAligned(a, b) {
  return dot(scaled(a, 1 / Math.hypot(...a)), scaled(b, 1 / Math.hypot(...b))) > 0.9999;
}
