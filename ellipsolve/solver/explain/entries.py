"""Chosen entries of the tableau, exactly: from their residues modulo more and more primes."""

from collections.abc import Callable, Iterator

import numpy as np
from gmpy2 import invert, isqrt, lcm, mpq, mpz, prev_prime

from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.arrays.wholes import objects_of
from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.explain.lines import Tableau, load_line, tableau_of
from ellipsolve.solver.linear.lines import Lines
from ellipsolve.solver.linear.reconstruction import reconstructed
from ellipsolve.solver.linear.residues import PRIMES, residues_of
from ellipsolve.solver.linear.triangles import drain

# A fraction is believed once it is this many bits shorter than the modulus.
_MARGIN_BITS = 48
# How much a denominator may have beyond the known ones, and still be found at once.
_EXTRA_BITS = 40
_ENTRIES_BETWEEN_POLLS, _VALUES_BETWEEN_POLLS = 2000, 8


def residue_tableaus(
    matrix: Matrix, basic: Integers, poll: Callable[[], None]
) -> Iterator[Tableau]:
    prime = PRIMES[0]
    while True:
        poll()
        if (matrix.entries.denominators % prime).all():
            rows = Lines(matrix.starts, matrix.columns, residues_of(matrix.entries, prime))
            if tableau := tableau_of(rows, matrix.width, basic, float(prime)):
                yield tableau
        prime = int(prev_prime(prime))


def exact_entries(
    tableaus: Iterator[Tableau], pairs: Integers, poll: Callable[[], None]
) -> list[mpq]:
    """Each column of `pairs` is a basic and a nonbasic quantity, in either order."""
    # An entry lies on the lines of both. Take the one that gives more of the others too.
    uses = np.bincount(pairs.ravel())
    pairs = np.where(uses[pairs[0]] >= uses[pairs[1]], pairs, pairs[::-1])
    # Entries with one residue are one number.
    tableau = next(tableaus)
    residues, firsts, codes = np.unique(_residues(tableau, pairs, poll), True, True)
    values, modulus = residues.astype(np.int64).astype(object), mpz(int(tableau.modulus))
    exact, waiting, fractions = np.empty(len(values), object), np.arange(len(values)), _Fractions()
    while len(waiting):
        for _ in range(1 + modulus.bit_length() // 400):
            tableau = next(tableaus)
            prime, new = int(tableau.modulus), _residues(tableau, pairs[:, firsts[waiting]], poll)
            digits = (new.astype(np.int64) - values % prime) * invert(modulus, prime) % prime
            values, modulus = values + digits * objects_of([modulus]), modulus * prime
        found = objects_of(fractions.of(values.tolist(), modulus, poll))
        known = np.array([fraction is not None for fraction in found])
        exact[waiting[known]] = found[known]
        waiting, values = waiting[~known], values[~known]
    return list(exact[codes].tolist())


class _Fractions:
    """Entries share most of their denominators, and with those known need half of the primes."""

    def __init__(self) -> None:
        self._known = mpz(1)

    def of(self, values: list[mpz], modulus: mpz, poll: Callable[[], None]) -> list[mpq | None]:
        balanced, lopsided = isqrt(modulus >> _MARGIN_BITS), modulus >> (_MARGIN_BITS + _EXTRA_BITS)
        # Searches that fail are dear, so each kind goes on only while enough of them succeed.
        tries_left = 16 if self._known < lopsided else 0
        failures_left = 4 if modulus.bit_length() > 200 else len(values)
        fractions: list[mpq | None] = []
        for count, value in enumerate(values):
            if not count % _VALUES_BETWEEN_POLLS:
                poll()
            found = None
            if tries_left:
                found = _with_short_denominator(value * self._known % modulus, modulus)
                tries_left += -1 if found is None else 3
            if found is not None:
                found /= self._known
            elif failures_left:
                found = _fraction(value, modulus, balanced)
                failures_left += -1 if found is None else 1
                if found is not None:
                    self._known = lcm(self._known, found.denominator)
                    tries_left = max(tries_left, 2) if self._known < lopsided else 0
            fractions.append(found)
        return fractions


def _with_short_denominator(residue: mpz, modulus: mpz) -> mpq | None:
    """Such a denominator shows in the leading bits of residue/modulus: Euclid needs no others."""
    unit = 1 << (_MARGIN_BITS + 3 * _EXTRA_BITS)
    larger, smaller, before, bottom = unit, int(residue * unit // modulus), 0, 1
    while smaller >> (2 * _EXTRA_BITS):
        quotient, rest = divmod(larger, smaller)
        larger, smaller, before, bottom = smaller, rest, bottom, before + quotient * bottom
        if bottom >> _EXTRA_BITS:
            return None
    top = residue * bottom % modulus
    return mpq(top - modulus if 2 * top > modulus else top, bottom)


def _fraction(residue: mpz, modulus: mpz, limit: mpz) -> mpq | None:
    top, bottom = reconstructed(residue, modulus, limit)
    if bottom > limit:
        return None
    return mpq(top if (residue * bottom - top) % modulus == 0 else -top, bottom)


def _residues(tableau: Tableau, pairs: Integers, poll: Callable[[], None]) -> Floats:
    lines, others = np.ascontiguousarray(pairs)
    order, residues = np.argsort(lines), np.empty(len(lines))
    for first in range(0, len(order), _ENTRIES_BETWEEN_POLLS):
        poll()
        _read(tableau, lines, others, order[first : first + _ENTRIES_BETWEEN_POLLS], residues)
    return residues


@kernel
def _read(t: Tableau, lines: Integers, others: Integers, order: Integers, out: Floats) -> None:
    for at in range(len(order)):
        if not at or lines[order[at]] != lines[order[at - 1]]:
            drain(t.line, t.indices, t.values, 0)
            load_line(t, lines[order[at]])
        out[order[at]] = t.line.values[others[order[at]]]
    drain(t.line, t.indices, t.values, 0)
