// Names, exact numbers and inequalities as they are written on the page.

import { h } from "../dom.js";
import { count, grouped, withMinus } from "../format.js";
import { ONE } from "../fraction.js";

const LONGEST_UNFOLDED = 26;
const TABLE_DIGITS = 7;
const MOST_TERMS = 10;

export const name = (text) => h("bdi.name", text);

export const boundsName = (variable) => [h("span.quiet", "bound on "), name(variable)];

/** A long number is folded to its first and last digits, and opens on a click. */
export function exact(value) {
  const text = withMinus(`${value}`);
  if (text.length <= LONGEST_UNFOLDED) return h("span.number", text);
  const ends = (part) => (part.length > 9 ? `${part.slice(0, 4)}…${part.slice(-3)}` : part);
  const digits = h("span.digits", count(text.replace(/\D/g, "").length, "digit"));
  const folded = [text.split("/").map(ends).join("/"), " ", digits];
  return unfolding("button.number.folded", folded, value);
}

/** A table's decimal. One that is rounded opens to the exact value on a click. */
export function figure(value, inFull = false) {
  const full = value.decimal();
  const { text, isExact } = full.isExact ? full : value.decimal(TABLE_DIGITS);
  if (isExact) return h("span.number", withMinus(text));
  return inFull ? compact(value) : unfolding("button.number.rounded", withMinus(text), value);
}

function unfolding(tag, content, value) {
  // The whole number keeps its ASCII minus sign, so that it can be pasted into a program.
  const whole = h("code.whole", { hidden: true }, `${value}`);
  const onclick = ({ currentTarget }) => {
    whole.hidden = !whole.hidden;
    currentTarget.ariaExpanded = !whole.hidden;
  };
  const title = "Show the exact value";
  return [h(tag, { type: "button", title, "aria-expanded": "false", onclick }, content), whole];
}

export function decimal(value) {
  const { text, isExact } = value.decimal();
  return `${isExact ? "" : "≈ "}${withMinus(text)}`;
}

/** The decimal to put beside `exact`, where it says something more. */
export function approximation(value) {
  if (value.denominator === 1n && `${value}`.length <= LONGEST_UNFOLDED) return "";
  return value.decimal().isExact ? `= ${decimal(value)}` : decimal(value);
}

/** Exact as well, but 0.085 rather than 17/200. */
export function compact(value) {
  return value.asWritten ? h("span.number", withMinus(value.asWritten)) : exact(value.reduced());
}

export function expression(terms) {
  const nonzero = [...terms].filter(([, value]) => value.sign);
  if (!nonzero.length) return "0";
  const shown = nonzero.slice(0, MOST_TERMS).map(([variable, value], position) => {
    const sign = value.sign < 0 ? (position ? "− " : "−") : position > 0 && "+ ";
    return [
      position > 0 && " ",
      h("span.term", sign, coefficient(value.abs().reduced()), h("var", variable)),
    ];
  });
  const more = nonzero.length - shown.length;
  return [shown, more && h("span.quiet", ` + … (${grouped(more)} more)`)];
}

function coefficient(value) {
  if (`${value}` === "1") return "";
  const isFraction = value.denominator !== 1n && !value.asWritten;
  return [isFraction ? ["(", exact(value), ")"] : compact(value), "\u2009"];
}

export function inequality(terms, relation, side) {
  return h("span.math", expression(terms), " ", h("span.term", `${relation} `, compact(side)));
}

/** One side of a row or of a variable's bounds: the upper if `direction` is positive. */
export function sideOf(constraint, direction) {
  const { terms = new Map([[constraint.name, ONE]]), lower, upper, isStrict } = constraint;
  const isEquality = lower && upper && !lower.minus(upper).sign;
  const relations = direction > 0 ? "≤<" : "≥>";
  return inequality(
    terms,
    isEquality ? "=" : relations[isStrict ? 1 : 0],
    direction > 0 ? upper : lower,
  );
}

export function allSidesOf(constraint) {
  const { lower, upper } = constraint;
  if (!lower && !upper) return h("span.quiet", "free");
  const isRange = lower && upper && lower.minus(upper).sign;
  return [isRange && h("span.math", compact(lower), " ≤ "), sideOf(constraint, upper ? 1 : -1)];
}
