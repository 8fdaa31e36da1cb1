"""Rationals as whole numbers over one denominator, whose sums need no common divisors.

Only speed depends on this module's choices: any positive denominator gives the same verdict.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from gmpy2 import lcm, mpq, mpz

from ellipsolve.model import Limit, Row

Number: TypeAlias = int | mpz | mpq

# Python's own integers are the faster up to about here, and GMP's beyond.
_SHORT = 2**200


class WholeRow(NamedTuple):
    """A row times `scale`."""

    columns: Sequence[int]
    coefficients: Sequence[Number]
    lower: Number | None
    upper: Number | None
    scale: Number
    strict: bool


def plain(value: Limit) -> Number | None:
    """The same value, in the type that is fastest for it."""
    if value is None or value.denominator != 1:
        return value
    return int(value) if -_SHORT < value < _SHORT else value.numerator


def over_one_denominator(ratios: Sequence[tuple[Number, Number]]) -> tuple[list[Number], Number]:
    """Unrelated denominators have a vast common multiple, and then the values stay fractions."""
    denominators = {denominator for _, denominator in ratios}
    scale = max(denominators, default=1)
    if scale < _SHORT and not any(map(int(scale).__mod__, map(int, denominators))):
        return [int(n * (scale // d)) for n, d in ratios], int(scale)
    scale, worthwhile_bits = mpz(scale), 2 * scale.bit_length() + 256
    for denominator in denominators:
        scale = lcm(scale, denominator)
        if scale.bit_length() > worthwhile_bits:
            return [mpq(n, d) for n, d in ratios], 1
    factors = {denominator: plain(mpq(scale // denominator)) for denominator in denominators}
    return [n * factors[d] for n, d in ratios], plain(mpq(scale))


def whole_row(row: Row) -> WholeRow:
    values = row.terms.values()
    coefficients, scale = list(map(int, values)), 1
    if coefficients != list(values):
        coefficients, scale = over_one_denominator([value.as_integer_ratio() for value in values])
    lower = None if row.lower is None else plain(row.lower * scale)
    upper = None if row.upper is None else plain(row.upper * scale)
    return WholeRow(list(row.terms), coefficients, lower, upper, scale, row.strict)
