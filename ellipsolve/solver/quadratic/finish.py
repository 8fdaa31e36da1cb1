"""The exact finish for a convex quadratic objective: the optimality conditions on the tight sides.

Floats settle which sides those are, and usually one exact solve ends it. Whatever that solve shows
to be wrong is magnified until floats can see it. Pivots in rationals are the last resort.
"""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import dot
from ellipsolve.solver.auxiliary import best_direction
from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.finish.exact import TooFar
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Empty, Optimum, Outcome, Solve, Unbounded
from ellipsolve.solver.quadratic.exact import Conditions, Partition, Solved, optimum_of
from ellipsolve.solver.quadratic.floating import FloatConditions, Floating
from ellipsolve.solver.quadratic.path import Path
from ellipsolve.solver.quadratic.staircase import Staircases
from ellipsolve.solver.quadratic.start import (
    all_variables_held,
    float_start,
    made_regular,
    touching,
)
from ellipsolve.solver.quadratic.unrounded import Unrounded, staircases_near
from ellipsolve.solver.scaling import Scaled

_MAGNIFICATIONS = 12
# How far floats start inside a range, and how far they may leave it: at first, and once the worst
# violation is magnified to 1.
_MARGIN, _TOLERANCE = 1e-9, 1e-13
_MAGNIFIED_MARGIN, _MAGNIFIED_TOLERANCE = 1e-4, 1e-9


def finish_quadratic(
    scaled: Scaled,
    estimate: Estimate,
    monitor: Monitor,
    repairs: float,
    solve: Solve,
    most_pivots: float = math.inf,
) -> Outcome:
    """Raises `TooFar` if it would take more than `repairs` exact pivots, or `most_pivots` in
    floats. `solve` is for the linear programs that prove there to be no optimum."""
    with monitor.stage("exact"), np.errstate(all="ignore"):
        return _Finish(scaled, monitor, solve, most_pivots).run(estimate, repairs)


class _Finish:
    def __init__(self, scaled: Scaled, monitor: Monitor, solve: Solve, most_pivots: float) -> None:
        self._last_pivot = monitor.pivots + most_pivots
        self._scaled, self._program = scaled, scaled.program
        self._monitor, self._solve = monitor, solve
        self._floats = FloatConditions(scaled, monitor.poll)
        self._conditions = Conditions(scaled.program, monitor.poll)
        self._has_optimum = False

    def run(self, estimate: Estimate, repairs: float) -> Outcome:
        solved = self._solved(self._first_partition(estimate))
        for _ in range(_MAGNIFICATIONS):
            if solved.is_optimal:
                break
            partition, arrived = self._next_partition(solved)
            if not arrived and (outcome := self._without_optimum()):
                return outcome
            if partition.is_same(solved.partition):
                break
            solved = self._solved(partition)
        if solved.is_optimal:
            return solved.optimum(self._monitor.poll)
        return self._by_exact_pivots(solved, repairs)

    def _first_partition(self, estimate: Estimate) -> Partition:
        if estimate.bits > 53:
            return touching(self._scaled, estimate)
        with self._monitor.stage("basis"):
            floats = self._floats
            stairs, partition = float_start(floats, estimate)
            sizes = floats.stretch + np.abs(stairs.unknowns)
            stairs.move_inside(sizes * _MARGIN)
            self._follow(stairs, floats.sides - floats.matrix @ stairs.unknowns, sizes * _TOLERANCE)
            return partition.after(stairs, self._program)

    def _next_partition(self, solved: Solved) -> tuple[Partition, bool]:
        """Where the magnified path leads, and whether that is its end."""
        with self._monitor.stage("basis"):
            floats = self._floats
            stairs = floats.magnified(solved, -floats.worst_bits(solved))
            ones = np.ones(len(stairs.unknowns))
            stairs.move_inside(ones * _MAGNIFIED_MARGIN)
            residual = -(floats.matrix @ stairs.unknowns)
            arrived = self._follow(stairs, residual, ones * _MAGNIFIED_TOLERANCE)
            return solved.partition.after(stairs, self._program), arrived

    def _follow(self, stairs: Staircases, residual: Floats, tolerance: Floats) -> bool:
        start, last = stairs.unknowns, self._monitor.pivots + 100 + 5 * len(stairs.held)

        def on_pivot() -> bool:
            self._monitor.poll()
            self._monitor.count_pivots(1, repair=True)
            if self._monitor.pivots > self._last_pivot:
                raise TooFar
            return self._monitor.pivots > last

        self._monitor.poll()
        try:
            return Path(stairs, Floating(self._floats, residual, tolerance)).follow(on_pivot)
        except Singular:
            stairs.unknowns = start
            return False

    def _solved(self, partition: Partition) -> Solved:
        with suppress(Singular):
            return self._conditions.solved(partition)
        with suppress(Singular):
            return self._conditions.solved(made_regular(self._conditions, partition))
        return self._conditions.solved(all_variables_held(self._program))

    def _by_exact_pivots(self, solved: Solved, repairs: float) -> Outcome:
        monitor, worst = self._monitor, min(self._floats.worst_bits(solved), 0)
        last = monitor.pivots + repairs

        def on_pivot() -> bool:
            monitor.poll()
            monitor.count_pivots(1, repair=True)
            if monitor.pivots > last:
                raise TooFar
            return False

        margins = np.array([mpq(2) ** int(e + worst - 8) for e in self._floats.exponents], object)
        stairs = staircases_near(solved, 64 - worst)
        stairs.move_inside(margins)
        if Path(stairs, Unrounded(self._conditions, stairs.unknowns)).follow(on_pivot):
            values, prices = (part.tolist() for part in np.split(stairs.unknowns, 2))
            return optimum_of(values[: self._program.width], prices[self._program.width :])
        if outcome := self._without_optimum():
            return outcome
        raise TooFar

    def _without_optimum(self) -> Empty | Unbounded | None:
        if self._has_optimum:
            return None
        scaled, program = self._scaled, self._program
        frame = program.frame.seeking("feasible point")
        feasible = self._solve(replace(program, cost={}, quadratic={}, frame=frame))
        if isinstance(feasible, Empty):
            return feasible
        self._monitor.offer(program.frame, feasible.x.__getitem__)
        reach = [scaled.exact(j, 1) for j in range(scaled.width)]
        ray = self._solve(best_direction(program, reach))
        assert isinstance(ray, Optimum)
        if dot(program.cost, ray.x) < 0:
            return Unbounded(feasible.x, ray.x)
        self._has_optimum = True
        return None
