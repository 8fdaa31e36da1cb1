"""One phase of multi-cut steps: when to stop, and what to report."""

import math
from dataclasses import replace

import numpy as np

from ellipsolve.rational import to_float
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.multicut.ellipsoid import WeightedEllipsoid
from ellipsolve.solver.multicut.sides import Region
from ellipsolve.solver.multicut.step import Weighting
from ellipsolve.solver.multicut.tune import T
from ellipsolve.solver.phase import Phase, Snapshot
from ellipsolve.solver.scaling import FloatProgram, times_power_of_two

_MOST_STEPS = 300
# Steps without a smaller error before rounding is taken to have won: far from the end, and near it.
_PATIENCE, _PATIENCE_AT_THE_END, _NEAR_THE_END = 30, 4, 1e-6
# A point counts for the log's objective if it breaks no scaled side by more than this.
_FEASIBLE = 1e-6


class Course:
    def __init__(self, scaled: FloatProgram, monitor: Monitor, box_bits: int) -> None:
        self._scaled, self._monitor, self._reach = scaled, monitor, 2.0**box_bits
        self._region = Region(scaled, monitor.poll)
        self._state = Weighting(self._region, 2.0 ** (box_bits - 10))
        self._extent = float(max(1.0, scaled.lower.max(), -scaled.upper.min()))
        self._box = self._reach * max(self._extent, self._state.totals.largest_value)
        self._has_objective = bool(scaled.cost.any() or scaled.quadratic)
        offset = times_power_of_two(scaled.frame.offset, -scaled.cost_exponent)
        self._offset = to_float(offset) or 0.0
        self._best: float | None = None
        self._bound = -math.inf
        self._snapshot = Snapshot(math.nan, "all")
        # The values and prices with the least error so far, and the steps since.
        self._keep()
        self._least_error, self._waited = math.inf, 0

    def run(self) -> Estimate:
        state, ending = self._state, None
        with Phase(self._monitor, self._scaled.frame, self._describe) as phase:
            for _ in range(_MOST_STEPS):
                self._monitor.allowed_steps(1)
                state.shape()
                if self._monitor.is_observed:
                    self._snapshot = self._picture(*phase.wanted)
                state.move()
                self._note_point()
                phase.advance()
                if ending := self._ending():
                    break
        places = self._region.places
        wanted = self._has_objective or ending is Ending.EMPTY
        prices = self._prices[places] if wanted else None
        return Estimate(ending or Ending.CONVERGED, self._values[places], prices)

    def _keep(self) -> None:
        reading = self._state.reading
        self._values, self._prices = reading.values.copy(), reading.prices.copy()

    def _error(self) -> float:
        t = self._state.totals
        size = max(1e-6, min(abs(t.objective), abs(t.objective + self._offset)))
        primal = t.most_loosening / max(self._extent, 1e-3 * t.largest_value)
        if not self._has_objective:
            return primal
        gap = t.gap + abs(t.objective - t.bound) + t.priced_violation
        return max(gap / size, primal, t.most_unmet / max(1.0, 1e-3 * t.largest_price))

    def _ending(self) -> Ending | None:
        t = self._state.totals
        if t.conflict > t.conflict_leaning * self._box + 1e-11 * t.conflict_size:
            self._keep()
            self._prices /= t.largest_price
            return Ending.EMPTY
        if t.largest_value > 1e6 * self._reach * self._extent:
            return Ending.LEANING
        if self._least_error <= T.conv:
            return Ending.CONVERGED
        patience = _PATIENCE_AT_THE_END if self._least_error < _NEAR_THE_END else _PATIENCE
        lost = not abs(t.gap) + abs(t.objective) + t.largest_price < 1e100
        return Ending.CONVERGED if lost or self._waited >= patience else None

    def _note_point(self) -> None:
        scaled, totals, error = self._scaled, self._state.totals, self._error()
        self._waited += 1
        self._box = max(self._box, 4 * totals.largest_value)
        self._bound = totals.bound - totals.leaning * self._box
        if error < self._least_error:
            self._keep()
            self._least_error, self._waited = error, 0
        if totals.violation == 0 or not self._waited:
            x = self._state.reading.values[self._region.places[: scaled.width]]
            self._monitor.offer(scaled.frame, lambda j: scaled.exact(j, x[j]))
        if min(totals.violation, totals.most_loosening) <= _FEASIBLE:
            # What the point gains by its small violations is charged back at the current prices.
            value = totals.objective + totals.priced_violation
            if self._best is None or value < self._best or self._best < self._bound:
                self._best = value

    def _picture(self, with_center: bool, with_shape: bool) -> Snapshot:
        ellipsoid = WeightedEllipsoid(self._state, self._box)
        exponents = self._scaled.exponents[: self._scaled.width]
        snapshot = Snapshot(ellipsoid.log10_volume() + math.log10(2) * int(exponents.sum()), "all")
        if with_center:
            snapshot.center = np.ldexp(ellipsoid.center, exponents).tolist()
        if with_shape:
            snapshot.shape = np.ldexp(
                ellipsoid.shape(), np.add.outer(exponents, exponents)
            ).tolist()
        return snapshot

    def _describe(self, with_center: bool, with_shape: bool) -> Snapshot:
        exponent = self._scaled.cost_exponent
        objective = None if self._best is None else np.ldexp(self._best, exponent)
        return replace(self._snapshot, objective=objective, bound=np.ldexp(self._bound, exponent))
