"""Exact solves with a square sparse matrix: substitute where it is triangular, lift the core."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from operator import attrgetter
from typing import Any, NamedTuple, Protocol

from flint import fmpz_mat
from gmpy2 import lcm, mpq, mpz

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.linear.lifting import PRIMES, LiftedSystem, Unsuited

# Up to this size FLINT's dense solve is the faster one.
_LARGEST_DENSE_CORE = 24
_numerator, _denominator = attrgetter("numerator"), attrgetter("denominator")


class Singular(Exception):
    """The matrix has no inverse."""


class Solution(NamedTuple):
    """The vector values/scale. Sharing the long denominator spares a gcd at every later sum."""

    values: list[mpq]
    scale: mpz


class _Core(Protocol):
    def solve(self, side: Sequence[int], *, transposed: bool) -> tuple[list[mpz], mpz]: ...


def denominator_of(values: Iterable[mpq]) -> mpz:
    return lcm(*set(map(_denominator, values)))


class SquareSystem:
    def __init__(self, rows: list[Terms], poll: Callable[[], None]) -> None:
        self._rows, self._poll = rows, poll
        self._columns: list[Terms] = [{} for _ in rows]
        for i, row in enumerate(rows):
            for j, value in row.items():
                self._columns[j][i] = value
        open_rows, open_columns = set(range(len(rows))), set(range(len(rows)))
        # Pivots (row, column) that come before the core in Mx = b, and (column, row) after it.
        self._early = _peel(rows, self._columns, open_rows, open_columns)
        self._late = _peel(self._columns, rows, open_columns, open_rows)
        self._core_rows, self._core_columns = sorted(open_rows), sorted(open_columns)
        place = {j: at for at, j in enumerate(self._core_columns)}
        self._row_scales: list[mpz] = []
        whole: list[dict[int, int]] = []
        for i in self._core_rows:
            row = rows[i]
            if len(place) < len(rows):
                row = {place[j]: value for j, value in row.items() if j in place}
            self._row_scales.append(scale := denominator_of(row.values()))
            entries = row.values() if scale == 1 else (value * scale for value in row.values())
            whole.append(dict(zip(row, map(_numerator, entries), strict=True)))
        self._core = _core_solver(whole, poll)

    def solve(self, side: Sequence[mpq]) -> Solution:
        """Mx = side."""
        return self._solve(side, transposed=False)

    def solve_transposed(self, side: Sequence[mpq]) -> Solution:
        """Mᵀy = side."""
        return self._solve(side, transposed=True)

    def _solve(self, side: Sequence[mpq], *, transposed: bool) -> Solution:
        lines, crossing = (self._columns, self._rows) if transposed else (self._rows, self._columns)
        before, after = (self._late, self._early) if transposed else (self._early, self._late)
        equations = self._core_columns if transposed else self._core_rows
        unknowns = self._core_rows if transposed else self._core_columns
        rest, x = list(side), [ZERO] * len(side)

        def settle(unknown: int, value: mpq) -> None:
            x[unknown] = value
            for equation, entry in crossing[unknown].items():
                if equation not in spent:
                    rest[equation] -= entry * value

        spent: set[int] = set()
        for equation, unknown in before:
            if rest[equation]:
                settle(unknown, rest[equation] / lines[equation][unknown])
        scale = mpz(1)
        if any(rest[equation] for equation in equations):
            values, scale = self._solve_core([rest[i] for i in equations], transposed=transposed)
            rest, x = [value * scale for value in rest], [value * scale for value in x]
            spent.update(equations)
            for unknown, value in zip(unknowns, values, strict=True):
                if value and after:
                    settle(unknown, mpq(value))
                elif value:
                    x[unknown] = mpq(value)
            self._poll()
        for unknown, equation in reversed(after):
            if rest[equation]:
                settle(unknown, rest[equation] / lines[equation][unknown])
        return Solution(x, scale)

    def _solve_core(self, side: list[mpq], *, transposed: bool) -> tuple[list[mpz], mpz]:
        """The core's rows were scaled to whole numbers, which falls on the side or the answer."""
        if not transposed:
            side = [value * scale for value, scale in zip(side, self._row_scales, strict=True)]
        unit = denominator_of(side)
        whole = [(value * unit).numerator for value in side]
        values, denominator = self._core.solve(whole, transposed=transposed)
        if transposed:
            values = [value * scale for value, scale in zip(values, self._row_scales, strict=True)]
        return values, denominator * unit


def _peel(
    lines: list[Terms], crossing: list[Terms], open_lines: set[int], open_crossing: set[int]
) -> list[tuple[int, int]]:
    """Close each line that has one open entry, and the line that crosses it there."""
    counts = {i: len(open_crossing.intersection(lines[i])) for i in open_lines}
    queue = [i for i, count in counts.items() if count <= 1]
    pivots = []
    for i in queue:
        if counts[i] == 0:
            raise Singular
        (j,) = open_crossing.intersection(lines[i])
        pivots.append((i, j))
        open_lines.remove(i)
        open_crossing.remove(j)
        for other in crossing[j]:
            if other in open_lines:
                counts[other] -= 1
                if counts[other] == 1:
                    queue.append(other)
    return pivots


def _core_solver(rows: list[dict[int, int]], poll: Callable[[], None]) -> _Core:
    if len(rows) > _LARGEST_DENSE_CORE:
        for prime in PRIMES:
            with suppress(Unsuited):
                return LiftedSystem(rows, prime, poll)
    return _DenseSystem(rows)


class _DenseSystem:
    def __init__(self, rows: list[dict[int, int]]) -> None:
        self._matrix = fmpz_mat(len(rows), len(rows))
        for i, row in enumerate(rows):
            for j, value in row.items():
                self._matrix[i, j] = int(value)
        if self._matrix.rank() < len(rows):
            raise Singular

    def solve(self, side: Sequence[int], *, transposed: bool) -> tuple[list[mpz], mpz]:
        matrix = self._matrix.transpose() if transposed else self._matrix
        solution: Any = matrix.solve(fmpz_mat(len(side), 1, [int(value) for value in side]))
        numerators, denominator = solution.numer_denom()
        return [mpz(int(value)) for value in numerators.entries()], mpz(int(denominator))
