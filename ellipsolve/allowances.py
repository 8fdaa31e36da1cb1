"""How far each datum may move under a tolerance: by the tolerance times the datum's unit."""

import re
from collections.abc import Iterable

from gmpy2 import mpfr, mpq

from ellipsolve.model import Model, Terms
from ellipsolve.rational import ONE, ZERO

LARGEST_TOLERANCE = 0.001
# Enough for any rounding in double precision, so that the advice also holds for the next data.
_LEAST_ADVISED = mpq(1, 10**9)


def exactly(tolerance: float) -> mpq:
    """A float stands for its shortest decimal, as it does in a problem."""
    return mpq(str(tolerance))


def unit(datum: mpq, least: mpq = ONE) -> mpq:
    """Of a bound as it stands; of a side or a cost with the `least_unit` of its row or of c."""
    return max(abs(datum), least)


def least_unit(terms: Terms) -> mpq:
    return min(ONE, largest(terms.values()))


def quadratic_unit(model: Model) -> mpq:
    return largest(largest(terms.values()) for terms in model.quadratic.values())


def largest(values: Iterable[mpq]) -> mpq:
    return max(map(abs, values), default=ZERO)


def power_of_ten_below(value: mpq) -> mpq:
    """The greatest that is at most `value`, which is positive."""
    power = mpq(10) ** (value.numerator.num_digits() - value.denominator.num_digits() + 1)
    while power > value:
        power /= 10
    return power


def advice(needed: mpq) -> str:
    """A round tolerance that is at least `needed`, written as the option."""
    power = power_of_ten_below(max(needed, _LEAST_ADVISED))
    return f'"tolerance": {short(power if power >= needed else 10 * power, 1)}'


def short(value: mpq, digits: int = 2) -> str:
    """For a message: at any size, without a long tail."""
    return re.sub(r"(\.0)?e\+?(-?)0*", r"e\2", f"{mpfr(value, 100):.{digits}g}").removesuffix(".0")
