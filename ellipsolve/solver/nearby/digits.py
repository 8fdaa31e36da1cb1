"""Tells from a number's digits whether it was rounded, and how coarsely."""

from collections.abc import Iterable
from itertools import islice

from gmpy2 import mpfr, mpq, remove

DOUBLE = 2e-16
SINGLE = 1e-7
_FEWEST_DIGITS = 4
_DIGITS_OF_A_DOUBLE = 15
# A single has 24 bits, and a sum of a few has some more. A number with few is simply exact.
_BITS_OF_A_SINGLE = range(16, 33)
_LOOKED_AT, _SAMPLE = 40, 9


def noise(value: mpq) -> float:
    """The relative error that its last digit leaves open; 0 for 12, 0.25, 1e-9 or 1/3."""
    if value.denominator < 2**_FEWEST_DIGITS:
        return 0.0
    odd, twos = remove(value.denominator, 2)
    rest, fives = remove(odd, 5)
    places = max(twos, fives)
    if rest != 1 or places < _FEWEST_DIGITS:
        return 0.0
    digits = abs(value.numerator) * 2 ** (places - twos) * 5 ** (places - fives)
    if digits < 10 ** (_FEWEST_DIGITS - 1):
        return 0.0
    # A single that was widened to a double is written with a double's digits.
    mantissa = abs(mpfr(value, 53).as_mantissa_exp()[0])
    if mantissa.bit_length() - mantissa.bit_scan1() in _BITS_OF_A_SINGLE:
        return SINGLE
    return DOUBLE if digits >= 10 ** (_DIGITS_OF_A_DOUBLE - 1) else 0.5 / int(digits)


def typical_noise(values: Iterable[mpq], most: float) -> float:
    """Of those that seem rounded, and by no more than `most`: shorter ones count as exact."""
    fractions = islice((value for value in values if value.denominator > 1), _LOOKED_AT)
    found = sorted(islice((each for each in map(noise, fractions) if 0 < each <= most), _SAMPLE))
    return found[(len(found) - 1) // 2] if found else 0.0
