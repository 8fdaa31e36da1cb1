"""Dixon's method on sparse factors: solve modulo p, digit after digit, then find the fractions.

The work grows with the length of the answer times the size of the factors, where a dense solver
pays for the square of the dimension at every digit.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from operator import mul
from typing import Any

import numpy as np
from gmpy2 import isqrt, mpz

from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.linear.markowitz import Factors, factor
from ellipsolve.solver.linear.substitution import substitute, substitute_transposed

# Below 2^25, so that products of residues are exact in floats and many of them fit in an int64.
PRIMES = (33554393, 33554383, 33554371)
_MOST_DIGITS_IN_A_LINE = 2**14
_LONGEST_ENTRY_BITS = 2500
# A fraction is believed once it is this many bits shorter than the modulus.
_MARGIN_BITS = 32
_OPERATIONS_PER_POLL = 10**7


class Unsuited(Exception):
    """The matrix is singular modulo this prime, or its entries are too long."""


class LiftedSystem:
    def __init__(self, rows: list[dict[int, int]], prime: int, poll: Callable[[], None]) -> None:
        self._rows, self._prime, self._poll = rows, prime, poll
        size = len(rows)
        lengths = np.fromiter(map(len, rows), np.int64, size)
        columns = np.fromiter(chain.from_iterable(rows), np.int64)
        entries = list(map(int, chain.from_iterable(row.values() for row in rows)))
        if max(map(int.bit_length, entries), default=0) > _LONGEST_ENTRY_BITS:
            raise Unsuited
        digits = _digits(entries, prime)
        place, entry = np.nonzero(digits)
        row_of = np.repeat(np.arange(size), lengths)
        # The matrix, as a sum of single digits: row, column, place and digit.
        self._pieces = np.stack((row_of[entry], columns[entry], place, digits[place, entry]))
        if max(np.bincount(line).max() for line in self._pieces[:2]) > _MOST_DIGITS_IN_A_LINE:
            raise Unsuited
        self._places = len(digits)
        # Rows given as columns: these are the factors of the transpose.
        starts = np.concatenate(([0], np.cumsum(lengths)))
        self._factors = factor(size, starts, columns, digits[0].astype(float), 0.5, float(prime))
        if len(self._factors.rows) < size:
            raise Unsuited
        self._weights = np.random.default_rng(0).integers(1, 2**10, size)
        self._expected_digits = 8

    def solve(self, side: Sequence[int], *, transposed: bool) -> tuple[list[mpz], mpz]:
        """The solution's numerators and their common denominator."""
        residual = _digits(list(map(int, side)), self._prime)
        solution = np.empty((0, len(side)), np.int64)
        wanted, room = self._expected_digits, np.empty((2, len(side)))
        while True:
            done = len(solution)
            solution = _extended(solution, wanted)
            residual = _extended(residual, wanted + self._places + 1)
            chunk = 1 + _OPERATIONS_PER_POLL // int(self._factors.starts[-1] + len(side))
            for first in range(done, wanted, chunk):
                self._poll()
                steps = (first, min(first + chunk, wanted))
                _lift(
                    self._factors,
                    self._pieces,
                    self._prime,
                    transposed,
                    residual,
                    solution,
                    steps,
                    room,
                )
            found = self._fractions(solution)
            if found is not None and self._satisfied(side, *found, transposed=transposed):
                self._expected_digits = max(8, done)
                return found
            wanted += max(8, wanted // 3)

    def _fractions(self, digits: Integers) -> tuple[list[mpz], mpz] | None:
        """A random sum of the entries tells cheaply whether there are enough digits, and nearly
        always has their common denominator."""
        modulus = mpz(self._prime) ** len(digits)
        limit = isqrt(modulus) >> (_MARGIN_BITS // 2)
        (probe,) = _assembled((digits @ self._weights)[:, None], self._prime)
        denominator = _denominator(probe % modulus, modulus, limit)
        if denominator > limit:
            return None
        numerators: list[mpz] = []
        half = modulus // 2
        for value in _assembled(digits, self._prime):
            self._poll()
            numerator = (value * denominator + half) % modulus - half
            if abs(numerator) > limit << 8:
                extra = _denominator(numerator % modulus, modulus, limit << 8)
                denominator *= extra
                if denominator > limit:
                    return None
                numerators = [earlier * extra for earlier in numerators]
                numerator = (numerator * extra + half) % modulus - half
            numerators.append(numerator)
        return numerators, denominator

    def _satisfied(
        self, side: Sequence[int], numerators: list[mpz], denominator: mpz, *, transposed: bool
    ) -> bool:
        if transposed:
            totals = [mpz(0)] * len(side)
            for row, numerator in zip(self._rows, numerators, strict=True):
                if numerator:
                    for j, entry in row.items():
                        totals[j] += entry * numerator
        else:
            at = numerators.__getitem__
            totals = [sum(map(mul, row.values(), map(at, row))) for row in self._rows]
        return totals == [denominator * value for value in side]


@kernel
def _lift(
    factors: Factors,
    pieces: Integers,
    prime: int,
    transposed: bool,
    residual: Integers,
    solution: Integers,
    steps: tuple[int, int],
    room: Floats,
) -> None:
    """Row t of `residual` and of `solution` counts in units of prime^t."""
    size, side, digit = residual.shape[1], room[0], room[1]
    targets, sources = pieces[int(transposed)], pieces[int(not transposed)]
    for t in range(steps[0], steps[1]):
        for i in range(size):
            side[i] = residual[t, i] % prime
        if transposed:
            substitute(factors, side, digit, float(prime))
        else:
            substitute_transposed(factors, side, digit, float(prime))
        for i in range(size):
            solution[t, i] = digit[i]
        found = solution[t]
        for at in range(len(targets)):
            # Unsigned indices spare numba's test for negative ones.
            place, target = np.uint64(t + pieces[2, at]), np.uint64(targets[at])
            residual[place, target] -= pieces[3, at] * found[np.uint64(sources[at])]
        for i in range(size):
            residual[t + 1, i] += residual[t, i] // prime


def _digits(numbers: Sequence[int], base: int) -> Integers:
    """Row t holds each number's digit of base^t, between -base/2 and base/2."""
    fits = max(map(int.bit_length, numbers)) < 62
    rest: Any = np.array(numbers, dtype=np.int64 if fits else object)
    rows: list[Integers] = []
    while not rows or rest.any():
        shifted = rest + base // 2
        rows.append((shifted % base).astype(np.int64) - base // 2)
        rest = shifted // base
    return np.array(rows)


def _extended(rows: Integers, count: int) -> Integers:
    return np.concatenate((rows, np.zeros((max(0, count - len(rows)), rows.shape[1]), np.int64)))


def _assembled(digits: Integers, base: int) -> list[mpz]:
    """Each column's Σ digitₜ·baseᵗ, by joining neighbours, so that long products are few."""
    parts: Any = _extended(digits, len(digits) + len(digits) % 2)
    if np.abs(parts).max() > base:
        parts = parts.astype(object)
    parts, unit = (parts[::2] + parts[1::2] * base).astype(object), mpz(base) ** 2
    while len(parts) > 1:
        joined = parts[::2].copy()
        joined[: len(parts) // 2] += parts[1::2] * np.array(unit, dtype=object)
        parts, unit = joined, unit * unit
    return list(map(mpz, parts[0]))


def _denominator(residue: mpz, modulus: mpz, limit: mpz) -> mpz:
    """The least d > 0 that Euclid's algorithm meets with |d·residue| ≤ limit, modulo `modulus`."""
    high, low, before, current = modulus, residue, mpz(0), mpz(1)
    while low > limit:
        quotient, rest = divmod(high, low)
        high, low, before, current = low, rest, current, before - quotient * current
    return abs(current)
