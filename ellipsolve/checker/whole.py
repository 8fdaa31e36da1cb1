"""Rationals as whole numbers over one denominator, whose sums need no common divisors.

Only speed depends on this module's choices: any positive denominator gives the same verdict.
"""

from collections.abc import Collection, Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import lcm, mpq, mpz

from ellipsolve.model import Limit, Row

Number: TypeAlias = int | mpz | mpq

# Python's own integers are the faster up to about here, and GMP's beyond.
_SHORT = 2**200
# Below this, a sum of fractions costs less than making its terms whole for a single use.
_LONG = 2**600
ratio_of = attrgetter("numerator", "denominator")


class WholeRow(NamedTuple):
    """A row times `scale`."""

    columns: Collection[int]
    coefficients: Collection[Number]
    lower: Number | None
    upper: Number | None
    scale: Number


def plain(value: Limit) -> Number | None:
    """The same value, in the type that is fastest for it."""
    return value if value is None or value.denominator != 1 else _fastest(value.numerator)


def _fastest(whole: mpz) -> Number:
    return int(whole) if -_SHORT < whole < _SHORT else whole


def any_long(values: Iterable[Any]) -> bool:
    return bool(max(map(attrgetter("denominator"), values), default=1) > _LONG)


def over_one_denominator(ratios: Sequence[tuple[Number, Number]]) -> tuple[list[Number], Number]:
    """Unrelated denominators have a vast common multiple, and then the values stay fractions."""
    denominators = {denominator for _, denominator in ratios}
    scale = max(denominators, default=1)
    if scale < _SHORT and not any(map(int(scale).__mod__, map(int, denominators))):
        return [int(n * (scale // d)) for n, d in ratios], int(scale)
    scale, worthwhile_bits = mpz(scale), 3 * scale.bit_length() + 256
    for denominator in denominators:
        scale = lcm(scale, denominator) if scale % denominator else scale
        if scale.bit_length() > worthwhile_bits:
            return [mpq(n, d) for n, d in ratios], 1
    factors = {denominator: _fastest(scale // denominator) for denominator in denominators}
    return [n * factors[d] for n, d in ratios], _fastest(scale)


def whole_row(row: Row) -> WholeRow:
    values = row.terms.values()
    if all(map(mpq.is_integer, values)):
        coefficients, scale = list(map(int, values)), 1
    else:
        coefficients, scale = over_one_denominator(list(map(ratio_of, values)))
    lower = None if row.lower is None else plain(row.lower * scale)
    upper = None if row.upper is None else plain(row.upper * scale)
    return WholeRow(list(row.terms), coefficients, lower, upper, scale)


def row_as_written(row: Row) -> WholeRow:
    return WholeRow(row.terms, row.terms.values(), row.lower, row.upper, 1)
