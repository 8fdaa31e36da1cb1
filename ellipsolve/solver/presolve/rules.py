"""Removes fixed variables, and rows that are empty, singletons, forcing, slack or dependent.

A row that would show the program to be infeasible is left alone, for the ellipsoids to prove.
"""

from collections.abc import Callable
from dataclasses import replace

from gmpy2 import mpq

from ellipsolve.model import Limit, Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.presolve.dependent import dependent_equalities
from ellipsolve.solver.presolve.reduction import Reduction, Removal
from ellipsolve.solver.program import Frame, Program, same


def presolve(program: Program, poll: Callable[[], None]) -> Reduction:
    work = _Work(program)
    pending = set(work.rows)
    work.fix([j for j in range(program.width) if program.is_fixed(j)])
    while pending:
        poll()
        pending = work.fix([j for i in sorted(pending) for j in work.simplify(i)])
    n = program.width
    sides = {i: side for i in work.rows if (side := work.fixed_value(n + i)) is not None}
    for i in dependent_equalities({i: work.rows[i] for i in sides}, sides, poll):
        del work.rows[i]
    return work.reduction()


class _Work:
    def __init__(self, program: Program) -> None:
        self.program = program
        # A row is copied when it first changes.
        self.rows = dict(enumerate(program.rows))
        self.lower, self.upper = list(program.lower), list(program.upper)
        self.fixed: Terms = {}
        self.removals: list[Removal] = []
        self._rows_with: list[list[int]] = []

    def fixed_value(self, k: int) -> mpq | None:
        return self.lower[k] if same(self.lower[k], self.upper[k]) else None

    def simplify(self, i: int) -> list[int]:
        """Remove row i if a rule allows. Returns the variables whose bounds changed."""
        row, k = self.rows[i], self.program.width + i
        lower, upper = self.lower[k], self.upper[k]
        least, most = (
            self._extreme(row, self.lower, self.upper),
            self._extreme(row, self.upper, self.lower),
        )
        if _exceeds(least, upper) or _exceeds(lower, most):
            return []
        below = lower is not None and (least is None or least < lower)
        above = upper is not None and (most is None or most > upper)
        if not below and not above:
            del self.rows[i]
            return []
        if len(row) == 1:
            ((j, entry),) = row.items()
            for sign, side, binds in ((1, lower, below), (-1, upper, above)):
                if binds:
                    (self.lower if sign * entry > 0 else self.upper)[j] = side / entry
                    self.removals.append(Removal(i, sign, [j]))
        elif (forced := _forcing_side(least, most, lower, upper)) is not None:
            for j, entry in row.items():
                at = self.upper[j] if forced * entry > 0 else self.lower[j]
                self.lower[j] = self.upper[j] = at
            self.removals.append(Removal(i, forced, list(row)))
        else:
            return []
        del self.rows[i]
        return list(row)

    def fix(self, changed: list[int]) -> set[int]:
        """Substitute those of the variables that are now fixed. Returns the rows to look at."""
        if changed and not self._rows_with:
            self._rows_with = [[] for _ in range(self.program.width)]
            for i, row in self.rows.items():
                for j in row:
                    self._rows_with[j].append(i)
        touched: set[int] = set()
        for j in dict.fromkeys(changed):
            holders = [i for i in self._rows_with[j] if i in self.rows]
            touched.update(holders)
            if (value := self.fixed_value(j)) is None:
                continue
            self.fixed[j] = value
            for i in holders:
                if self.rows[i] is self.program.rows[i]:
                    self.rows[i] = dict(self.rows[i])
                if shift := self.rows[i].pop(j) * value:
                    for sides in (self.lower, self.upper):
                        side = sides[self.program.width + i]
                        sides[self.program.width + i] = None if side is None else side - shift
        return touched

    def reduction(self) -> Reduction:
        original, n = self.program, self.program.width
        columns = [j for j in range(n) if j not in self.fixed]
        kept = columns + [n + i for i in self.rows]
        program = original
        # With no variable left there would be no ellipsoid, so such a program is solved whole.
        if columns and len(kept) < len(original.lower):
            place = {j: at for at, j in enumerate(columns)}
            rows = list(self.rows.values())
            if self.fixed:
                at = place.__getitem__
                rows = [dict(zip(map(at, row), row.values(), strict=True)) for row in rows]
            program = Program(
                rows=rows,
                lower=[self.lower[k] for k in kept],
                upper=[self.upper[k] for k in kept],
                names=[original.names[k] for k in kept],
                cost={place[j]: value for j, value in original.cost.items() if j in place},
                frame=self._frame(place),
            )
        return Reduction(original, program, list(self.rows), columns, self.fixed, self.removals)

    def _frame(self, place: dict[int, int]) -> Frame:
        frame, cost = self.program.frame, self.program.cost
        shown = frame.columns.items()
        return replace(
            frame,
            columns={j: place[at] for j, at in shown if at in place},
            fixed=frame.fixed | {j: self.fixed[at] for j, at in shown if at not in place},
            offset=frame.offset + sum(cost.get(j, ZERO) * value for j, value in self.fixed.items()),
        )

    @staticmethod
    def _extreme(row: Terms, for_positive: list[Limit], for_negative: list[Limit]) -> Limit:
        total = ZERO
        for j, entry in row.items():
            side = for_positive[j] if entry > ZERO else for_negative[j]
            if side is None:
                return None
            if side:
                total += entry * side
        return total


def _exceeds(left: Limit, right: Limit) -> bool:
    return left is not None and right is not None and left > right


def _forcing_side(least: Limit, most: Limit, lower: Limit, upper: Limit) -> int | None:
    """The side that the row only just reaches, with every variable at a bound."""
    return 1 if same(most, lower) else -1 if same(least, upper) else None
