"""How far each datum may move under a tolerance: by the tolerance times the datum's unit."""

from collections.abc import Iterable

from gmpy2 import mpq

from ellipsolve.model import Model, Terms
from ellipsolve.rational import ONE, ZERO

LARGEST_TOLERANCE = 0.001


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
