"""Exact numbers: GMP rationals inside the library, `Fraction` at its surface, text on the wire."""

import math
import numbers
from fractions import Fraction
from typing import NamedTuple, cast

from gmpy2 import mpq

ZERO = mpq(0)
ONE = mpq(1)


class _LowestTerms(NamedTuple):
    """Lets `Fraction` skip its gcd, which takes quadratic time on long numbers."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def to_fraction(value: mpq) -> Fraction:
    terms = _LowestTerms(int(value.numerator), int(value.denominator))
    return Fraction(cast(numbers.Rational, terms))


def to_text(value: mpq | Fraction) -> str:
    """`300/7` or `12`, at any length: Python's own `str` refuses integers past 4,300 digits."""
    return str(mpq(value))


def to_float(value: mpq | Fraction | float) -> float | None:
    """The nearest float, or None where that is not finite."""
    try:
        nearest = float(value)
    except OverflowError:
        return None
    return nearest if math.isfinite(nearest) else None
