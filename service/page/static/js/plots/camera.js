// What part of the plane is in view: a centre, and half the width and height around it.

import { reach } from "./geometry.js";

const GLIDE_MILLISECONDS = 320;
// Closer than this, relative to the centre, the log's floats no longer place a pixel.
const CLOSEST = 1e-13;
// Axes keep one scale, so that shapes are true, unless the region is more lopsided than this.
const MOST_LOPSIDED = 6;

export function regionFrame(points) {
  const spans = [0, 1].map((axis) => {
    const values = points.length ? points.map((point) => point[axis]) : [0];
    return [Math.min(...values), Math.max(...values)];
  });
  const center = spans.map(([low, high]) => (low + high) / 2);
  const sizes = spans.map(([low, high], axis) =>
    high - low > 1e-9 * Math.abs(center[axis]) ? (high - low) / 2 : 0,
  );
  const fallback = Math.max(...sizes) || Math.max(...center.map(Math.abs), 1);
  return { center, half: sizes.map((size) => (size || fallback) * 1.55) };
}

export function ellipseFrame({ center, shape }) {
  const half = reach(shape).map((size, axis) =>
    Math.max(size * 1.35, CLOSEST * Math.abs(center[axis]), 1e-150),
  );
  return { center, half };
}

export function isBelowResolution({ center, shape }) {
  return reach(shape).every((size, axis) => size <= (CLOSEST / 10) * Math.abs(center[axis]));
}

/** The least view of the picture's proportions that holds the frame. */
export function viewOf(frame, region, aspect) {
  const lopsidedness = region.half[0] / region.half[1];
  const ratio = Math.abs(Math.log(lopsidedness)) > Math.log(MOST_LOPSIDED) ? lopsidedness : aspect;
  const height = Math.max(frame.half[1], frame.half[0] / ratio);
  return { center: frame.center, half: [height * ratio, height] };
}

/** A view stays while it shows the ellipse well, so that the shrinking can be seen. */
export function showsWell(view, { center, shape }) {
  const shares = reach(shape).map((size, axis) => size / view.half[axis]);
  const offsets = center.map(
    (value, axis) => Math.abs(value - view.center[axis]) / view.half[axis],
  );
  return Math.max(...shares) > 0.3 && shares.every((share, axis) => share + offsets[axis] < 0.98);
}

export class Camera {
  #frame = 0;
  view = null;
  target = null;

  constructor(draw) {
    this.draw = draw;
  }

  moveTo(target, { glide }) {
    const isUnderway = this.view !== this.target;
    if (glide && target === this.target && isUnderway) return;
    cancelAnimationFrame(this.#frame);
    const [from, start] = [this.view, performance.now()];
    const isAtOnce =
      !glide || !from || from === target || matchMedia("(prefers-reduced-motion)").matches;
    this.target = target;
    const advance = () => {
      const time = isAtOnce ? 1 : (performance.now() - start) / GLIDE_MILLISECONDS;
      this.view = time >= 1 ? target : between(from, target, 1 - (1 - time) ** 3);
      this.draw(this.view);
      if (time < 1) this.#frame = requestAnimationFrame(advance);
    };
    advance();
  }
}

/** Zooms evenly in the logarithm, and pans in step with the size, so the target stays in view. */
function between(from, to, share) {
  const half = from.half.map((size, axis) => size ** (1 - share) * to.half[axis] ** share);
  const growth = from.half[0] - to.half[0];
  const remaining =
    Math.abs(growth) > 1e-3 * to.half[0] ? (half[0] - to.half[0]) / growth : 1 - share;
  return {
    half,
    center: to.center.map((value, axis) => value + (from.center[axis] - value) * remaining),
  };
}
