"""Shrink ellipsoids, then finish exactly; with a larger box or more bits when that fails."""

import math
from contextlib import suppress
from typing import Literal, NamedTuple

from gmpy2 import mpq

from ellipsolve.model import dot
from ellipsolve.rational import ZERO
from ellipsolve.solver import deepcut, multicut
from ellipsolve.solver.auxiliary import Loosened, best_direction
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.finish import finish
from ellipsolve.solver.finish.exact import TooFar
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.presolve import presolve
from ellipsolve.solver.program import Empty, Optimum, Outcome, Program, Unbounded
from ellipsolve.solver.quadratic import finish_quadratic
from ellipsolve.solver.scaling import Scaled

_RISING_BITS = (128, 256, 512, 1024, 2048, 4096)
# A run in MPFR costs about (n + 1)⁴·bits microseconds. Past this, exact pivots make up the rest.
_MOST_MPFR_WORK = 3e6


class _Attempt(NamedTuple):
    box_bits: int
    bits: int = 53
    # How many exact pivots may correct the estimate's basis.
    repairs: float = math.inf


class Pipeline:
    def __init__(self, method: Literal["deep-cut", "multi-cut"], monitor: Monitor) -> None:
        self._method, self._monitor = method, monitor

    def solve(self, program: Program, *, has_optimum: bool = False) -> Outcome:
        # Deep cuts take the problem as it is, so that the log shows the user's own rows.
        if self._method == "deep-cut":
            return self._decide(program, has_optimum=has_optimum)
        with self._monitor.stage("presolve"):
            reduction = presolve(program, self._monitor.poll)
        outcome = self._decide(reduction.program, has_optimum=has_optimum)
        with self._monitor.stage("presolve"):
            return reduction.restore(outcome)

    def _decide(self, program: Program, *, has_optimum: bool) -> Outcome:
        with self._monitor.stage("presolve"):
            scaled = Scaled(program)
        point: list[mpq] | None = None
        may_have_ray = not has_optimum and bool(program.cost)
        attempts = self._attempts(scaled)
        for attempt in attempts:
            estimate = self._search(scaled, attempt)
            ray = None
            if estimate.ending is Ending.LEANING and may_have_ray:
                ray, may_have_ray = self._improving_ray(scaled), False
            if (ray or estimate.ending is Ending.EMPTY) and point is None and not has_optimum:
                found = self._feasible_point(scaled)
                if isinstance(found, Empty):
                    return found
                point = found
            if ray and point is not None:
                return Unbounded(point, ray)
            if estimate.ending is Ending.CONVERGED or attempt is attempts[-1]:
                with suppress(TooFar):
                    if program.quadratic:
                        return finish_quadratic(
                            scaled, estimate, self._monitor, attempt.repairs, self.solve
                        )
                    return finish(scaled, estimate, self._monitor, attempt.repairs)
        raise Undecided("precision_lost")

    def _attempts(self, scaled: Scaled) -> list[_Attempt]:
        if self._method == "multi-cut":
            return [_Attempt(box_bits) for box_bits in multicut.BOX_BITS]
        few = 2 + scaled.width
        if bits := self._monitor.options.precision_bits:
            boxes = sorted({min(8, bits // 4), bits // 4, bits // 2})
            return [_Attempt(box_bits, bits, 2 * few) for box_bits in boxes]
        rising = [b for b in _RISING_BITS if (scaled.width + 1) ** 4 * b <= _MOST_MPFR_WORK]
        if not rising:
            return [_Attempt(8), _Attempt(16), _Attempt(28)]
        attempts = [_Attempt(8, 53, few)] if scaled.fits_floats else []
        attempts += [_Attempt(b // 4, b, few << k) for k, b in enumerate(rising[:-1], 1)]
        return [*attempts, _Attempt(rising[-1] // 4, rising[-1])]

    def _search(self, scaled: Scaled, attempt: _Attempt) -> Estimate:
        with self._monitor.stage("ellipsoids"):
            # With no variable there is no side to weigh, only the one point to try.
            if self._method == "multi-cut" and scaled.width:
                return multicut.search(scaled, self._monitor, attempt.box_bits)
            return deepcut.search(scaled, self._monitor, attempt.box_bits, attempt.bits)

    def _optimum(self, program: Program) -> Optimum:
        outcome = self.solve(program, has_optimum=True)
        assert isinstance(outcome, Optimum)
        return outcome

    def _feasible_point(self, scaled: Scaled) -> list[mpq] | Empty:
        rates = {i: scaled.exact(scaled.width + i, 1) for i in range(scaled.height)}
        loosened = Loosened(scaled.program, rates, ZERO, "least violation")
        violation, x, duals = loosened.read(self._optimum(loosened.program))
        if violation:
            return Empty(duals)
        self._monitor.offer(scaled.program.frame, x.__getitem__)
        return x

    def _improving_ray(self, scaled: Scaled) -> list[mpq] | None:
        reach = [scaled.exact(j, 1) for j in range(scaled.width)]
        ray = self._optimum(best_direction(scaled.program, reach)).x
        return ray if dot(scaled.program.cost, ray) < 0 else None
