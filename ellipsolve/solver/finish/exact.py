"""Pivots in rationals, from a basis that is nearly right to one that proves the outcome."""

import math

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.workings import Workings
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Empty, Optimum, Outcome, Unbounded

# After this many pivots in a row without progress, Bland's rule takes over, which cannot cycle.
_PATIENCE = 8


class TooFar(Exception):
    """The basis needs more repair than allowed: the ellipsoids should get closer first."""


class ExactPivoting:
    def __init__(self, basis: Basis, monitor: Monitor, repairs: float = math.inf) -> None:
        self.basis = basis
        self._monitor = monitor
        self._repairs_left = repairs
        self._stalls = 0

    def conclude(self, suspect: int | None = None) -> Outcome:
        """`suspect` is tried first: a quantity whose step floats found nothing to block."""
        if empty := self.restore_feasibility(suspect):
            return empty
        if unbounded := self._descend(suspect):
            return unbounded
        duals, reduced_costs = self.basis.duals_and_reduced_costs()
        x = self.vertex()
        basis, workings = self.basis, Workings(self.basis.places, self.basis.system)
        return Optimum(x, duals, basis.nonbasic, reduced_costs, basis.cost_value, workings)

    def vertex(self) -> list[mpq]:
        """From an optimal basis."""
        self._walk_to_vertex()
        return self.basis.variables

    def restore_feasibility(self, suspect: int | None = None) -> Empty | None:
        """Dual pivots, for a cost that is altered just enough to make the basis dual feasible."""
        if not self.basis.violations:
            return None
        if self._repairs_left <= 0 and suspect not in self.basis.violations:
            raise TooFar
        wrong = self.basis.wrong_prices()
        prices = {k: price for k, price in self.basis.prices[0].items() if k not in wrong}
        cost = self.basis.as_form(prices)
        while violations := self.basis.violations:
            basis = self.basis
            leaving = self._pick(violations, suspect)
            suspect, sign = None, 1 if violations[leaving] > 0 else -1
            row, scale = basis.express(basis.program.normal(leaving))
            candidates = [k for k, entry in row.items() if basis.can_move(k, sign * entry)]
            if not candidates:
                return Empty(basis.row_part(row | {leaving: mpq(-scale)}, -sign * scale))
            ratio, entering = min((abs(prices.get(k, ZERO) / row[k]), k) for k in candidates)
            side = basis.program.lower[leaving] if sign > 0 else basis.program.upper[leaving]
            self._exchange(entering, leaving, side, progress=ratio > 0, repair=True)
            prices, _ = self.basis.express(cost)
        return None

    def _descend(self, suspect: int | None) -> Unbounded | None:
        """Primal pivots, from a feasible point."""
        self._stalls = 0
        while wrong := self.basis.wrong_prices():
            if self._repairs_left <= 0 and suspect not in wrong and not self._loose():
                raise TooFar
            entering, suspect = self._pick(wrong, suspect), None
            sign = -1 if wrong[entering] > 0 else 1
            if not self._move(entering, sign):
                edge = self.basis.edge(entering).tolist()[: self.basis.program.width]
                return Unbounded(self.basis.variables, [sign * step for step in edge])
        return None

    def _walk_to_vertex(self) -> None:
        """Push the quantities that are between their sides, which costs nothing at an optimum.

        One that nothing stops lies along a whole line in the region, and is simplest at zero.
        """
        program = self.basis.program
        loose = self._loose()
        if not loose:
            return
        in_rows = set(range(program.width, len(program.lower))).union(*program.rows)
        lines = {}
        for k in loose:
            self._monitor.poll()
            unlimited = k not in in_rows and program.lower[k] is program.upper[k] is None
            if unlimited or not (self._move(k, 1) or self._move(k, -1)):
                lines[k] = ZERO
        if lines:
            self.basis = Basis(program, self.basis.nonbasic | lines, self.basis.poll)

    def _move(self, entering: int, sign: int) -> bool:
        """Move a nonbasic quantity until some quantity meets a side. False if none ever does."""
        program = self.basis.program
        (values, scale), blocks = self.basis.point, []
        for k, step in self.basis.edge(entering).values.terms().items():
            side = program.upper[k] if sign * step > 0 else program.lower[k]
            if side is not None:
                blocks.append((abs((side * scale - values[k]) / step), k, side))
        if blocks:
            length, leaving, side = min(blocks)
            repair = not self._is_loose(entering)
            self._exchange(entering, leaving, side, progress=length > 0, repair=repair)
        return bool(blocks)

    def _loose(self) -> list[int]:
        return list(np.flatnonzero(np.logical_and(*self.basis.room)).tolist())

    def _is_loose(self, k: int) -> bool:
        return self.basis.can_move(k, 1) and self.basis.can_move(k, -1)

    def _pick(self, candidates: Terms, suspect: int | None) -> int:
        if suspect is not None and suspect in candidates:
            return suspect
        if self._stalls >= _PATIENCE:
            return min(candidates)
        return max(candidates, key=lambda k: abs(candidates[k]))

    def _exchange(
        self, entering: int, leaving: int, side: mpq, *, progress: bool, repair: bool
    ) -> None:
        self._monitor.poll()
        self._repairs_left -= repair
        if self._repairs_left < 0:
            raise TooFar
        self._monitor.count_pivots(int(entering != leaving), repair=repair)
        self._stalls = 0 if progress else self._stalls + 1
        self.basis = self.basis.exchanged(entering, leaving, side)
