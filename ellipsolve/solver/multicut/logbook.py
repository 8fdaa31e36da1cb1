"""What the log says of a multi-cut phase. None of it is computed unless someone is watching."""

import math
from dataclasses import replace

import numpy as np

from ellipsolve.solver.multicut.ellipsoid import WeightedEllipsoid
from ellipsolve.solver.multicut.step import Weighting
from ellipsolve.solver.phase import Snapshot

# A point counts for the log's objective if it breaks no scaled side by more than this.
_FEASIBLE = 1e-6


class Logbook:
    """An entry shows the ellipsoid that a step factored, and the objective and bound after it."""

    def __init__(self, state: Weighting) -> None:
        self._state, self._scaled = state, state.region.scaled
        self._snapshot = Snapshot(math.nan, "all")
        self._objective: float | None = None
        self._bound, self._box = -math.inf, 0.0

    def draw(self, box: float, with_center: bool, with_shape: bool) -> None:
        ellipsoid = WeightedEllipsoid(self._state, box)
        exponents = self._scaled.exponents[: self._scaled.width]
        volume = ellipsoid.log10_volume() + math.log10(2) * int(exponents.sum())
        self._snapshot = snapshot = Snapshot(volume, "all")
        if with_center:
            snapshot.center = np.ldexp(ellipsoid.center, exponents).tolist()
        if with_shape:
            shifts = np.add.outer(exponents, exponents)
            snapshot.shape = np.ldexp(ellipsoid.shape(), shifts).tolist()

    def note_point(self, box: float) -> None:
        totals = self._state.totals
        # A bound holds only within the box for which it was found.
        bound = totals.bound - totals.leaning * box
        self._bound, self._box = max(self._bound, bound) if box == self._box else bound, box
        if min(totals.violation, totals.most_loosening) <= _FEASIBLE:
            # What the point gains by its small violations is charged back at the current prices.
            value = totals.objective + totals.priced_violation
            if self._objective is None or not self._bound <= self._objective <= value:
                self._objective = value

    def describe(self, with_center: bool, with_shape: bool) -> Snapshot:
        exponent = self._scaled.cost_exponent
        objective = None if self._objective is None else np.ldexp(self._objective, exponent)
        return replace(self._snapshot, objective=objective, bound=np.ldexp(self._bound, exponent))
