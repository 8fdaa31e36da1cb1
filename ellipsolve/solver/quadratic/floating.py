"""The optimality conditions in floats."""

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
# A solve drops what is small, so its right-hand side is brought to this size.
_SIDE_SIZE = 2.0**10


class FloatConditions:
    """The equations of `Conditions`, in units that suit Q as well as the rows.

    Unknown u counts in units of 2^exponents[u], and is stretch[u] times what it is in `scaled`.
    """

    def __init__(self, scaled: Scaled, poll: Callable[[], None]) -> None:
        self.poll = poll
        self.scaled, n, m = scaled, scaled.width, scaled.height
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
        bits = balance(square, is_row)
        own = sparse.diags_array(np.where(is_row, -1.0, 1.0), format="csc")
        self.matrix = sparse.hstack((square[:, :n], own[:, n:], own[:, :n], square[:, n:]), "csc")
        self.sides = np.ldexp(np.concatenate((scaled.cost, np.zeros(m))), bits)
        shifts = np.concatenate((np.where(is_row, bits, -bits), np.where(is_row, -bits, bits)))
        self.stretch = np.exp2(shifts)
        self.exponents = np.concatenate((scaled.exponents, scaled.cost_exponent - scaled.exponents))
        self.exponents -= shifts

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


class Floating:
    """A path in floats, whose t multiplies `residual`."""

    noise = 1e-13

    def __init__(self, conditions: FloatConditions, residual: Floats, tolerance: Floats) -> None:
        self.tolerance, self._poll, matrix = tolerance, conditions.poll, conditions.matrix
        self._matrix = sparse.hstack((matrix, sparse.csc_array(residual[:, None])), format="csc")

    def factor(self, basic: Integers) -> Callable[[int], Floats]:
        matrix, count = self._matrix, len(basic)
        factors = factor(count, *lines_of(matrix[:, basic]), 0.0, poll=self._poll)
        if len(factors.rows) < count:
            raise Singular
        triangles, places = triangles_of(factors), places_of(factors.columns, count)

        def column(unknown: int) -> Floats:
            entries, vector = slice(*matrix.indptr[unknown : unknown + 2]), sparse_zeros(count)
            unit = (np.abs(matrix.data[entries]).max(initial=0) or 1) / _SIDE_SIZE
            steps = triangles.step_of_row[matrix.indices[entries]]
            vector.values[steps], vector.marks[:] = matrix.data[entries] / unit, True
            _solve(triangles, vector)
            solution: Floats = vector.values[places] * unit
            if not np.isfinite(solution).all():
                raise Singular
            return solution

        return column


def balance(square: sparse.csc_array, is_row: Flags) -> Integers:
    """Scale [−Q Aᵀ; A 0] from both sides by the powers of two that are returned: first Q's diagonal
    to about 1, then the largest entry of each row, and last that of each variable not in Q."""
    columns = np.repeat(np.arange(len(is_row)), np.diff(square.indptr))
    diagonal, scales = -square.diagonal(), np.ones(len(is_row))
    if (curved := diagonal > 0).any():
        scales[curved] = diagonal[curved] ** -0.5
        scales[~curved] = np.median(scales[curved])
    for chosen in (is_row, ~(is_row | curved)):
        largest = np.zeros(len(is_row))
        np.maximum.at(largest, columns, np.abs(square.data) * scales[square.indices])
        np.divide(1, largest, out=scales, where=chosen & (largest > 0))
    bits: Integers = np.rint(np.log2(scales)).astype(np.int64)
    square.data = np.ldexp(square.data, bits[columns] + bits[square.indices])
    return bits


def _in_floats(values: Rationals, scale: mpz, shifts: Integers) -> Floats:
    """values·2^shifts/scale. Whatever their size, they keep their signs."""
    (fractions, exponents), (unit, length) = values.split(), Rationals.of([scale]).split()
    exponents = np.clip(exponents - length + shifts, -_REACH_BITS, _REACH_BITS)
    return np.asarray(np.ldexp(fractions / unit, exponents))


@kernel
def _solve(triangles: Triangles, vector: Sparse) -> None:
    solve(triangles, vector, False, 0.0)
