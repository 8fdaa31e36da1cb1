"""Picks the solver for what is left of a square system once its triangular parts are gone."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from gmpy2 import mpz

from ellipsolve.solver.arrays.wholes import Wholes, is_short, wholes_of
from ellipsolve.solver.linear.lifting import LiftedSystem, Unsuited, WholeRows
from ellipsolve.solver.linear.residues import PRIMES

# Up to this size FLINT's dense solve is the faster one.
_LARGEST_FOR_SPEED = 24
# Up to this size it also takes what lifting is bad at: long entries, and unlucky primes.
_LARGEST_AS_A_RESORT = 150
_LONG_ENTRY_BITS = 2500


class Singular(Exception):
    """The matrix has no inverse."""


class DenseSystem:
    def __init__(self, matrix: WholeRows) -> None:
        # Importing FLINT takes longer than a small solve.
        from flint import fmpz_mat

        self._matrix = fmpz_mat(matrix.size, matrix.size)
        for i, j, value in zip(*(part.tolist() for part in matrix[1:]), strict=True):
            self._matrix[i, j] = int(value)
        if self._matrix.rank() < matrix.size:
            raise Singular

    def solve(self, side: Wholes, *, transposed: bool) -> tuple[Wholes, mpz]:
        matrix = self._matrix.transpose() if transposed else self._matrix
        solution: Any = matrix.solve(type(matrix)(len(side), 1, list(map(int, side.tolist()))))
        numerators, denominator = solution.numer_denom()
        return wholes_of([mpz(int(value)) for value in numerators.entries()]), mpz(int(denominator))


def core_solver(matrix: WholeRows, poll: Callable[[], None]) -> DenseSystem | LiftedSystem:
    is_small = matrix.size <= _LARGEST_AS_A_RESORT
    if matrix.size > _LARGEST_FOR_SPEED and not (is_small and _has_long_entries(matrix)):
        for prime in PRIMES:
            with suppress(Unsuited):
                return LiftedSystem(matrix, prime, poll)
    if not is_small:
        raise Singular
    return DenseSystem(matrix)


def _has_long_entries(matrix: WholeRows) -> bool:
    entries = matrix.entries
    return not is_short(entries) and max(e.bit_length() for e in entries) > _LONG_ENTRY_BITS
