"""Steers a basis in floats. Nothing here is trusted: the exact finish has the last word."""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.finish import pivots
from ellipsolve.solver.finish.ratios import DUAL_REPAIR, PRIMAL_REPAIR, Task, Tolerance
from ellipsolve.solver.finish.tableau import (
    CREDIT,
    CURSOR,
    ETAS,
    PIVOTS,
    Inverse,
    Quantities,
    Row,
    compute_prices,
    correct_values,
)
from ellipsolve.solver.linear.lines import empty_lines, gathered, with_unit_lines
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.triangles import Triangles, sparse_zeros, triangles_of
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.scaling import FloatProgram
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC, BETWEEN, Standing

_MOST_ETAS = 4000
_STEPS_BETWEEN_POLLS = 64
_SINGULAR = 1e-11
_REPAIR_ROUNDS = 6
USUAL = Tolerance(1e-9, 1e-9)
# Of the largest value or price: about what rounding leaves in a good basis.
_NOISE = 1e-14
# Costs and sides are jittered by this many tolerances to break ties, which make pivots stall.
_JITTER = 100.0
_NO_PUSHES = np.empty(0, np.int64)


class Repair(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    GAVE_UP = auto()


class Factored(NamedTuple):
    basic: Integers
    triangles: Triangles
    # How much pivoting may cost before it pays to factor anew.
    credit: int


class FloatBasis:
    def __init__(self, scaled: FloatProgram, monitor: Monitor) -> None:
        self.scaled, self._monitor = scaled, monitor
        n, m = scaled.width, scaled.height
        self.columns = with_unit_lines(scaled.by_column, m)
        self.quantities = Quantities(
            lower=scaled.lower.copy(),
            upper=scaled.upper.copy(),
            cost=np.concatenate((scaled.cost, np.zeros(m))),
            values=np.zeros(n + m),
            prices=np.zeros(n + m),
            weights=np.ones(n + m),
            place=np.full(n + m, -1),
            basic=np.arange(n, n + m),
        )
        self._etas = empty_lines(min(_MOST_ETAS, 64 + m // 10), 64 * m + 1)
        self._row = Row(np.empty(n + m, np.int64), np.empty(n + m), sparse_zeros(n + m))
        self._counts = np.zeros(6, np.int64)
        self.inverse: Inverse
        self._factored: Factored
        # The largest cost is about 1, and may be a penalty far above those that matter.
        costs = np.abs(scaled.cost[scaled.cost != 0])
        typical = float(np.median(costs)) if len(costs) else 1.0
        self._tolerance = USUAL._replace(prices=min(max(1e-7 * typical, 1e-13), USUAL.prices))

    @property
    def culprit(self) -> int:
        """After INFEASIBLE or UNBOUNDED, the quantity whose step nothing blocks."""
        return int(self._counts[CURSOR])

    @property
    def factored(self) -> Factored | None:
        """The factors, unless there have been pivots since."""
        return None if self._counts[ETAS] else self._factored

    def standing(self) -> Standing:
        q = self.quantities
        sides = np.where(
            q.values <= q.lower, AT_LOWER, np.where(q.values >= q.upper, AT_UPPER, BETWEEN)
        )
        return Standing(q.values, q.prices, np.where(q.place >= 0, BASIC, sides))

    def adopt(self, standing: Standing, factored: Factored | None = None) -> None:
        q, (values, _, places) = self.quantities, standing
        sides = np.where(places == AT_LOWER, q.lower, np.where(places == AT_UPPER, q.upper, values))
        q.values[:] = np.where(np.isfinite(sides), sides, 0.0)
        if factored is None:
            self.choose(np.flatnonzero(places == BASIC))
        else:
            self._take(factored)

    def choose(self, candidates: Integers, tolerance: float = _SINGULAR) -> None:
        """Make a basis of as many candidates as are independent, completed by rows."""
        n, m = self.scaled.width, self.scaled.height
        while True:
            columns = gathered(self.columns, candidates)
            factors = factor(m, *columns, tolerance, poll=self._monitor.poll)
            candidates, offered = candidates[factors.columns], len(candidates)
            if len(candidates) == offered == m:
                break
            spare = np.ones(m, bool)
            spare[factors.rows] = False
            candidates, tolerance = (
                np.concatenate((candidates, n + np.flatnonzero(spare))),
                _SINGULAR,
            )
        lengths = np.diff(factors.starts)
        work = 100_000 + 60 * m + 30 * factors.starts[-1] + lengths[::2] @ lengths[1::2] // 2
        self._take(Factored(candidates, triangles_of(factors), work))

    def _take(self, factored: Factored) -> None:
        q, m, self._factored = self.quantities, self.scaled.height, factored
        self.inverse = Inverse(factored.triangles, self._etas, sparse_zeros(m), self._counts)
        self._counts[ETAS], self._counts[CREDIT] = 0, factored.credit
        q.basic[:], q.place[:] = factored.basic, -1
        q.place[factored.basic] = np.arange(m)

    def refresh(self) -> None:
        """Factor the basis anew if it has changed."""
        if self._counts[ETAS]:
            self.choose(self.quantities.basic.copy())

    def recompute(self) -> None:
        """The basic values from the nonbasic ones, and the prices from the cost."""
        q = self.quantities
        q.values[:] = np.where(q.place < 0, np.minimum(np.maximum(q.values, q.lower), q.upper), 0.0)
        # The second pass mends most of the first one's rounding.
        for _ in range(2):
            correct_values(q, self.inverse, self.columns)
        compute_prices(q, self.inverse, self.scaled.by_row, self._row)

    def push(self, kind: int, quantities: Integers) -> None:
        self._counts[CURSOR] = 0
        self._pivot(Task(kind, quantities, 2 * len(quantities), self._tolerance))

    def repair(self, tolerance: Tolerance | None = None, most_pivots: float = math.inf) -> Repair:
        """Dual pivots for a shifted cost until the point is feasible, then primal ones."""
        steps, last = 200 + len(self.quantities.values), self._monitor.pivots + most_pivots
        return self._repair(tolerance or self._tolerance, steps, _REPAIR_ROUNDS, last)

    def polish(self) -> None:
        """Repair all that floats can see, if it is little: what is left costs an exact solve."""
        q = self.quantities
        sizes = (max(1.0, float(np.abs(part).max())) for part in (q.values, q.prices))
        self._repair(Tolerance(*(_NOISE * size for size in sizes)), 100 + len(q.basic) // 10, 2)

    def _repair(
        self, tolerance: Tolerance, steps: int, rounds: int, last_pivot: float = math.inf
    ) -> Repair:
        q = self.quantities
        cost, lower, upper = q.cost.copy(), q.lower.copy(), q.upper.copy()
        task = Task(DUAL_REPAIR, _NO_PUSHES, steps, tolerance)
        for attempt in range(rounds):
            self.recompute()
            if not np.isfinite(q.values).all():
                break
            if self._is_feasible(tolerance) and not self._has_wrong_prices(tolerance):
                return Repair.OPTIMAL
            jitter = _JITTER * 0.1**attempt * np.random.default_rng(0).uniform(0.5, 1.0, len(cost))
            if not self._is_feasible(tolerance):
                self._shift_cost(jitter * tolerance.prices)
                status = self._pivot(task, last_pivot)
                q.cost[:] = cost
                if status == pivots.ENDLESS:
                    return Repair.INFEASIBLE
                self.recompute()
            if self._has_wrong_prices(tolerance):
                self._shift_sides(jitter * tolerance.values)
                status = self._pivot(task._replace(kind=PRIMAL_REPAIR), last_pivot)
                q.lower[:], q.upper[:] = lower, upper
                if status == pivots.ENDLESS:
                    return Repair.UNBOUNDED
        return Repair.GAVE_UP

    def _pivot(self, task: Task, last_pivot: float = math.inf) -> int:
        q, repairing, steps = self.quantities, task.kind >= DUAL_REPAIR, task.steps
        q.weights[:] = 1.0
        status = pivots.PAUSED
        while steps > 0 and status in (pivots.PAUSED, pivots.STALE):
            if self._monitor.pivots > last_pivot:
                break
            self._monitor.poll()
            if status == pivots.STALE:
                self.refresh()
                if repairing:
                    self.recompute()
            self._counts[PIVOTS], allowed = 0, min(steps, _STEPS_BETWEEN_POLLS)
            status = pivots.pivot_until(
                q,
                self.inverse,
                self.scaled.by_row,
                self.columns,
                self._row,
                task._replace(steps=allowed),
            )
            made = int(self._counts[PIVOTS])
            self._monitor.count_pivots(made, repair=repairing)
            steps -= allowed if status == pivots.PAUSED else max(made, 1)
        return status

    def _is_feasible(self, tolerance: Tolerance) -> bool:
        q = self.quantities
        return bool(np.maximum(q.lower - q.values, q.values - q.upper).max() <= tolerance.values)

    def _has_wrong_prices(self, tolerance: Tolerance) -> bool:
        q = self.quantities
        movable = np.where(q.prices > 0, q.values > q.lower, q.values < q.upper)
        return bool((movable & (np.abs(q.prices) > tolerance.prices)).any())

    def _shift_cost(self, jitter: Floats) -> None:
        """Give every nonbasic price the right sign, and keep it off zero."""
        q = self.quantities
        sign = (q.values <= q.lower) * 1.0 - (q.values >= q.upper)
        wanted = sign * np.maximum(sign * q.prices, jitter)
        shift = np.where((q.place < 0) & (q.lower < q.upper), wanted - q.prices, 0.0)
        q.cost[:] += shift
        q.prices[:] += shift

    def _shift_sides(self, jitter: Floats) -> None:
        """Give every basic value room to both sides."""
        q, basic = self.quantities, self.quantities.basic
        q.lower[basic] = np.minimum(q.lower, q.values - jitter)[basic]
        q.upper[basic] = np.maximum(q.upper, q.values + jitter)[basic]
