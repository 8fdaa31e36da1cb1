"""The optimality conditions in scaled floats."""

from collections.abc import Callable

import numpy as np
from gmpy2 import mpz
from scipy import sparse

from ellipsolve.solver.arrays.matrix import places_of
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.linear.lines import lines_of
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.linear.triangles import Sparse, Triangles, solve, sparse_zeros, triangles_of
from ellipsolve.solver.quadratic.exact import Solved
from ellipsolve.solver.quadratic.staircase import Flags, Staircases
from ellipsolve.solver.scaling import Scaled

# Magnified distances are held within 2^±this.
_REACH_BITS = 300
# A solve drops what is small, so its right-hand side is made larger by this.
_LIFT = 2.0**10


class FloatConditions:
    """The equations of `Conditions`. Unknown u counts in units of 2^exponents[u]."""

    def __init__(self, scaled: Scaled) -> None:
        self.scaled, n, m = scaled, scaled.width, scaled.height
        self.exponents = np.concatenate((scaled.exponents, scaled.cost_exponent - scaled.exponents))
        q, rows, columns = scaled.curvature, n + scaled.row_of, scaled.columns
        parts = (
            (-q.values, np.repeat(np.arange(n), np.diff(q.starts)), q.indices),
            (scaled.values, rows, columns),
            (scaled.values, columns, rows),
        )
        values, *places = map(np.concatenate, zip(*parts, strict=True))
        # The columns of the variables' values and the rows' prices.
        self.square = square = sparse.csc_array((values, places), shape=(n + m, n + m))
        is_row = np.arange(n + m) >= n
        own = sparse.diags_array(np.where(is_row, -1.0, 1.0), format="csc")
        self.matrix = sparse.hstack((square[:, :n], own[:, n:], own[:, :n], square[:, n:]), "csc")
        # An equation's scale only steers the choice of pivots.
        weights = balancing(square, is_row)
        self.matrix.data *= weights[self.matrix.indices]
        self.sides = np.concatenate((scaled.cost, np.zeros(m))) * weights

    def magnified(self, solved: Solved, bits: int) -> Staircases:
        """The staircases as seen from an exact solution, 2^bits times as large."""
        count, (lower, upper) = len(solved.partition.held), solved.program.sides
        shifts = np.split(bits - self.exponents, 2)
        to_lower, to_upper, to_neutral = (
            _in_floats(distances, solved.basic.scale, shifts[is_price])
            for distances, is_price in zip(solved.distances, (0, 0, 1), strict=True)
        )
        return Staircases(
            np.zeros(2 * count),
            solved.partition.held.copy(),
            np.where(lower.present, to_lower, -np.inf),
            np.where(upper.present, to_upper, np.inf),
            to_neutral,
        )

    def worst_bits(self, solved: Solved) -> int:
        """About log₂ of the worst violation."""
        unknowns, misses = solved.violations
        sizes = misses.split()[1] - self.exponents[unknowns]
        return int(sizes.max() - solved.basic.scale.bit_length() + 1)


def _in_floats(values: Rationals, scale: mpz, shifts: Integers) -> Floats:
    """values·2^shifts/scale. Whatever their size, they keep their signs."""
    (fractions, exponents), (unit, length) = values.split(), Rationals.of([scale]).split()
    return np.ldexp(
        fractions / unit, np.clip(exponents - length + shifts, -_REACH_BITS, _REACH_BITS)
    )


class Floating:
    """A path in floats, whose t multiplies `residual`."""

    noise = 1e-13

    def __init__(self, matrix: sparse.csc_array, residual: Floats, tolerance: Floats) -> None:
        self.tolerance = tolerance
        matrix = sparse.hstack((matrix, sparse.csc_array(residual[:, None])), format="csc")
        # LU drops what is small, so each column is brought to a largest entry of about 1.
        largest = abs(matrix).max(axis=0).toarray()
        self._sizes = _powers_of_two(np.where(largest > 0, largest, 1.0))
        matrix.data /= np.repeat(self._sizes, np.diff(matrix.indptr))
        self._matrix = matrix

    def factor(self, basic: Integers) -> Callable[[int], Floats]:
        matrix, count = self._matrix, len(basic)
        factors = factor(count, *lines_of(matrix[:, basic]), 0.0)
        if len(factors.rows) < count:
            raise Singular
        triangles, places = triangles_of(factors), places_of(factors.columns, count)
        units = 1 / (self._sizes[basic] * _LIFT)

        def column(unknown: int) -> Floats:
            entries, vector = slice(*matrix.indptr[unknown : unknown + 2]), sparse_zeros(count)
            vector.values[triangles.step_of_row[matrix.indices[entries]]] = (
                matrix.data[entries] * _LIFT
            )
            vector.marks[:] = True
            _solve(triangles, vector)
            solution: Floats = vector.values[places] * units * self._sizes[unknown]
            if not np.isfinite(solution).all():
                raise Singular
            return solution

        return column


@kernel
def _solve(triangles: Triangles, vector: Sparse) -> None:
    solve(triangles, vector, False, 0.0)


def balancing(square: sparse.csc_array, is_row: Flags) -> Floats:
    """Powers of two that scale [−Q Aᵀ; A 0] from both sides: first Q's diagonal to about 1, then
    the largest entry of each row, and last that of each variable which is not in Q."""
    diagonal, columns = (
        -square.diagonal(),
        np.repeat(np.arange(len(is_row)), np.diff(square.indptr)),
    )
    curved, scales = diagonal > 0, np.ones(len(is_row))
    if curved.any():
        scales[curved] = diagonal[curved] ** -0.5
        scales[~curved] = np.median(scales[curved])
    for chosen in (is_row, ~(is_row | curved)):
        largest = np.zeros(len(is_row))
        np.maximum.at(largest, columns, np.abs(square.data) * scales[square.indices])
        np.divide(1, largest, out=scales, where=chosen & (largest > 0))
    return _powers_of_two(scales)


def _powers_of_two(values: Floats) -> Floats:
    return np.asarray(np.exp2(np.rint(np.log2(values))))
