"""One phase of multi-cut steps: when to stop, and what to report."""

import math

import numpy as np

from ellipsolve.rational import to_float
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.multicut.sides import Sides
from ellipsolve.solver.multicut.step import Weighting
from ellipsolve.solver.phase import Phase, Snapshot
from ellipsolve.solver.scaling import Scaled, times_power_of_two

BOX_BITS = (10, 20, 32)
_CONVERGED_GAP = 1e-9
_MOST_STEPS = 400
# Steps without a smaller gap before rounding is taken to have won: far from the end, and near it.
_PATIENCE, _PATIENCE_AT_THE_END, _NEAR_THE_END = 40, 7, 1e-6
# A point counts for the log's objective if it breaks no scaled side by more than this.
_FEASIBLE = 1e-6


def search(scaled: Scaled, monitor: Monitor, box_bits: int) -> Estimate:
    """Search a box that reaches 2^box_bits times as far as the sides do."""
    monitor.use_precision(53)
    with np.errstate(all="ignore"):
        return _Search(scaled, monitor, box_bits).run()


class _Search:
    def __init__(self, scaled: Scaled, monitor: Monitor, box_bits: int) -> None:
        self._scaled, self._monitor = scaled, monitor
        self._sides = sides = Sides(scaled, box_bits)
        self._weighting = Weighting(scaled, sides)
        self._worst = float(
            np.maximum(scaled.cost * sides.lowest, scaled.cost * sides.highest).sum()
        )
        offset = times_power_of_two(scaled.program.frame.offset, -scaled.cost_exponent)
        self._offset = to_float(offset) or 0.0
        self._best: float | None = None
        # The point and weights with the least gap so far, and the steps since.
        self._values, self._weights = self._weighting.values, self._weighting.weights
        self._least_gap, self._waited = math.inf, 0

    def run(self) -> Estimate:
        state, ending = self._weighting, None
        with Phase(self._monitor, self._scaled.program.frame, self._describe) as phase:
            for _ in range(_MOST_STEPS):
                self._monitor.allowed_steps(1)
                self._waited += 1
                if state.step() and state.gap < self._least_gap:
                    self._note_point()
                phase.advance()
                if ending := self._ending():
                    break
        prices = self._sides.net(self._weights) if self._scaled.cost.any() else None
        return Estimate(ending or Ending.CONVERGED, self._values, prices)

    def _ending(self) -> Ending | None:
        state, sides, gap = self._weighting, self._sides, self._least_gap
        size = max(1e-6, min(abs(state.objective), abs(state.objective + self._offset)))
        near = gap < _NEAR_THE_END * max(size, 1e-2)
        if not near and state.bound > self._worst + 1e-6 * state.gap:
            return Ending.EMPTY
        if self._weights[sides.of_box].max(initial=0) * sides.radius > 1e3 * gap:
            return Ending.LEANING
        worst_slack = state.slacks.min()
        if gap <= _CONVERGED_GAP * size or (not self._scaled.cost.any() and worst_slack > -1e-10):
            return Ending.CONVERGED
        # In exact arithmetic the point would meet the loosened sides.
        rounding_shows = near or worst_slack < -2 * state.loosening
        patience = _PATIENCE_AT_THE_END if rounding_shows else _PATIENCE
        return Ending.CONVERGED if self._waited >= patience else None

    def _note_point(self) -> None:
        state, scaled, sides = self._weighting, self._scaled, self._sides
        self._values, self._weights = state.values, state.weights
        self._least_gap, self._waited = state.gap, 0
        values, worst = state.values, state.slacks.min()
        if worst >= 0:
            self._monitor.offer(scaled.program.frame, lambda j: scaled.exact(j, values[j]))
        if worst >= -_FEASIBLE:
            # What the point gains by its small violations is charged back at the current prices.
            prices = np.abs(sides.net(state.weights))[sides.owner]
            value = state.objective + float(prices @ np.maximum(-state.slacks, 0))
            if self._best is None or value < self._best or self._best < state.bound:
                self._best = value

    def _describe(self, with_center: bool, with_shape: bool) -> Snapshot:
        scaled, ellipsoid = self._scaled, self._weighting.ellipsoid
        exponents = scaled.exponents[: scaled.width]
        snapshot = Snapshot(ellipsoid.log10_volume() + math.log10(2) * int(exponents.sum()), "all")
        snapshot.bound = np.ldexp(self._weighting.bound, scaled.cost_exponent)
        if self._best is not None:
            snapshot.objective = np.ldexp(self._best, scaled.cost_exponent)
        if with_center:
            snapshot.center = np.ldexp(ellipsoid.center(), exponents).tolist()
        if with_shape:
            snapshot.shape = np.ldexp(
                ellipsoid.shape(), np.add.outer(exponents, exponents)
            ).tolist()
        return snapshot
