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
_ENTRIES_BETWEEN_POLLS = 2000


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
        # A long search that fails is dear, so only a few may.
        failures_left = 4 if modulus.bit_length() > 200 else len(values)
        fractions: list[mpq | None] = []
        for value in values:
            poll()
            found = None
            if self._known < lopsided:
                found = _fraction(value * self._known, modulus, lopsided, 1 << _EXTRA_BITS)
            if found is not None:
                found /= self._known
            elif failures_left:
                found = _fraction(value, modulus, balanced, balanced)
                failures_left += -1 if found is None else 1
                self._known = self._known if found is None else lcm(self._known, found.denominator)
            fractions.append(found)
        return fractions


def _fraction(residue: mpz, modulus: mpz, top_limit: mpz, bottom_limit: mpz) -> mpq | None:
    top, bottom = reconstructed(residue, modulus, top_limit)
    if bottom > bottom_limit:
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
