"""Dixon's method on sparse factors: solve modulo p, digit after digit, then find the fractions.

The work grows with the length of the answer times the size of the factors, where a dense solver
pays for the square of the dimension at every digit.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from gmpy2 import isqrt, mpz

from ellipsolve.solver.arrays.matrix import places_of, starts_of, sums
from ellipsolve.solver.arrays.wholes import Wholes, objects_of, product, wholes_of
from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.digits import assembled, digits_of
from ellipsolve.solver.linear.lines import Lines, transposed
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.reconstruction import reconstructed
from ellipsolve.solver.linear.residues import times, wrapped
from ellipsolve.solver.linear.triangles import (
    L_COLUMNS,
    L_ROWS,
    U_COLUMNS,
    U_ROWS,
    Triangles,
    triangles_of,
)

# A fraction is believed once it is this many bits shorter than the modulus.
_MARGIN_BITS = 32
# How much longer than the probe's a numerator may be.
_SLACK_BITS = 24
_OPERATIONS_PER_POLL = 10**7
# A float sum of this many products of digits is off by less than 2^62.
_TERMS_IN_A_SUM = 256


class Unsuited(Exception):
    """The matrix is singular modulo this prime."""


class WholeRows(NamedTuple):
    """A square matrix of whole numbers: each entry with its row and column, in the rows' order."""

    size: int
    rows: Integers
    columns: Integers
    entries: Wholes


class _Lifting(NamedTuple):
    # Line t·size + i holds digit t of the entries of equation i.
    equations: Lines
    side: Floats
    # Row t counts in units of prime^t, from the digit that is next.
    residual: Integers
    prime: float
    transposed: bool


class LiftedSystem:
    def __init__(self, matrix: WholeRows, prime: int, poll: Callable[[], None]) -> None:
        self._prime, self.poll, size = prime, poll, matrix.size
        self._digits = digits_of(matrix.entries, prime)
        starts = starts_of(np.bincount(matrix.rows, minlength=size))
        by_column = transposed(Lines(starts, matrix.columns, self._digits[0]), size)
        factors = factor(size, *by_column, 0.5, float(prime), poll)
        if len(factors.rows) < size:
            raise Unsuited
        self._factors = triangles_of(factors, float(prime))
        self._order = factors.rows, factors.columns
        # From here on, rows and columns are numbered by their steps.
        self._rows = self._factors.step_of_row[matrix.rows]
        self._columns = places_of(factors.columns, size)[matrix.columns]
        self._entries = matrix.entries
        self._weights = np.random.default_rng(0).integers(1, 2**16, size)
        self._denominator, self._misled = mpz(1), False

    def solve(self, side: Wholes, *, transposed: bool) -> tuple[Wholes, mpz]:
        """The solution's numerators and their common denominator."""
        side, size = side[self._order[transposed]], len(side)
        lifting = _Lifting(
            self._by_column if transposed else self._by_row,
            digits_of(side, self._prime),
            np.zeros((len(self._digits), size), np.int64),
            float(self._prime),
            transposed,
        )
        chunk = 1 + _OPERATIONS_PER_POLL // (len(self._factors.lines.values) + len(self._rows))
        blocks: list[Floats] = []
        done, probe = 0, mpz(0)
        while True:
            wanted = done + max(3, min(done, 16), done // 6)
            while done < wanted:
                self.poll()
                blocks.append(block := np.empty((min(chunk, wanted - done), size)))
                _lift(self._factors, lifting, done, block)
                probe += self._weighted_sum(block) * mpz(self._prime) ** done
                done += len(block)
            found = self._fractions(blocks, done, probe)
            if found is not None and self._satisfied(side, *found, transposed=transposed):
                numerators = np.empty_like(found[0])
                numerators[self._order[not transposed]], self._denominator = found
                return numerators, found[1]

    @cached_property
    def _by_row(self) -> Lines:
        return self._equations(self._rows, self._columns)

    @cached_property
    def _by_column(self) -> Lines:
        return self._equations(self._columns, self._rows)

    def _equations(self, equations: Integers, unknowns: Integers) -> Lines:
        size, (places, entries) = len(self._weights), np.nonzero(self._digits)
        lines = places * size + equations[entries]
        order = np.argsort(lines)
        starts = starts_of(np.bincount(lines, minlength=len(self._digits) * size))
        return Lines(starts, unknowns[entries[order]], self._digits[places, entries][order])

    def _weighted_sum(self, block: Floats) -> mpz:
        high, low = (part @ self._weights for part in np.divmod(block.astype(np.int64), 2**25))
        total = mpz(0)
        for upper, lower in zip(high[::-1].tolist(), low[::-1].tolist(), strict=True):
            total = total * self._prime + ((upper << 25) + lower)
        return total

    def _fractions(self, blocks: list[Floats], count: int, probe: mpz) -> tuple[Wholes, mpz] | None:
        """The probe, a random sum of the entries, tells cheaply whether there are enough digits,
        and has nearly all of their common denominator."""
        modulus = mpz(self._prime) ** count
        limit = isqrt(modulus) >> (_MARGIN_BITS // 2)
        numerator, denominator = reconstructed(probe, modulus, limit)
        # Solutions share the determinant. Knowing most of it saves half of the digits.
        if denominator > limit and 1 < self._denominator < modulus:
            limit = isqrt(modulus // self._denominator) >> (_MARGIN_BITS // 2)
            numerator, denominator = reconstructed(
                probe * self._denominator, modulus, limit * self._denominator
            )
            if denominator > limit:
                return None
            denominator *= self._denominator
        elif denominator > limit:
            return None
        return self._numerators(blocks, count, denominator, numerator.bit_length() + _SLACK_BITS)

    def _numerators(
        self, blocks: list[Floats], count: int, denominator: mpz, bits: int
    ) -> tuple[Wholes, mpz] | None:
        """With the denominator known, the low digits suffice. An entry that comes out longer than
        `bits` has a factor in its denominator that the probe lost."""
        # Once the probe has lost a long factor, all digits are used.
        needed = min(count, bits // 49 + 3 + self._misled * count)
        modulus = mpz(self._prime) ** needed
        digits = np.concatenate(blocks)[:needed]
        live = np.flatnonzero(digits.any(axis=0))
        half, limit = modulus // 2, mpz(1) << bits
        values: list[mpz] = []
        for first in range(0, len(live), 256):
            self.poll()
            for value in assembled(digits.take(live[first : first + 256], axis=1), self._prime):
                value = (value * denominator + half) % modulus - half
                if abs(value) > limit:
                    room = isqrt(modulus // limit) >> (_MARGIN_BITS // 4)
                    _, extra = reconstructed(value, modulus, limit * max(room, 1))
                    if extra > room:
                        self._misled = True
                        return None
                    denominator *= extra
                    values = [earlier * extra for earlier in values] if extra > 1 else values
                    value = (value * extra + half) % modulus - half
                    limit = max(limit * extra, abs(value))
                values.append(value)
        found = wholes_of(values) if limit.bit_length() < 100 else objects_of(values)
        numerators = np.zeros(len(self._weights), found.dtype)
        numerators[live] = found
        return numerators, denominator

    def _satisfied(
        self, side: Wholes, numerators: Wholes, denominator: mpz, *, transposed: bool
    ) -> bool:
        lines = (self._rows, self._columns) if transposed else (self._columns, self._rows)
        totals = sums(self._entries, numerators, *lines, len(side))
        return bool((totals == product(side, wholes_of([denominator]))).all())


@kernel_part
def _less_line(start: int, lines: Lines, line: int, x: Floats, prime: float) -> tuple[int, int]:
    """start − line·x, as a multiple of the prime and a remainder.

    Each sum is made twice: in floats for the multiple, and modulo 2^64 for the remainder.
    """
    multiple, rest, first, end = 0, start, lines.starts[line], lines.starts[line + 1]
    while first < end or abs(rest) > 0.51 * prime:
        rough, exact = float(rest), np.uint64(rest)
        last = min(end, first + _TERMS_IN_A_SUM)
        # Unsigned indices spare numba's test for negative ones.
        for at in range(np.uint64(first), np.uint64(last)):
            left, right = lines.values[at], x[np.uint64(lines.indices[at])]
            rough -= left * right
            exact -= wrapped(left) * wrapped(right)
        quotient = np.rint(rough * (1 / prime))
        multiple += int(quotient)
        rest, first = int(np.int64(exact - wrapped(quotient) * wrapped(prime))), last
    return multiple, rest


@kernel
def _lift(factors: Triangles, lifting: _Lifting, done: int, digits: Floats) -> None:
    """The next digits of the solution, one row of `digits` for each."""
    equations, side, residual, prime, transposed = lifting
    size, lines = len(factors.reciprocals), factors.lines
    forward = size * (U_COLUMNS if transposed else L_ROWS)
    backward = size * (L_COLUMNS if transposed else U_ROWS)
    for step in range(len(digits)):
        x = digits[step]
        for i in range(size):
            if done + step < len(side):
                residual[0, i] += int(side[done + step, i])
            x[i] = _less_line(residual[0, i], lines, forward + i, x, prime)[1]
        for i in range(size - 1, -1, -1):
            scaled = int(times(x[i], factors.reciprocals[i], prime))
            x[i] = _less_line(scaled, lines, backward + i, x, prime)[1]
        for i in range(size):
            carry = 0
            for place in range(len(residual)):
                start = residual[place, i] + carry
                carry, rest = _less_line(start, equations, place * size + i, x, prime)
                if place:
                    residual[place - 1, i] = rest
            residual[-1, i] = carry
