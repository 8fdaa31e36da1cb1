"""Exact numbers: GMP rationals inside the library, `Fraction` at its surface, text on the wire."""

import math
import numbers
from fractions import Fraction
from typing import Any, NamedTuple, cast

from gmpy2 import mpq

ZERO = mpq(0)
ONE = mpq(1)


class _LowestTerms(NamedTuple):
    """Lets `Fraction` skip its gcd, which takes quadratic time on long numbers."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def _by_constructor(value: mpq) -> Fraction:
    terms = _LowestTerms(int(value.numerator), int(value.denominator))
    return Fraction(cast(numbers.Rational, terms))


def _by_slots(value: mpq) -> Fraction:
    """Four times as fast, but it relies on how `Fraction` is laid out."""
    fraction: Any = object.__new__(Fraction)
    fraction._numerator, fraction._denominator = int(value.numerator), int(value.denominator)
    return fraction  # type: ignore[no-any-return]


_HAS_KNOWN_SLOTS = vars(Fraction).get("__slots__") == ("_numerator", "_denominator")
to_fraction = _by_slots if _HAS_KNOWN_SLOTS else _by_constructor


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
