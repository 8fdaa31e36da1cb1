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
_PATIENCE, _PATIENCE_AT_THE_END, _NEAR_THE_END = 40, 4, 1e-6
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

    def run(self) -> Estimate:
        state, sides = self._weighting, self._sides
        values, weights, least_gap, waited = state.values, state.weights, math.inf, 0
        ending = Ending.CONVERGED
        with Phase(self._monitor, self._scaled.program.frame, self._describe) as phase:
            for _ in range(_MOST_STEPS):
                self._monitor.allowed_steps(1)
                waited += 1
                if state.step() and state.gap < least_gap:
                    values, weights, least_gap, waited = state.values, state.weights, state.gap, 0
                    self._note_point()
                phase.advance()
                size = max(1e-6, min(abs(state.objective), abs(state.objective + self._offset)))
                near = least_gap < _NEAR_THE_END * max(size, 1e-2)
                if not near and state.bound > self._worst + 1e-6 * state.gap:
                    ending = Ending.EMPTY
                elif weights[sides.of_box].max(initial=0) * sides.radius > 1e3 * least_gap:
                    ending = Ending.LEANING
                elif (
                    least_gap > _CONVERGED_GAP * size and not self._answers_a_feasibility_question()
                ):
                    if waited < (_PATIENCE_AT_THE_END if near else _PATIENCE):
                        continue
                break
        return Estimate(ending, values, sides.net(weights) if self._scaled.cost.any() else None)

    def _answers_a_feasibility_question(self) -> bool:
        return not self._scaled.cost.any() and self._weighting.slacks.min() > -1e-10

    def _note_point(self) -> None:
        state, scaled, sides = self._weighting, self._scaled, self._sides
        worst = state.slacks.min()
        if worst >= 0:
            values = state.values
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
