"""One phase of multi-cut steps: when to stop, and with what."""

import math

from ellipsolve.rational import to_float
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.float_point import FloatPoint
from ellipsolve.solver.linear.cholesky.graph import Flags
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.multicut.conflict import Conflict
from ellipsolve.solver.multicut.logbook import Logbook
from ellipsolve.solver.multicut.sides import Region
from ellipsolve.solver.multicut.step import Weighting
from ellipsolve.solver.phase import Phase
from ellipsolve.solver.scaling import times_power_of_two

_MOST_STEPS, _MOST_STEPS_TO_SHARPEN = 300, 2
_CONVERGED = 1e-9
# Steps without progress before rounding is taken to have won: far from the end, and near it.
_PATIENCE, _PATIENCE_AT_THE_END, _NEAR_THE_END = 25, 4, 1e-6
# The same, for weights that empty the box. The least violation has no phase to fall back on.
_PATIENCE_WHEN_EMPTY, _PATIENCE_WHEN_ELASTIC = 2, 10
_FEASIBLE = 1e-9
# Values this many times as far out as the first box have run away.
_RUNAWAY = 1e6


class Course:
    def __init__(self, region: Region, monitor: Monitor, reach: float, caution: float) -> None:
        self._region, self._monitor, scaled = region, monitor, region.scaled
        self._state = Weighting(region, caution)
        self._extent = float(max(1.0, scaled.lower.max(), -scaled.upper.min()))
        self._box = self._first_box = reach * max(self._extent, self._state.totals.largest_value)
        self._offset = to_float(times_power_of_two(region.frame.offset, -scaled.cost_exponent))
        self._logbook = Logbook(self._state)
        self._tight: Flags | None
        self.conflict, self.was_feasible = Conflict(self._box), False
        # The values and prices with the least error so far.
        self.least_error = math.inf
        self._keep()

    def run(self) -> Estimate:
        with Phase(self._monitor, self._region.frame, self._logbook.describe) as phase:
            ending = self._close_in(phase)
        places, prices = self._region.places, self._prices if self._region.has_objective else None
        if self.conflict.prices is not None:
            ending, prices = Ending.EMPTY, self.conflict.prices
        if prices is None:
            return Estimate(ending, self._values[places])
        tight = None if self._tight is None else self._tight[places]
        return Estimate(ending, self._values[places], prices[places], tight=tight)

    def _close_in(self, phase: Phase) -> Ending:
        waited, last_gap = 0, math.inf
        patience_when_empty = (
            _PATIENCE_WHEN_ELASTIC if self._region.elastic else _PATIENCE_WHEN_EMPTY
        )
        for _ in range(_MOST_STEPS):
            self._step(phase)
            totals, least_before = self._state.totals, self.least_error
            if not totals.gap + totals.objective_size + totals.largest_price < 1e150:
                break
            error = self._note_point()
            if self.conflict.is_free_of_the_box or self.conflict.idle_steps >= patience_when_empty:
                return Ending.EMPTY
            if totals.largest_value > _RUNAWAY * self._first_box:
                return Ending.LEANING
            if error <= _CONVERGED:
                self._sharpen(phase)
                break
            # Far from the end the error swings with the objective's size, and the gap tells more.
            near = self.least_error < _NEAR_THE_END
            waited += 1
            if error < 0.8 * least_before or (not near and totals.gap < 0.5 * last_gap):
                waited, last_gap = 0, totals.gap
            if waited >= (_PATIENCE_AT_THE_END if near else _PATIENCE):
                break
        lost = (
            self.least_error > _NEAR_THE_END and self._state.totals.largest_value > self._first_box
        )
        return Ending.LEANING if lost else Ending.CONVERGED

    def _sharpen(self, phase: Phase) -> None:
        """A small gap can still leave in doubt the sides whose slack and weight are both small."""
        for _ in range(_MOST_STEPS_TO_SHARPEN):
            if self._is_sharp:
                return
            self._step(phase)
            if not self._note_point() <= _CONVERGED:
                return
            self._keep()

    def _step(self, phase: Phase) -> None:
        state, observed = self._state, self._monitor.is_observed
        self._monitor.allowed_steps(1)
        state.shape()
        if observed:
            self._logbook.draw(self._box, *phase.wanted)
        state.move(self._monitor.poll)
        self.conflict.note(state)
        beyond = min(16 * self.conflict.distance, _RUNAWAY * self._first_box)
        self._box = max(self._box, 4 * state.totals.largest_value, beyond)
        if observed:
            self._logbook.note_point(self._box)
        phase.advance()

    def _note_point(self) -> float:
        """Returns its largest relative error: in the sides, the objective or the gradient."""
        region, totals = self._region, self._state.totals
        error = totals.most_loosening if totals.violation else 0.0
        if region.elastic:
            error = max(error, totals.largest_price)
        is_near = error <= _NEAR_THE_END * self._extent
        error /= max(self._extent, 1e-5 * totals.largest_value)
        if is_near and error <= _FEASIBLE and not self.conflict.is_free_of_the_box:
            self.was_feasible = True
            self.conflict.dismiss()
        if region.has_objective:
            objective = min(abs(totals.objective), abs(totals.objective + (self._offset or 0.0)))
            size = max(objective, 1e-4 * totals.objective_size, 1e-6)
            gap = totals.gap + abs(totals.objective - totals.bound) + totals.priced_violation
            error = max(error, gap / size, totals.most_unmet / max(1, 1e-3 * totals.largest_price))
        if not region.elastic and (error < self.least_error or not totals.violation):
            scaled = region.scaled
            x = self._state.reading.values[region.places[: scaled.width]]
            self._monitor.offer(region.frame, FloatPoint(scaled, x))
        if error < self.least_error:
            self.least_error = error
            self._keep()
        return error

    def _keep(self) -> None:
        reading = self._state.reading
        self._values, self._prices = reading.values.copy(), reading.prices.copy()
        near = self.least_error < _NEAR_THE_END and self._region.has_objective
        self._tight, self._is_sharp = self._state.tight() if near else (None, True)
