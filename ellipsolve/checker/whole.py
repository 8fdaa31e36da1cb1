"""Rationals as whole numbers over one denominator, whose sums need no common divisors.

Only speed depends on this module's choices: any positive denominator gives the same verdict.
"""

from collections.abc import Sequence
from itertools import chain, islice
from typing import Self, TypeAlias

from gmpy2 import lcm, mpq, mpz

from ellipsolve.model import Limit, Terms

Number: TypeAlias = int | mpz | mpq

# Python's own integers are the faster up to about here, and GMP's beyond.
_SHORT_BITS = 400
_SAMPLE = 500


def plain(value: mpq) -> Number:
    """The same value, in the type that is fastest for it."""
    if value.denominator != 1:
        return value
    return int(whole) if (whole := value.numerator).bit_length() < _SHORT_BITS else whole


class Multiples(dict[Limit, Number]):
    """Gives any value times the positive `factor`, exactly, and works each out only once."""

    def __init__(self, factor: Number) -> None:
        self.factor, self[None] = factor, None

    def __missing__(self, value: mpq) -> Number:
        return self.setdefault(value, plain(value * self.factor))

    @classmethod
    def for_data(cls, rows: list[Terms]) -> Self:
        """With a factor that makes a sample whole. What it leaves fractional is only slower."""
        stride = 1 + sum(map(len, rows)) // _SAMPLE
        sample = islice(chain.from_iterable(map(dict.values, rows)), 0, None, stride)
        return cls(over_one_denominator([(1, d) for d in {a.denominator for a in sample}])[1])


def over_one_denominator(ratios: Sequence[tuple[Number, Number]]) -> tuple[list[Number], Number]:
    """Unrelated denominators have a vast common multiple, and then the values stay fractions."""
    denominators = {d: mpz(d) for d in {d for _, d in ratios}}
    scale = max(denominators.values(), default=mpz(1))
    worthwhile_bits = 3 * scale.bit_length() + 4096
    for d in denominators.values():
        if scale % d and (scale := lcm(scale, d)).bit_length() > worthwhile_bits:
            return [mpq(n, d) for n, d in ratios], 1
    fastest = int if scale.bit_length() < _SHORT_BITS else mpz
    factors = {d: fastest(scale // same) for d, same in denominators.items()}
    return [fastest(n) * factors[d] for n, d in ratios], fastest(scale)
