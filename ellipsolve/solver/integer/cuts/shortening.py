"""Gives a cut short coefficients, weakening it by the bounds where it has to."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import gcd, lcm, mpq, mpz

from ellipsolve.model import Terms
from ellipsolve.solver.integer.facts import Facts

_BITS = 22
# A cut is kept as it is if that takes no more bits than this.
_MOST_EXACT_BITS = 34


class Point(NamedTuple):
    """The point to cut off, and the size of each variable's unit, both as plain floats."""

    x: Sequence[float]
    units: Sequence[float]


def shortened(
    facts: Facts, terms: Terms, at: mpq, point: Point | None
) -> tuple[Terms, mpq, mpq] | None:
    """A cut that follows from scale·(terms·x ≥ at) and the bounds, and that scale."""
    denominator = mpz(1)
    for value in terms.values():
        denominator = lcm(denominator, value.denominator)
        if denominator.bit_length() > 400:
            break
    else:
        scale = mpq(denominator, gcd(*((a * denominator).numerator for a in terms.values())))
        if point is None or _is_short(terms, scale, point):
            return {j: a * scale for j, a in terms.items()}, at * scale, scale
    if point is None:
        return None
    largest = max(abs(float(a)) * point.units[j] for j, a in terms.items())
    if not 1e-30 < largest < 1e30:
        return None
    scale = mpq(2) ** (_BITS - math.frexp(largest)[1])
    short, at = {}, at * scale
    for j, a in terms.items():
        a, unit, lower, upper = a * scale, point.units[j], facts.lower[j], facts.upper[j]
        steps = a if unit == 1 else a * mpq(unit)
        if lower is not None and upper is not None:
            # The bound that is nearer to the point loses least there.
            is_up = 2 * point.x[j] < lower + upper if abs(steps) > 2 else None
            whole = 0 if is_up is None else math.ceil(steps) if is_up else math.floor(steps)
        elif lower is not None or upper is not None or steps.denominator == 1:
            whole = math.floor(steps) if lower is None else math.ceil(steps)
        else:
            return None
        rounded = mpq(whole) if unit == 1 else whole / mpq(unit)
        if rounded != a and (bound := lower if rounded > a else upper):
            at += (rounded - a) * bound
        if whole:
            short[j] = rounded
    return (short, mpq(math.floor(at * 1024), 1024), scale) if short else None


def _is_short(terms: Terms, scale: mpq, point: Point) -> bool:
    if max(map(abs, terms.values())) * scale >= 2**_MOST_EXACT_BITS:
        return False
    sizes = [abs(float(a)) * point.units[j] for j, a in terms.items()]
    return bool(max(sizes) < 2**_BITS * min(sizes))
