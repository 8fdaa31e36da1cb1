"""How far to soften the ellipsoid's matrix, so that floats can factor it.

Softening only shortens a step along the directions that nothing else resists, so it leaves the
optimum where it is. Its units are those of the largest value and the largest price.
"""

from typing import NamedTuple

from ellipsolve.solver.multicut.point import Totals

# In units of μ. A variable off its bounds has the stiffness μ/x², and a tight row gives by μ/y².
_BOX, _FREE, _EQUALITY = 1e-6, 1e-2, 1e-8
_SOFTEST_EQUALITY = 1e-6
# What stays as μ vanishes. With Q, rows may be eliminated before variables, which rounds more.
_FLOOR, _FLOOR_WITH_Q, _HIGHEST_FLOOR = 1e-13, 1e-11, 1e-6


class Softening(NamedTuple):
    """The box gives variable j the stiffness `box`/(1 + xⱼ²), or `free`/(1 + xⱼ²) if it has no
    side, and `variables` more. An equality gives by `equality`, and every row by `rows` more."""

    box: float
    free: float
    variables: float
    equality: float
    rows: float


class Softener:
    def __init__(self, *, curved: bool) -> None:
        self._floor = _FLOOR_WITH_Q if curved else _FLOOR

    def at(self, totals: Totals, mu: float) -> Softening:
        value, price = max(totals.largest_value, 1.0), max(totals.largest_price, 1e-30)
        return Softening(
            box=_BOX * mu,
            free=_FREE * mu,
            variables=self._floor * price / value,
            equality=min(_EQUALITY * mu / price, _SOFTEST_EQUALITY * value) / price,
            rows=self._floor * value / price,
        )

    def increase(self, factor: float) -> bool:
        """Returns whether there was room to."""
        before, self._floor = self._floor, min(factor * self._floor, _HIGHEST_FLOOR)
        return self._floor > before
