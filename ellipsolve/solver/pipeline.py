"""Shrink ellipsoids, then finish exactly; with a larger box or more bits when that fails."""

import math
from contextlib import suppress
from typing import Literal, NamedTuple

from gmpy2 import mpq

from ellipsolve.model import dot
from ellipsolve.rational import ZERO
from ellipsolve.solver import deepcut
from ellipsolve.solver.auxiliary import Loosened, best_direction
from ellipsolve.solver.contradiction import exact_contradiction
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.finish import finish
from ellipsolve.solver.finish.exact import TooFar
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.presolve import Reduction, presolve
from ellipsolve.solver.program import Empty, Optimum, Outcome, Program, Unbounded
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
        with self._monitor.stage("presolve"):
            scaled = Scaled(program)
            # Deep cuts take the problem as it is, so that the log shows the user's own rows.
            reduction = (
                presolve(scaled, self._monitor.poll) if self._method == "multi-cut" else None
            )
        if reduction is not None and reduction.is_part:
            estimate = self._search(scaled, reduction, self._attempts(scaled)[0])
            if empty := self._contradiction(scaled, reduction, estimate):
                return empty
            reduction = None
        return self._decide(scaled, reduction, has_optimum=has_optimum)

    def _decide(self, scaled: Scaled, reduction: Reduction | None, *, has_optimum: bool) -> Outcome:
        point: list[mpq] | None = None
        may_have_ray = not has_optimum and bool(scaled.program.cost)
        attempts = self._attempts(scaled)
        for attempt in attempts:
            estimate = self._search(scaled, reduction, attempt)
            ray = None
            if estimate.ending is Ending.LEANING and may_have_ray:
                ray, may_have_ray = self._improving_ray(scaled), False
            if (ray or estimate.ending is Ending.EMPTY) and point is None and not has_optimum:
                found = self._contradiction(scaled, reduction, estimate) or self._feasible_point(
                    scaled
                )
                if isinstance(found, Empty):
                    return found
                point = found
            if ray and point is not None:
                return Unbounded(point, ray)
            if estimate.ending is Ending.CONVERGED or attempt is attempts[-1]:
                with suppress(TooFar):
                    return self._finish(scaled, reduction, estimate, attempt.repairs)
        raise Undecided("precision_lost")

    def _finish(
        self, scaled: Scaled, reduction: Reduction | None, estimate: Estimate, repairs: float
    ) -> Outcome:
        if not scaled.quadratic:
            return finish(scaled, estimate, self._monitor, repairs, reduction)
        # Imported here, as multi-cut is, to spare a small linear program SciPy's start-up.
        from ellipsolve.solver.quadratic import finish_quadratic

        estimate = estimate if reduction is None else reduction.estimate(estimate)
        return finish_quadratic(scaled, estimate, self._monitor, repairs, self.solve)

    def _contradiction(
        self, scaled: Scaled, reduction: Reduction | None, estimate: Estimate
    ) -> Empty | None:
        """The weights that emptied the ellipsoid, if they can be made exact."""
        if estimate.ending is not Ending.EMPTY or estimate.prices is None:
            return None
        with self._monitor.stage("exact"):
            weights = estimate.prices if reduction is None else reduction.weights(estimate.prices)
            return exact_contradiction(scaled, weights, self._monitor.poll)

    def _attempts(self, scaled: Scaled) -> list[_Attempt]:
        if self._method == "multi-cut":
            from ellipsolve.solver.multicut import BOX_BITS

            return [_Attempt(box_bits) for box_bits in BOX_BITS]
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

    def _search(self, scaled: Scaled, reduction: Reduction | None, attempt: _Attempt) -> Estimate:
        with self._monitor.stage("ellipsoids"):
            # With no variable there is no side to weigh, only the one point to try.
            if self._method == "multi-cut" and scaled.width:
                from ellipsolve.solver.multicut import search

                program = scaled if reduction is None else reduction.program
                return search(program, self._monitor, attempt.box_bits)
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
