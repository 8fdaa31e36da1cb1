// Draws the plane of two variables. Everything is clipped in the view's own square, [−1, 1]²,
// since a browser cannot draw the coordinates that the log may hold.

import { svg } from "../dom.js";
import {
  chord,
  clip,
  conjugateRadii,
  contains,
  dot,
  opposite,
  reach,
  scaled,
  SQUARE,
} from "./geometry.js";
import { ticks } from "./ticks.js";

const MOST_EARLIER = 36;
const MOST_LABELS = 12;
const MOST_LATTICE_POINTS = 1600;
// How far a Bézier curve's handles reach to trace a quarter of a circle.
const HANDLE = 0.5523;

/** `shown` has `entry`, `earlier`, `next`, `cut`, `cutRow`, `point` and `ray`; any may be absent. */
export function drawPlane(scene, shown, view, width, height) {
  const screen = screenOf(view, width, height);
  const isCone = shown.entry?.goal === "ray";
  const sides = scene.sides.map((side) => ({
    ...side,
    ...screen.local(isCone ? { ...side, level: 0 } : side),
  }));
  const kept = shown.cut?.kept && screen.local(shown.cut.kept);
  const { grid, labels } = axes(scene.names, view, screen);
  return [
    grid,
    region(sides, screen),
    sides.map((side) => edge(side, side.isRow && side.name === shown.cutRow, screen)),
    scene.isWhole && !isCone && lattice(scene.sides, view, screen),
    earlierEllipses(shown.earlier ?? [], view, screen),
    shown.next && ellipse("path.next", shown.next, view, screen),
    shown.entry && ellipse("path.current", shown.entry, view, screen),
    kept && [
      svg(
        "clipPath",
        { id: "discarded" },
        svg("path", { d: screen.path(clip(SQUARE, opposite(kept))) }),
      ),
      ellipse("path.discarded", shown.entry, view, screen, { "clip-path": "url(#discarded)" }),
      svg("path.cut", { d: screen.path(chord(SQUARE, kept)) }),
    ],
    !isCone && shown.ray && ray(shown.point, shown.ray, view, screen),
    shown.entry && marker("circle.center", shown.entry.center, 3, screen),
    !isCone && shown.point && marker("circle.solution", shown.point, 5, screen),
    labels,
    rowLabels(sides, screen),
  ];
}

function screenOf({ center, half }, width, height) {
  const square = (point) => point.map((value, axis) => (value - center[axis]) / half[axis]);
  const pixel = ([u, v]) => [((u + 1) * width) / 2, ((1 - v) * height) / 2];
  const text = (point) =>
    pixel(point)
      .map((value) => value.toFixed(1))
      .join(" ");
  return {
    width,
    height,
    square,
    pixel,
    text,
    path: (points) =>
      points.length > 1 ? `M${points.map(text).join("L")}${points.length > 2 ? "Z" : ""}` : "",
    local: ({ normal, level }) => ({
      normal: [normal[0] * half[0], normal[1] * half[1]],
      level: level - dot(normal, center),
    }),
  };
}

function axes(names, { center, half }, { width, height, square, pixel }) {
  const along = (axis, wanted) =>
    ticks(center[axis] - half[axis], center[axis] + half[axis], wanted).map(({ value, label }) => ({
      label,
      at: pixel(square([value, value]))[axis],
    }));
  const longest = Math.max(...along(0, 6).map(({ label }) => label.length), 4);
  const [xs, ys] = [along(0, width / (longest * 10 + 50)), along(1, height / 80)];
  const lines = [
    ...xs.map(({ at }) => `M${at} 0V${height}`),
    ...ys.map(({ at }) => `M0 ${at}H${width}`),
  ];
  const isClearOfEnds = ({ at, label }) =>
    at > 20 + label.length * 4 && at < width - label.length * 4;
  return {
    grid: svg("path.grid", { d: lines.join("") }),
    labels: [
      xs
        .filter(isClearOfEnds)
        .map(({ at, label }) => svg("text.middle", { x: at, y: height - 8 }, label)),
      ys
        .filter(({ at }) => at > 48 && at < height - 20)
        .map(({ at, label }) => svg("text", { x: 8, y: at - 5 }, label)),
      svg("text.axis.end", { x: width - 8, y: height - 26 }, `${shortened(names[0])} →`),
      svg("text.axis", { x: 8, y: 20 }, `↑ ${shortened(names[1])}`),
    ],
  };
}

/** With an equality the region is part of a line, and rounding would clip it to nothing. */
function region(sides, screen) {
  const line = sides.find(({ isEquality, normal }) => isEquality && normal.some(Boolean));
  const others = sides.filter((side) => side.name !== line?.name || side.isRow !== line.isRow);
  const polygon = others.reduce(clip, line ? chord(SQUARE, line) : SQUARE);
  return (
    polygon.length > 1 &&
    svg(line ? "path.region.flat" : "path.region", { d: screen.path(polygon) })
  );
}

/** With a band on the side that the row forbids, so that an empty region can be read as well. */
function edge(side, isCutting, screen) {
  const ends = chord(SQUARE, side);
  if (ends.length < 2) return null;
  const perPixel = Math.hypot(side.normal[0] / screen.width, side.normal[1] / screen.height) * 2;
  const band = clip(clip(SQUARE, opposite(side)), { ...side, level: side.level + 6 * perPixel });
  return [
    svg("path.forbidden", { d: screen.path(band) }),
    svg(`path.edge${side.isStrict ? ".strict" : ""}${isCutting ? ".cutting" : ""}`, {
      d: screen.path(ends),
    }),
  ];
}

function rowLabels(sides, screen) {
  const rows = sides.filter(
    (side, at) => side.isRow && !(side.isEquality && sides[at - 1]?.name === side.name),
  );
  const inset = SQUARE.map(([u, v]) => [
    u * (1 - 170 / screen.width),
    v * (1 - 90 / screen.height),
  ]);
  const taken = [];
  return (rows.length > MOST_LABELS ? [] : rows).map((side) => {
    const ends = chord(inset, side)
      .map(screen.pixel)
      .sort((a, b) => b[0] - a[0]);
    const place = ends.find(([x, y]) =>
      taken.every(([u, v]) => Math.abs(x - u) > 60 || Math.abs(y - v) > 16),
    );
    if (!place) return null;
    taken.push(place);
    return svg("text.row.middle", { x: place[0], y: place[1] + 4 }, shortened(side.name));
  });
}

function lattice(sides, { center, half }, screen) {
  if ((2 * half[0] + 1) * (2 * half[1] + 1) > MOST_LATTICE_POINTS) return null;
  const [xs, ys] = [0, 1].map((axis) =>
    Array.from(
      { length: 2 * half[axis] + 1 },
      (_, step) => Math.ceil(center[axis] - half[axis]) + step,
    ),
  );
  const points = xs.flatMap((x) => ys.map((y) => [x, y]));
  const feasible = points.filter((point) => sides.every((side) => contains(side, point)));
  return feasible.map((point) => marker("circle.lattice", point, 2.5, screen));
}

/** Those of a size to be seen, evenly thinned, and fainter the larger they are. */
function earlierEllipses(entries, view, screen) {
  const sized = entries
    .map((entry) => ({ entry, size: sizeIn(view, entry) }))
    .filter(({ size }) => size > 0.01 && size < 4);
  const stride = Math.ceil(sized.length / MOST_EARLIER);
  return sized
    .filter((_, at) => at % stride === 0)
    .map(({ entry, size }) =>
      ellipse("path.earlier", entry, view, screen, { opacity: Math.min(1, 0.45 / size ** 0.8) }),
    );
}

const sizeIn = (view, { shape }) =>
  Math.max(...reach(shape).map((size, axis) => size / view.half[axis]));

function ellipse(tag, entry, view, screen, attributes = {}) {
  const middle = screen.square(entry.center);
  if (sizeIn(view, entry) > 1e3 || Math.hypot(...middle) > 2e3) return null;
  const [a, b] = conjugateRadii(entry.shape).map((radius) =>
    radius.map((size, axis) => size / view.half[axis]),
  );
  const at = (p, s, q, t) =>
    screen.text(middle.map((value, axis) => value + p[axis] * s + q[axis] * t));
  const radii = [a, b, scaled(a, -1), scaled(b, -1), a];
  const quarters = radii.slice(1).map((to, quarter) => {
    const from = radii[quarter];
    return `C${at(from, 1, to, HANDLE)} ${at(from, HANDLE, to, 1)} ${at(from, 0, to, 1)}`;
  });
  return svg(tag, { d: `M${at(a, 1, b, 0)}${quarters.join("")}Z`, ...attributes });
}

function marker(tag, point, radius, screen) {
  const place = screen.square(point);
  const [cx, cy] = screen.pixel(place);
  return place.every((value) => Math.abs(value) <= 1) && svg(tag, { cx, cy, r: radius });
}

function ray(start, direction, view, screen) {
  const from = start && screen.square(start);
  if (!from?.every((value) => Math.abs(value) < 1)) return null;
  const step = direction.map((value, axis) => value / view.half[axis]);
  const length = 3 / Math.hypot(...step);
  return svg("path.ray", {
    d: screen.path([from, from.map((value, axis) => value + step[axis] * length)]),
  });
}

function shortened(name) {
  const letters = [...name];
  return letters.length > 18 ? `${letters.slice(0, 17).join("")}…` : name;
}
