"""Steers a basis in floats. Nothing here is trusted: the exact finish has the last word."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto

import numpy as np
from scipy import sparse

from ellipsolve.model import Terms
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.finish import pivots
from ellipsolve.solver.finish.tableau import (
    CURSOR,
    ETAS,
    PIVOTS,
    Tableau,
    gather,
    recompute,
)
from ellipsolve.solver.linear.lines import Lines
from ellipsolve.solver.linear.markowitz import Factors, factor
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.scaling import Scaled

_MOST_ETAS = 64
_SINGULAR = 1e-11
_REPAIR_ROUNDS = 6
# Costs and sides are jittered by about this much to break ties, which is what makes pivots stall.
_JITTER = 1e-7
_NO_PUSHES = np.empty(0, np.int64)


class Repair(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    GAVE_UP = auto()


class FloatBasis:
    def __init__(self, scaled: Scaled, monitor: Monitor) -> None:
        self.scaled, self._monitor = scaled, monitor
        n, m = scaled.width, scaled.height
        by_column = sparse.csc_array(scaled.matrix)
        columns = Lines(
            np.concatenate((by_column.indptr, by_column.nnz + 1 + np.arange(m)), dtype=np.int64),
            np.concatenate((by_column.indices, np.arange(m)), dtype=np.int64),
            np.concatenate((by_column.data, np.full(m, -1.0))),
        )
        self.tableau = Tableau(
            columns=columns,
            rows=Lines(scaled.starts, scaled.columns, scaled.values),
            etas=_empty_lines(_MOST_ETAS, _MOST_ETAS * m),
            lower=scaled.lower.copy(),
            upper=scaled.upper.copy(),
            cost=np.concatenate((scaled.cost, np.zeros(m))),
            values=np.zeros(n + m),
            prices=np.zeros(n + m),
            weights=np.ones(n + m),
            place=np.full(n + m, -1),
            basic=np.arange(n, n + m),
            column=np.zeros(m),
            row=np.zeros(n + m),
            inverse_row=np.zeros(m),
            work=np.zeros(m),
            counts=np.zeros(3, np.int64),
        )
        self._gathered = _empty_lines(n + m, len(columns.values))
        self._noise = np.random.default_rng(0).uniform(0.5, 1.0, n + m)
        self._factors: Factors

    @property
    def culprit(self) -> int:
        """After INFEASIBLE or UNBOUNDED, the quantity whose step nothing blocks."""
        return int(self.tableau.counts[CURSOR])

    def choose(self, candidates: Integers, tolerance: float = _SINGULAR) -> None:
        """Make a basis of as many candidates as are independent, completed by rows."""
        t, n, m = self.tableau, self.scaled.width, self.scaled.height
        while True:
            gather(t.columns, candidates, self._gathered)
            starts, indices, values = self._gathered
            starts = starts[: len(candidates) + 1]
            factors = factor(m, starts, indices, values[: starts[-1]], tolerance)
            if len(factors.rows) == len(candidates) == m:
                break
            spare = np.setdiff1d(np.arange(m), factors.rows, assume_unique=True)
            candidates = np.concatenate((candidates[factors.columns], n + spare))
            tolerance = _SINGULAR
        self._factors, t.basic[:] = factors, candidates
        t.place[:], t.counts[ETAS] = -1, 0
        t.place[t.basic] = np.arange(m)

    def refresh(self) -> None:
        """Factor the basis anew if it has changed."""
        if self.tableau.counts[ETAS]:
            self.choose(self.tableau.basic.copy())

    def adopt(self, nonbasic: Terms) -> None:
        """Take over an exact basis."""
        t, program = self.tableau, self.scaled.program
        t.values[:] = self.scaled.shrunk(nonbasic)
        self.choose(np.array([k for k in range(len(program.lower)) if k not in nonbasic], np.int64))

    @contextmanager
    def tentatively(self) -> Iterator[None]:
        """Undo, on leaving, whatever happens to the basis, its sides and its cost."""
        t = self.tableau
        live = (t.lower, t.upper, t.cost, t.values, t.prices, t.place, t.basic, t.counts)
        saved, factors = [array.copy() for array in live], self._factors
        yield
        for array, copy in zip(live, saved, strict=True):
            array[:] = copy
        if self._factors is not factors:
            self.choose(t.basic.copy())

    def recompute(self) -> None:
        t = self.tableau
        np.minimum(np.maximum(t.values, t.lower), t.upper, out=t.values)
        recompute(t, self._factors)

    def push(self, task: int, quantities: Integers) -> None:
        self.tableau.counts[CURSOR] = 0
        self.pivot(task, 2 * len(quantities) + 1, quantities)

    def repair(self) -> Repair:
        """Dual pivots for a shifted cost until the point is feasible, then primal ones."""
        t = self.tableau
        cost, lower, upper = t.cost.copy(), t.lower.copy(), t.upper.copy()
        steps = 200 + len(t.values)
        for attempt in range(_REPAIR_ROUNDS):
            jitter = _JITTER * 0.1**attempt * self._noise
            self.recompute()
            if not np.isfinite(t.values).all():
                break
            if self._is_feasible() and not self._wrong_prices().any():
                return Repair.OPTIMAL
            if not self._is_feasible():
                self._shift_cost(jitter)
                status = self.pivot(pivots.DUAL_REPAIR, steps)
                t.cost[:] = cost
                if status == pivots.ENDLESS:
                    return Repair.INFEASIBLE
                self.recompute()
            if self._wrong_prices().any():
                self._shift_sides(jitter)
                status = self.pivot(pivots.PRIMAL_REPAIR, steps)
                t.lower[:], t.upper[:] = lower, upper
                if status == pivots.ENDLESS:
                    return Repair.UNBOUNDED
        return Repair.GAVE_UP

    def pivot(self, task: int, steps: int, pushes: Integers = _NO_PUSHES) -> int:
        t, repairing = self.tableau, task >= pivots.DUAL_REPAIR
        t.weights[:] = 1.0
        status = pivots.PAUSED
        while steps > 0 and status in (pivots.PAUSED, pivots.STALE):
            self._monitor.poll()
            if status == pivots.STALE:
                self.refresh()
                if repairing:
                    self.recompute()
            t.counts[PIVOTS], allowed = 0, min(steps, _MOST_ETAS)
            status = pivots.pivot_until(t, self._factors, task, pushes, allowed)
            made = int(t.counts[PIVOTS])
            self._monitor.count_pivots(made, repair=repairing)
            steps -= allowed if status == pivots.PAUSED else max(made, 1)
        return status

    def _is_feasible(self) -> bool:
        t = self.tableau
        return bool(np.maximum(t.lower - t.values, t.values - t.upper).max() <= pivots.TOLERANCE)

    def _wrong_prices(self) -> Floats:
        t = self.tableau
        movable = np.where(t.prices > 0, t.values > t.lower, t.values < t.upper)
        return np.where(movable & (np.abs(t.prices) > pivots.TOLERANCE), t.prices, 0.0)

    def _shift_cost(self, jitter: Floats) -> None:
        """Give every nonbasic price the right sign, and keep it off zero."""
        t = self.tableau
        sign = (t.values <= t.lower) * 1.0 - (t.values >= t.upper)
        wanted = sign * np.maximum(sign * t.prices, jitter)
        shift = np.where((t.place < 0) & (t.lower < t.upper), wanted - t.prices, 0.0)
        t.cost[:] += shift
        t.prices[:] += shift

    def _shift_sides(self, jitter: Floats) -> None:
        """Give every basic value room to both sides."""
        t, basic = self.tableau, self.tableau.basic
        t.lower[basic] = np.minimum(t.lower, t.values - jitter)[basic]
        t.upper[basic] = np.maximum(t.upper, t.values + jitter)[basic]


def _empty_lines(lines: int, entries: int) -> Lines:
    return Lines(np.zeros(lines + 1, np.int64), np.empty(entries, np.int64), np.empty(entries))
