"""Carries an outcome of the reduced program back to the original's rows and variables."""

from dataclasses import dataclass
from typing import NamedTuple

from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.program import Empty, Optimum, Outcome, Program, Unbounded, add_multiple


class Removal(NamedTuple):
    """A row that went, but whose side still holds variables back: it became a variable's bound,
    or forced its variables to theirs. A price that leans on the row belongs to its dual.

    `sign` is 1 for the row's lower side and -1 for its upper one.
    """

    row: int
    sign: int
    variables: list[int]


@dataclass(frozen=True)
class Reduction:
    original: Program
    program: Program
    kept_rows: list[int]
    kept_columns: list[int]
    fixed: Terms
    removals: list[Removal]

    def restore(self, outcome: Outcome) -> Outcome:
        if self.program is self.original:
            return outcome
        if isinstance(outcome, Empty):
            return Empty(self._duals(outcome.duals, {}))
        x = self._spread(outcome.x, self.fixed)
        if isinstance(outcome, Unbounded):
            return Unbounded(x, self._spread(outcome.ray, {}))
        return Optimum(x, self._duals(outcome.duals, self.original.cost))

    def _spread(self, kept: list[mpq], others: Terms) -> list[mpq]:
        values = others | dict(zip(self.kept_columns, kept, strict=True))
        return [values.get(j, ZERO) for j in range(self.original.width)]

    def _duals(self, reduced_duals: Terms, cost: Terms) -> Terms:
        rows = self.original.rows
        duals = {self.kept_rows[i]: dual for i, dual in reduced_duals.items()}
        watched = {j for removal in self.removals for j in removal.variables}
        scale = denominator_of(duals.values())
        prices = {j: cost.get(j, ZERO) * scale for j in watched}
        for i, dual in duals.items():
            if shared := watched.intersection(rows[i]):
                add_multiple(prices, -dual * scale, {j: rows[i][j] for j in shared})
        for i, sign, variables in reversed(self.removals):
            # The least dual that leaves none of these prices leaning on this side of the row.
            dual = sign * max(sign * prices[j] / rows[i][j] for j in variables)
            if sign * dual > 0:
                duals[i] = duals.get(i, ZERO) + dual / scale
                add_multiple(prices, -dual, rows[i])
        return {i: dual for i, dual in duals.items() if dual}
