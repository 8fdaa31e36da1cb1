"""Mixed-integer rounding of a weighted sum of rows, in exact arithmetic.

The sum is an equation in the quantities. Measure each from one of its sides, as tₖ ≥ 0, and it
reads Σ hₖtₖ = b. Let f be b's fractional part, πₖ be hₖ rounded (0 unless tₖ is whole), and
ρ = h − π. Where πt ≤ ⌊b⌋, ρt ≥ f; and where πt ≥ ⌊b⌋ + 1, −ρt ≥ 1 − f. So in both cases

    Σ max((1 − f)ρₖ, −fρₖ) tₖ ≥ f(1 − f),

and the proof is that branch with two leaves.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from gmpy2 import gcd, mpq

from ellipsolve.model import Limit, Row, Terms
from ellipsolve.rational import ONE, ZERO
from ellipsolve.result import Node
from ellipsolve.solver.integer.cuts.shortening import Point, shortened
from ellipsolve.solver.integer.facts import Facts, Lemma, Refuted, farkas
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.program import add_multiple, nonzero


class Weighted(NamedTuple):
    row: Row
    weight: mpq
    # Whether the row is measured from its upper side.
    from_upper: bool


class _Measured(NamedTuple):
    """h·t for t = way·(terms·x − side). A way of 0 is a quantity that cannot move."""

    terms: Terms
    h: mpq
    way: int
    side: mpq
    is_whole: bool
    name: str | None


def rounding_cut(
    facts: Facts, rows: list[Weighted], from_upper: Collection[int], point: Point | None
) -> Lemma | None:
    """Variables are measured from their lower bounds, but for `from_upper`."""
    parts = _measured(facts, rows, from_upper)
    if parts is None:
        return None
    b = -sum((part.h * (part.way or 1) * part.side for part in parts if part.side), ZERO)
    f = b % 1
    if not f:
        return None
    cut: Terms = {}
    split: Terms = {}
    at, split_at, rest = f * (1 - f), b - f, 1 - f
    low: dict[str, mpq] = {}
    high: dict[str, mpq] = {}
    for terms, h, way, side, is_whole, name in parts:
        rho = h
        if is_whole and way:
            rho = h % 1
            rho = rho - 1 if rho > f else rho
            if pi := way * (h - rho):
                add_multiple(split, pi, terms)
                split_at += pi * side
        gamma = ZERO if not way else rest * rho if rho > 0 else -f * rho
        if gamma:
            add_multiple(cut, way * gamma, terms)
            at += way * gamma * side
        if name is not None:
            low[name] = (way or 1) * (rest * rho - gamma)
            high[name] = (way or 1) * (-f * rho - gamma)

    # An equation can be added at any weight. Two weights cancel the terms of one sign each.
    equations = [part for part in parts if part.name is not None and not part.way]
    cut, share = _sparsest(cut, equations, (rest, -f))
    for equation in equations if share else []:
        at += share * equation.h * equation.side
        low[str(equation.name)] -= share * equation.h
        high[str(equation.name)] -= share * equation.h

    def proof(own: dict[str, mpq]) -> list[Node]:
        node = facts.split(split, split_at)
        below, above = low | own | {node.name: rest}, high | own | {node.name: -f}
        return [node, farkas(below), farkas(above)]

    if not cut:
        if at > 0:
            raise Refuted(proof({}))
        return None
    if (short := shortened(facts, cut, at, point)) is None:
        return None
    terms, at, scale = short
    return facts.cut(terms, at, lambda own: proof({own: 1 / scale}))


def _sparsest(cut: Terms, equations: list[_Measured], shares: Sequence[mpq]) -> tuple[Terms, mpq]:
    total: Terms = {}
    for equation in equations:
        add_multiple(total, equation.h, equation.terms)
    choices = [(nonzero(cut), ZERO)]
    for share in shares if total else ():
        other = dict(cut)
        add_multiple(other, share, total)
        choices.append((nonzero(other), share))
    return min(choices, key=lambda choice: len(choice[0]))


def divisor_cut(facts: Facts, row: Row) -> list[Lemma]:
    """A row of integer variables is a multiple of its coefficients' common divisor."""
    if not all(map(facts.is_integer.__getitem__, row.terms)):
        return []
    sides = [side for side in (row.lower, row.upper) if side is not None]
    if denominator_of([*sides, *row.terms.values()]) == 1 and any(
        abs(a) == 1 and not facts.is_fixed(j) for j, a in row.terms.items()
    ):
        return []
    moving = [a for j, a in row.terms.items() if not facts.is_fixed(j)]
    scale = denominator_of(moving)
    weight = scale / mpq(gcd(*((a * scale).numerator for a in moving)) or 1)
    fixed = sum((a * facts.lower[j] for j, a in row.terms.items() if facts.is_fixed(j)), ZERO)
    lemmas = []
    for from_upper, side in enumerate((row.lower, row.upper)):
        # A side that rounding moves by a hair is not worth a row.
        if side is not None and (side - fixed) * weight % 1 and (scale < 2**30 or len(moving) < 2):
            lemmas.append(rounding_cut(facts, [Weighted(row, weight, bool(from_upper))], (), None))
    return [lemma for lemma in lemmas if lemma is not None]


def _measured(
    facts: Facts, rows: list[Weighted], from_upper: Collection[int]
) -> list[_Measured] | None:
    """Σ weight·(terms·x − row) = 0, or None if a quantity that matters has no side."""
    total: Terms = {}
    parts = []
    is_integer = facts.is_integer
    for row, weight, is_upper in rows:
        add_multiple(total, weight, row.terms)
        way, side = _way(row.lower, row.upper, is_upper)
        if side is None:
            return None
        is_whole = (
            way != 0
            and side.denominator == 1
            and all(is_integer[j] and a.denominator == 1 for j, a in row.terms.items())
        )
        parts.append(_Measured(row.terms, -weight * (way or 1), way, side, is_whole, row.name))
    for j, g in total.items():
        if g:
            way, side = _way(facts.lower[j], facts.upper[j], j in from_upper)
            if side is None and not (is_integer[j] and g.denominator == 1):
                return None
            h = -g if way < 0 else g
            parts.append(_Measured({j: ONE}, h, way, side or ZERO, is_integer[j], None))
    return parts


def _way(lower: Limit, upper: Limit, prefers_upper: bool) -> tuple[int, Limit]:
    if upper is None:
        return 1, lower
    if lower is not None and lower == upper:
        return 0, lower
    return (-1, upper) if prefers_upper or lower is None else (1, lower)
