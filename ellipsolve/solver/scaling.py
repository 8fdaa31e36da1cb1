"""A program in floats, scaled by powers of two so that its numbers are near 1."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain

import gmpy2
import numpy as np
from gmpy2 import mpq
from scipy import sparse

from ellipsolve.model import Limit, Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.program import Program

_BALANCING_PASSES = 4
# Scaled numbers are held within 2^±this, so that squares of products stay finite.
_WIDEST_EXPONENT = 120


def times_power_of_two(value: mpq, exponent: int) -> mpq:
    return value * mpq(2) ** exponent


class Scaled:
    """Quantity k of the program is 2^exponents[k] times quantity k here, and the objective is
    2^cost_exponent times the one here. The matrix is stored by rows.

    `spread` is the largest binary exponent, in size, that scaling left among the data.
    """

    def __init__(self, program: Program) -> None:
        self.program = program
        self.width = n = program.width
        self.height = m = len(program.rows)
        self.spread = 0
        lengths = np.fromiter(map(len, program.rows), np.int64, m)
        self.starts = np.concatenate(([0], np.cumsum(lengths)))
        self.columns = np.fromiter(chain.from_iterable(program.rows), np.int64, self.starts[-1])
        self.row_of = np.repeat(np.arange(m), lengths)
        entries = _split(list(chain.from_iterable(row.values() for row in program.rows)))
        lower = _split([side or ZERO for side in program.lower])
        upper = _split([side or ZERO for side in program.upper])
        cost = _split([program.cost.get(j, ZERO) for j in range(n)])

        self.exponents = self._balanced(entries[1])
        sides = np.concatenate([(e - self.exponents)[f != 0] for f, e in (lower, upper)])
        self.exponents += int(np.sort(sides)[len(sides) // 2]) - 1 if len(sides) else 0
        self.cost_exponent = self._cost_exponent(cost)

        shift = self.exponents[self.columns] - self.exponents[n + self.row_of]
        self.values = self._joined(entries, shift)
        self.cost = self._joined(cost, self.exponents[:n] - self.cost_exponent)
        self.lower = self._sides(program.lower, lower, -np.inf)
        self.upper = self._sides(program.upper, upper, np.inf)

    @property
    def fits_floats(self) -> bool:
        """False if some number had to be clipped."""
        return self.spread <= _WIDEST_EXPONENT

    @cached_property
    def matrix(self) -> sparse.csr_array:
        shape = (self.height, self.width)
        return sparse.csr_array((self.values, self.columns, self.starts), shape=shape, copy=True)

    def dense(self) -> Floats:
        matrix = np.zeros((self.height, self.width))
        matrix[self.row_of, self.columns] = self.values
        return matrix

    def exact(self, k: int, value: object) -> mpq:
        """A float or MPFR value of quantity k, in the program's units."""
        return times_power_of_two(mpq(value), int(self.exponents[k]))

    def doubtful_rows(self, x: list[mpq]) -> Iterable[int]:
        """The rows that floats, with all their rounding, cannot show to hold at x."""
        n, point = self.width, self.shrunk(dict(enumerate(x)))[: self.width]
        sizes = np.abs(point[point != 0])
        if not self.fits_floats or (np.abs(np.log2(sizes)) >= _WIDEST_EXPONENT).any():
            return range(self.height)
        values, error = self.matrix @ point, (abs(self.matrix) @ np.abs(point)) * 1e-9
        clear = (values - error > self.lower[n:]) & (values + error < self.upper[n:])
        return list(map(int, np.flatnonzero(~clear)))

    def shrunk_one(self, k: int, value: mpq) -> float:
        limit = mpq(2**_WIDEST_EXPONENT)
        return float(max(-limit, min(limit, times_power_of_two(value, -int(self.exponents[k])))))

    def shrunk(self, values: Terms, unit: int = 0, *, dual: bool = False) -> Floats:
        """Exact values (or prices) of quantities as a vector here, in multiples of 2^unit."""
        where = np.fromiter(values, np.int64, len(values))
        shift = self.exponents[where] - self.cost_exponent if dual else -self.exponents[where]
        fractions, exponents = _split(list(values.values()))
        vector = np.zeros(self.width + self.height)
        vector[where] = _clipped(fractions, exponents + shift - unit)
        return vector

    def _balanced(self, magnitudes: Integers) -> Integers:
        """Centre each row's and column's exponents on zero, then bring each row's largest to 1."""
        n, m, columns, rows = self.width, self.height, self.columns, self.row_of
        sizes = magnitudes - 1.0
        row_counts = np.maximum(np.diff(self.starts), 1)
        column_counts = np.maximum(np.bincount(columns, minlength=n), 1)
        by_column = np.zeros(n)
        for _ in range(_BALANCING_PASSES):
            by_row = np.bincount(rows, sizes + by_column[columns], m) / row_counts
            by_column = np.bincount(columns, by_row[rows] - sizes, n) / column_counts
        by_column = np.rint(by_column)
        largest = np.full(m, -np.inf)
        np.maximum.at(largest, rows, sizes + by_column[columns])
        return np.concatenate((by_column, np.where(largest > -np.inf, largest, 0))).astype(np.int64)

    def _cost_exponent(self, cost: tuple[Floats, Integers]) -> int:
        sizes = (cost[1] + self.exponents[: self.width])[cost[0] != 0].tolist()
        for i, terms in self.program.quadratic.items():
            sizes.append(int(_split([terms[i]])[1][0] + 2 * self.exponents[i]))
        return int(max(sizes, default=0))

    def _joined(self, parts: tuple[Floats, Integers], shift: Integers) -> Floats:
        fractions, exponents = parts[0], parts[1] + shift
        self.spread = max(self.spread, int(np.abs(exponents[fractions != 0]).max(initial=0)))
        return _clipped(fractions, exponents)

    def _sides(self, sides: list[Limit], parts: tuple[Floats, Integers], absent: float) -> Floats:
        present = np.array([side is not None for side in sides], dtype=bool)
        return np.where(present, self._joined(parts, -self.exponents), absent)


def _clipped(fractions: Floats, exponents: Integers) -> Floats:
    """Clipping keeps numbers in their order, so that sides never cross."""
    within = np.minimum(np.maximum(exponents, -_WIDEST_EXPONENT), _WIDEST_EXPONENT)
    edge = np.sign(fractions) * np.where(exponents > within, 1.0, 0.5)
    return np.asarray(np.ldexp(np.where(within == exponents, fractions, edge), within))


def _split(numbers: Sequence[mpq]) -> tuple[Floats, Integers]:
    """Each number as fraction × 2^exponent, whether or not it is in the range of floats."""
    if len(numbers) < 1000:
        return _split_each(numbers)
    # Converting is slow, and the readers share one object among equal numbers.
    identities = np.fromiter(map(id, numbers), np.int64, len(numbers))
    distinct, places = np.unique(identities, return_inverse=True)
    examples = np.empty(len(distinct), np.int64)
    examples[places] = np.arange(len(numbers))
    fractions, exponents = _split_each([numbers[at] for at in examples.tolist()])
    return fractions[places], exponents[places]


def _split_each(numbers: Sequence[mpq]) -> tuple[Floats, Integers]:
    try:
        floats = np.fromiter(map(float, numbers), np.float64, len(numbers))
    except OverflowError:
        floats = np.zeros(len(numbers))
    fractions, small_exponents = np.frexp(floats)
    exponents = small_exponents.astype(np.int64)
    for k in np.flatnonzero((floats == 0) | np.isinf(floats)).tolist():
        if numbers[k]:
            exponents[k], fractions[k] = gmpy2.frexp(gmpy2.mpfr(numbers[k], 53))
    return fractions, exponents
