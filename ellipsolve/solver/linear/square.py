"""Exact solves with a square sparse matrix: substitute where it is triangular, lift the core."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple, Self

import numpy as np
from gmpy2 import lcm, mpq, mpz

from ellipsolve.model import Terms
from ellipsolve.solver.arrays.matrix import Matrix, places_of, starts_of
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.arrays.wholes import product, wholes_of
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.linear.core import Singular, core_solver
from ellipsolve.solver.linear.lifting import LiftedSystem, WholeRows
from ellipsolve.solver.linear.peeling import peel

__all__ = ["Singular", "Solution", "SquareSystem", "denominator_of"]

_SAMPLE = 9


class Solution(NamedTuple):
    """The vector values/scale."""

    values: list[mpq]
    scale: mpz


def denominator_of(values: Iterable[mpq]) -> mpz:
    return lcm(*set(map(attrgetter("denominator"), values)))


class _Substitution(NamedTuple):
    """One direction of solving, as lists: Python is slow to index arrays."""

    # Each step is an equation, the unknown that it settles, and their entry.
    before: list[tuple[int, int, Any]]
    after: list[tuple[int, int, Any]]
    core_equations: list[int]
    core_unknowns: list[int]
    # By unknown: its entries in the equations that come later.
    starts: list[int]
    equations: list[int]
    entries: list[Any]

    def settle(self, steps: list[tuple[int, int, Any]], rest: list[Any], x: list[Any]) -> None:
        """Values stay integers where they can, since sums of those are the cheaper."""
        starts, equations, entries = self.starts, self.equations, self.entries
        for equation, unknown, pivot in steps:
            if value := rest[equation]:
                if pivot == -1:
                    value = -value
                elif pivot != 1:
                    value = mpq(value, pivot)
                    value = value.numerator if value.is_integer() else value
                x[unknown] = value
                for at in range(starts[unknown], starts[unknown + 1]):
                    rest[equations[at]] -= entries[at] * value

    def spread(self, values: list[Any], rest: list[Any], x: list[Any]) -> None:
        """Take the core's solution."""
        starts, equations, entries = self.starts, self.equations, self.entries
        for unknown, value in zip(self.core_unknowns, values, strict=True):
            if value:
                x[unknown] = value
                for at in range(starts[unknown], starts[unknown + 1]):
                    rest[equations[at]] -= entries[at] * value


class SquareSystem:
    """It works on Z, the matrix with each row scaled to whole numbers. Raises `Singular`."""

    def __init__(self, rows: list[Terms] | Matrix, poll: Callable[[], None]) -> None:
        self._matrix = matrix = rows if isinstance(rows, Matrix) else Matrix.of(rows, len(rows))
        if (peeled := peel(matrix)) is None:
            raise Singular
        self._peeled, self._poll = peeled, poll
        in_rows = places_of(peeled.core_rows, matrix.height)[matrix.rows]
        in_columns = places_of(peeled.core_columns, matrix.height)[matrix.columns]
        inside = (in_rows >= 0) & (in_columns >= 0)
        size, wholes = len(peeled.core_rows), matrix.wholes[inside]
        self._core = core_solver(WholeRows(size, in_rows[inside], in_columns[inside], wholes), poll)
        self._outside = ~inside
        self._outside[peeled.early] = self._outside[peeled.late] = False

    def polling(self, poll: Callable[[], None]) -> Self:
        other = copy(self)
        other._poll, other._core = poll, copy(self._core)
        if isinstance(other._core, LiftedSystem):
            other._core.poll = poll
        return other

    def solve(self, side: Sequence[mpq]) -> Solution:
        """Mx = side."""
        values, scale = self.solution(Rationals.of(side))
        return Solution(values.tolist(), scale)

    def solve_transposed(self, side: Sequence[mpq]) -> Solution:
        """Mᵀy = side."""
        values, scale = self.solution(Rationals.of(side), transposed=True)
        return Solution(values.tolist(), scale)

    def solution(self, side: Rationals, *, transposed: bool = False) -> Shared:
        """The rows' scales fall on the side of Zx = b, and on the answer of Zᵀy = c."""
        scales = self._matrix.scales
        if transposed:
            values, scale = self._solve(self._by_rows, side, transposed=True)
            return Shared(Rationals(product(values.numerators, scales), values.denominators), scale)
        side = Rationals(product(side.numerators, scales), side.denominators)
        return self._solve(self._by_columns, side, transposed=False)

    def _solve(self, plan: _Substitution, side: Rationals, *, transposed: bool) -> Shared:
        wholes, scale = side.over_one_denominator()
        rest: list[Any] = wholes.tolist()
        x: list[Any] = [0] * len(side)
        plan.settle(plan.before, rest, x)
        core_side = [rest[equation] for equation in plan.core_equations]
        if any(core_side):
            values, denominator = self._solve_core(core_side, transposed=transposed)
            if denominator != 1:
                scale *= denominator
                for equation, _, _ in plan.after:
                    rest[equation] *= denominator
                for _, unknown, _ in plan.before:
                    x[unknown] *= denominator
            plan.spread(values, rest, x)
            self._poll()
        plan.settle(plan.after, rest, x)
        return Shared(Rationals.of_each(x), mpz(scale))

    def _solve_core(self, side: list[Any], *, transposed: bool) -> tuple[list[Any], mpz]:
        unit = denominator_of(side)
        wholes = wholes_of([value.numerator * (unit // value.denominator) for value in side])
        numerators, denominator = self._core.solve(wholes, transposed=transposed)
        values, denominator = numerators.tolist(), denominator * unit
        # A core of many small blocks has a long denominator, of which each entry needs little.
        if denominator.bit_length() > 500:
            live = np.flatnonzero(numerators)
            sample = [mpq(values[at], denominator) for at in live[:: 1 + len(live) // _SAMPLE]]
            longest = max(value.denominator.bit_length() for value in sample)
            if 10 * longest < denominator.bit_length():
                return [mpq(value, denominator) for value in values], mpz(1)
        return values, denominator

    @cached_property
    def _by_columns(self) -> _Substitution:
        matrix, peeled = self._matrix, self._peeled
        return self._plan(
            (matrix.rows, matrix.columns),
            (peeled.early, peeled.late),
            (peeled.core_rows, peeled.core_columns),
            (peeled.column_starts, peeled.by_column),
        )

    @cached_property
    def _by_rows(self) -> _Substitution:
        matrix, peeled = self._matrix, self._peeled
        return self._plan(
            (matrix.columns, matrix.rows),
            (peeled.late, peeled.early),
            (peeled.core_columns, peeled.core_rows),
            (matrix.starts, np.arange(len(matrix.columns))),
        )

    def _plan(self, *pairs: tuple[Integers, Integers]) -> _Substitution:
        """The pairs are: each entry's equation and unknown; the pivots before and after the core;
        the core's equations and unknowns; and the unknowns' lines, as starts and entries."""
        (equations, unknowns), (before, after), core, (starts, order) = pairs
        wholes, kept = self._matrix.wholes, self._outside[order]

        def steps(pivots: Integers) -> list[tuple[int, int, Any]]:
            parts = (part[pivots].tolist() for part in (equations, unknowns, wholes))
            return list(zip(*parts, strict=True))

        return _Substitution(
            steps(before),
            steps(after[::-1]),
            core[0].tolist(),
            core[1].tolist(),
            starts_of(kept)[starts].tolist(),
            equations[order[kept]].tolist(),
            wholes[order[kept]].tolist(),
        )
