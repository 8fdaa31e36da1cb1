"""Proves a matrix definite by a Cholesky factorisation in whole numbers.

Powers of two scale Q to a matrix M whose diagonal is below 4ᵏ. M − δI is factored as LLᵀ, rounding
down at every step. Off the diagonal, an entry of M − LLᵀ is then a division's remainder, so it is
at most 2ᵏ; on the diagonal it is at least δ = n·2ᵏ. So M is LLᵀ plus a diagonally dominant matrix.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction

from gmpy2 import f_mod_2exp, isqrt, mpq, mpz, pack, unpack

from ellipsolve.convexity.ordering import Symmetric
from ellipsolve.model import Terms

# Some rows, and columns of L that have no entry outside them.
Panel = tuple[list[int], list[list[mpz]]]

# The work grows with k, and this is enough for most matrices.
QUICK_BITS = 48
_TRIM_EVERY = 16
# Otherwise k is this much more than the length of Q's entries, to resolve their last digits.
_SPARE_BITS = 80
_MOST_BITS = 2048


def resolving_bits(matrix: Symmetric) -> int:
    longest = max(row[i].numerator.bit_length() for i, row in matrix.items())
    return int(min(_SPARE_BITS + longest, _MOST_BITS))


class Cholesky:
    """Q's diagonal has to be positive."""

    def __init__(
        self, matrix: Symmetric, order: list[int], dense_from: int, k: int, poll: Callable[[], None]
    ) -> None:
        self._order, self._dense_from, self._poll = order, dense_from, poll
        self._places = {i: place for place, i in enumerate(order)}
        self._bits = k
        self.exponents = {i: k - (_log2_above(matrix[i][i]) + 1) // 2 for i in order}
        # The lower triangle of M − δI, by columns, less the columns of L taken from it so far.
        self._rest: dict[int, dict[int, mpz]] = {}
        for j in order:
            poll()
            self._rest[j] = {
                i: _floor(value, self.exponents[i] + self.exponents[j])
                for i, value in matrix[j].items()
                if self._places[i] >= self._places[j]
            }
        self._diagonal = {j: self._rest[j].pop(j) - (len(order) << k) for j in order}
        self._columns: list[tuple[int, mpz, dict[int, mpz]]] = []

    def failures(self) -> Iterator[int]:
        """Factor, and leave out each row whose pivot does not stay positive, which is yielded.

        Q without those rows and their columns is definite.
        """
        diagonal, rest = self._diagonal, self._rest
        dense = _PackedColumns(self._order[self._dense_from :], 2 * self._bits + 2)
        for place, j in enumerate(self._order):
            self._poll()
            if j not in diagonal:
                continue
            root, entries = isqrt(diagonal.pop(j)), rest.pop(j)
            if place >= self._dense_from:
                entries = {i: entries.get(i, 0) - taken for i, taken in dense.products(j)}
            column = {i: entry // root for i, entry in entries.items() if entry and i in diagonal}
            self._columns.append((j, root, column))
            for i, entry in list(column.items()):
                diagonal[i] -= entry * entry
                if diagonal[i] <= 0:
                    yield i
                    del diagonal[i], column[i]
            if place >= self._dense_from:
                dense.add(column)
            else:
                self._take(column)

    def flat_directions(self, i: int) -> Iterator[Terms]:
        """Ever finer roundings of the direction along which row i has just failed."""
        steps = {i: mpz(1) << self._bits}
        for j, root, column in reversed(self._columns):
            if pull := sum(column[k] * steps[k] for k in column.keys() & steps.keys()):
                steps[j] = -pull // root
        exact = {j: step * mpq(2) ** self.exponents[j] for j, step in steps.items()}
        largest = max(map(abs, exact.values()))
        for bits in (6 << doubling for doubling in range((self._bits // 3).bit_length())):
            yield {j: v for j, step in exact.items() if (v := _simplest(step / largest, bits))}

    def panels(self) -> list[Panel]:
        """L, with its dense part in one panel, and each run of nested columns in another."""
        panels: list[Panel] = []
        members: set[int] = set()
        for j, root, column in self._columns:
            if j not in members or not members.issuperset(column):
                # The last row comes first, so that later columns pack into shorter numbers.
                is_dense = self._places[j] >= self._dense_from
                rows = self._order[self._places[j] :][::-1] if is_dense else [*column, j]
                members = set(rows)
                panels.append((rows, []))
            rows, columns = panels[-1]
            columns.append([root if i == j else column.get(i, 0) for i in rows])
        return panels

    def _take(self, column: dict[int, mpz]) -> None:
        later: list[tuple[int, mpz]] = []
        for j in sorted(column, key=self._places.__getitem__, reverse=True):
            target, factor = self._rest[j], column[j]
            for i, entry in later:
                target[i] = target.get(i, 0) - factor * entry
            later.append((j, factor))


class _PackedColumns:
    """Dense columns of L, each held as one long number with a slot for every row, so that one
    multiplication scales a whole column. The last row has the lowest slot.

    A row of L is shorter than 2ᵏ while its pivot is positive, so the product of two fits a slot.
    """

    def __init__(self, rows: list[int], slot_bits: int) -> None:
        self._rows, self._bits = rows[::-1], slot_bits
        self._slots = {i: slot for slot, i in enumerate(self._rows)}
        self._half = mpz(1) << (slot_bits - 1)
        # Added to every slot, this makes them all positive.
        self._halves = pack([self._half] * len(rows), slot_bits)
        self._columns: list[tuple[dict[int, mpz], mpz]] = []

    def add(self, column: dict[int, mpz]) -> None:
        raised = [column.get(i, 0) + self._half for i in self._rows]
        self._columns.append((column, pack(raised, self._bits) - self._halves))

    def products(self, j: int) -> Iterator[tuple[int, mpz]]:
        """Row j of L times each later row."""
        count = self._slots[j]
        length = count * self._bits
        if count % _TRIM_EVERY == 0:
            # The slots of rows that are done would only lengthen the products.
            self._columns = [(c, f_mod_2exp(packed, length)) for c, packed in self._columns]
        products = (column[j] * packed for column, packed in self._columns if j in column)
        slots = unpack(
            f_mod_2exp(sum(products, f_mod_2exp(self._halves, length)), length), self._bits
        )
        return zip(self._rows[:count], (slot - self._half for slot in slots), strict=False)


def _log2_above(value: mpq) -> int:
    return int(value.numerator.bit_length() - value.denominator.bit_length()) + 1


def _floor(value: mpq, exponent: int) -> mpz:
    """⌊value·2^exponent⌋"""
    if exponent < 0:
        return value.numerator // (value.denominator << -exponent)
    return (value.numerator << exponent) // value.denominator


def _simplest(value: mpq, bits: int) -> mpq:
    return mpq(Fraction(int(value.numerator), int(value.denominator)).limit_denominator(1 << bits))
