"""What every family of cuts looks at: a solved relaxation."""

from collections.abc import Iterable

import numpy as np

from ellipsolve.solver.integer.cuts.knapsacks import Knapsacks, Literal
from ellipsolve.solver.integer.cuts.shortening import Point
from ellipsolve.solver.integer.relaxation import Relaxation


class View:
    """The first `base` rows are the problem's own, as presolve left them."""

    def __init__(self, relaxation: Relaxation, base: int, knapsacks: Knapsacks) -> None:
        self.relaxation, self.base, self.knapsacks = relaxation, base, knapsacks
        lp, n, units = relaxation.lp, relaxation.width, relaxation.units.columns
        self.point = Point((relaxation.x * units).tolist(), units.tolist())
        values = lp.vertex.values
        self.is_nearer_upper = lp.upper - values < values - lp.lower
        self.nearer_upper = set(np.flatnonzero(self.is_nearer_upper[:n]).tolist())
        is_pair = (relaxation.is_integer & (lp.upper - lp.lower == 1))[:n]
        is_inside = is_pair & (relaxation.fractions > 1e-6)
        knapsacks.read(np.flatnonzero(abs(relaxation.matrix[:base]) @ is_inside).tolist())
        self._shares: list[float] = (relaxation.x - lp.lower[:n]).tolist()
        inside = np.flatnonzero(is_inside).tolist()
        self.fractional = {(j, is_up) for j in inside for is_up in (False, True)}
        # A long cut slows every pivot, and the check of every leaf that uses it.
        self.longest = min(100 + n // 5, 1000)

    def values_of(self, literals: Iterable[Literal]) -> dict[Literal, float]:
        shares = self._shares
        return {(j, is_up): shares[j] if is_up else 1 - shares[j] for j, is_up in literals}
