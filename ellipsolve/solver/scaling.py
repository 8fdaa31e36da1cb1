"""A program in floats, scaled by powers of two so that its numbers are near 1."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Limit, Terms
from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.linear.lines import Lines, transposed
from ellipsolve.solver.program import Frame, Program

if TYPE_CHECKING:
    from scipy import sparse

_BALANCING_PASSES = 4
# Scaled numbers are held within 2^±this, so that squares of products stay finite.
WIDEST_EXPONENT = 120

# Numbers as fraction × 2^exponent, which no size overflows.
Split = tuple[Floats, Integers]


class Unscaled(NamedTuple):
    """A program's numbers. An absent side has an infinite fraction."""

    starts: Integers
    columns: Integers
    entries: Split
    lower: Split
    upper: Split
    cost: Split


def times_power_of_two(value: mpq, exponent: int) -> mpq:
    return value * mpq(2) ** exponent


class FloatProgram:
    """Quantity k of the program is 2^exponents[k] times quantity k here, and the objective is
    2^cost_exponent times the one here. The matrix is stored by rows. `quadratic` is not scaled.

    `spread` is the largest binary exponent, in size, that scaling left among the data.
    """

    def __init__(self, data: Unscaled, frame: Frame, quadratic: dict[int, Terms]) -> None:
        self.frame, self.quadratic = frame, quadratic
        self.width = n = len(data.cost[0])
        self.height = m = len(data.starts) - 1
        self.spread = 0
        self.starts, self.columns = data.starts, data.columns
        self.row_of = np.repeat(np.arange(m), np.diff(data.starts))

        self.exponents = self._balanced(data.entries[1])
        sides = np.concatenate(
            [(e - self.exponents)[np.isfinite(f) & (f != 0)] for f, e in (data.lower, data.upper)]
        )
        self.exponents += int(np.sort(sides)[len(sides) // 2]) - 1 if len(sides) else 0
        self.cost_exponent = self._cost_exponent(data.cost)

        shift = self.exponents[self.columns] - self.exponents[n + self.row_of]
        self.values = self._joined(data.entries, shift)
        self.cost = self._joined(data.cost, self.exponents[:n] - self.cost_exponent)
        self.lower = self._sides(data.lower)
        # Rounding may cross two sides that are very near.
        self.upper = np.maximum(self._sides(data.upper), self.lower)

    @property
    def fits_floats(self) -> bool:
        """False if some number had to be clipped."""
        return self.spread <= WIDEST_EXPONENT

    @cached_property
    def matrix(self) -> "sparse.csr_array":
        # Importing SciPy takes longer than a small solve.
        from scipy import sparse

        shape = (self.height, self.width)
        return sparse.csr_array((self.values, self.columns, self.starts), shape=shape, copy=True)

    @property
    def by_row(self) -> Lines:
        return Lines(self.starts, self.columns, self.values)

    @cached_property
    def by_column(self) -> Lines:
        return transposed(self.by_row, self.width)

    @cached_property
    def curvature(self) -> Lines:
        """Q in these units, by rows."""
        n = self.width
        exact = Matrix.of([self.quadratic.get(j, {}) for j in range(n)], n)
        fractions, exponents = exact.entries.split()
        exponents += self.exponents[exact.rows] + self.exponents[exact.columns] - self.cost_exponent
        return Lines(exact.starts, exact.columns, _clipped(fractions, exponents))

    def changed(self, sides: dict[int, tuple[Limit, Limit]], costs: Terms) -> "FloatProgram":
        """With other sides and costs, by quantity, and the same scaling and matrix."""
        other = object.__new__(FloatProgram)
        shared = {name: value for name, value in vars(self).items() if name != "program"}
        vars(other).update(shared, by_column=self.by_column)
        other.lower, other.upper, other.cost = (
            self.lower.copy(),
            self.upper.copy(),
            self.cost.copy(),
        )
        for k, (lower, upper) in sides.items():
            shift = -int(self.exponents[k])
            other.lower[k] = -np.inf if lower is None else other._rounded(lower, shift)
            other.upper[k] = np.inf if upper is None else other._rounded(upper, shift)
        for j, cost in costs.items():
            other.cost[j] = other._rounded(cost, int(self.exponents[j]) - self.cost_exponent)
        return other

    def _rounded(self, value: mpq, shift: int) -> float:
        value = times_power_of_two(value, shift)
        exponent = value.numerator.bit_length() - value.denominator.bit_length()
        self.spread = max(self.spread, abs(exponent))
        return float(value) if self.fits_floats else 0.0

    def dense(self) -> Floats:
        matrix = np.zeros((self.height, self.width))
        matrix[self.row_of, self.columns] = self.values
        return matrix

    def exact(self, k: int, value: object) -> mpq:
        """A float or MPFR value of quantity k, in the program's units."""
        return times_power_of_two(mpq(value), int(self.exponents[k]))

    def _balanced(self, magnitudes: Integers) -> Integers:
        """Centre each row's and column's exponents on zero, then bring each row's largest to 1."""
        n, m, columns, rows = self.width, self.height, self.columns, self.row_of
        sizes = magnitudes - 1.0
        row_counts = np.maximum(np.diff(self.starts), 1)
        column_counts = np.maximum(np.bincount(columns, minlength=n), 1)
        by_column = np.zeros(n)
        for _ in range(_BALANCING_PASSES if sizes.any() else 0):
            by_row = np.bincount(rows, sizes + by_column[columns], m) / row_counts
            by_column = np.bincount(columns, by_row[rows] - sizes, n) / column_counts
        by_column = np.rint(by_column)
        largest = np.full(m, -np.inf)
        np.maximum.at(largest, rows, sizes + by_column[columns])
        return np.concatenate((by_column, np.where(largest > -np.inf, largest, 0))).astype(np.int64)

    def _cost_exponent(self, cost: Split) -> int:
        sizes = (cost[1] + self.exponents[: self.width])[cost[0] != 0]
        diagonal = {i: terms[i] for i, terms in self.quadratic.items() if i in terms}
        curved = Rationals.of(list(diagonal.values())).split()[1]
        sizes = np.concatenate((sizes, curved + 2 * self.exponents[list(diagonal)]))
        return int(sizes.max()) if len(sizes) else 0

    def _joined(self, parts: Split, shift: Integers) -> Floats:
        fractions, exponents = parts[0], np.where(parts[0] != 0, parts[1] + shift, 0)
        self.spread = max(self.spread, int(np.abs(exponents).max(initial=0)))
        return _clipped(fractions, exponents)

    def _sides(self, parts: Split) -> Floats:
        present = np.isfinite(parts[0])
        finite = self._joined((np.where(present, parts[0], 0.0), parts[1]), -self.exponents)
        return np.where(present, finite, parts[0])


class Scaled(FloatProgram):
    """The floats of an exact program."""

    def __init__(self, program: Program) -> None:
        self.program = program
        matrix, (lower, upper) = program.matrix, program.sides
        data = Unscaled(
            matrix.starts,
            matrix.columns,
            matrix.entries.split(),
            _with_absent(lower.values.split(), lower.present, -np.inf),
            _with_absent(upper.values.split(), upper.present, np.inf),
            program.costs.split(),
        )
        super().__init__(data, program.frame, program.quadratic)

    def doubtful_rows(self, x: Shared) -> Integers:
        """The rows that floats, with all their rounding, cannot show to hold at x."""
        n, m, unit = self.width, self.height, x.scale.bit_length()
        point = self.shrunk_all(x.values, unit) / float(mpq(x.scale, 1 << unit))
        sizes = np.abs(point[point != 0])
        if not self.fits_floats or (np.abs(np.log2(sizes)) >= WIDEST_EXPONENT - 2).any():
            return np.arange(m)
        terms = self.values * point[self.columns]
        values, error = (
            np.bincount(self.row_of, part, m) for part in (terms, np.abs(terms) * 1e-9)
        )
        return np.flatnonzero(
            (values - error <= self.lower[n:]) | (values + error >= self.upper[n:])
        )

    def shrunk(self, values: Terms, unit: int = 0, *, dual: bool = False) -> Floats:
        """Exact values (or prices) of quantities as a vector here, in multiples of 2^unit."""
        return self.shrunk_all(Rationals.of_terms(values, len(self.exponents)), unit, dual=dual)

    def shrunk_all(self, values: Rationals, unit: int = 0, *, dual: bool = False) -> Floats:
        """The same, for a vector of the first quantities or of all."""
        fractions, exponents = values.split()
        own = self.exponents[: len(values)]
        return _clipped(fractions, exponents + (own - self.cost_exponent if dual else -own) - unit)


def _with_absent(parts: Split, present: np.ndarray, infinity: float) -> Split:
    return np.where(present, parts[0], infinity), parts[1]


def _clipped(fractions: Floats, exponents: Integers) -> Floats:
    """Clipping keeps numbers in their order, so that sides never cross."""
    if np.abs(exponents).max(initial=0) <= WIDEST_EXPONENT:
        return np.asarray(np.ldexp(fractions, exponents.astype(np.int32)))
    within = np.minimum(np.maximum(exponents, -WIDEST_EXPONENT), WIDEST_EXPONENT)
    edge = np.sign(fractions) * np.where(exponents > within, 1.0, 0.5)
    return np.asarray(np.ldexp(np.where(within == exponents, fractions, edge), within))
