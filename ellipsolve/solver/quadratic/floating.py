"""The optimality conditions in scaled floats."""

from collections.abc import Callable

import numpy as np
from gmpy2 import mpfr
from scipy import sparse
from scipy.sparse.linalg import splu

from ellipsolve.model import Limit
from ellipsolve.rational import ZERO
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.quadratic.exact import Solved
from ellipsolve.solver.quadratic.staircase import Staircases
from ellipsolve.solver.scaling import Scaled

# Magnified, a corner further off than this is out of reach, and one that is nearer is not there.
_FAR, _NEAR = 1e100, 1e-100


class FloatConditions:
    """The equations of `Conditions`. Unknown u counts in units of 2^exponents[u]."""

    def __init__(self, scaled: Scaled) -> None:
        self.scaled, n, m = scaled, scaled.width, scaled.height
        self.exponents = np.concatenate((scaled.exponents, scaled.cost_exponent - scaled.exponents))
        self.sides = np.concatenate((scaled.cost, np.zeros(m)))
        q, row_of, columns = scaled.curvature, scaled.row_of, scaled.columns
        variables, rows = np.arange(n), np.arange(n, n + m)
        parts = (
            (-q.values, np.repeat(variables, np.diff(q.starts)), q.indices),
            (scaled.values, n + row_of, columns),
            (np.full(m, -1.0), rows, rows),
            (np.ones(n), variables, n + m + variables),
            (scaled.values, columns, 2 * n + m + row_of),
        )
        values, *places = map(np.concatenate, zip(*parts, strict=True))
        self.matrix = sparse.csc_array((values, places), shape=(n + m, 2 * (n + m)))

    def magnified(self, solved: Solved, bits: int) -> Staircases:
        """The staircases as seen from an exact solution, 2^bits times as large."""
        program, partition, count = solved.program, solved.partition, len(solved.basic)
        shifts, scale = (bits - self.exponents).tolist(), solved.scale
        reciprocal = 1 / mpfr(scale)

        def seen(corner: Limit, unknown: int, absent: float) -> float:
            if corner is None:
                return absent
            is_price, k = divmod(unknown, count)
            if partition.held[k] == is_price:
                distance = (corner * scale - solved.basic[k]) * reciprocal
            else:
                distance = mpfr(corner - partition.given[k])
            size = min(max(abs(distance) * mpfr(2) ** shifts[unknown], _NEAR), _FAR)
            return float(size if distance > 0 else -size) if distance else 0.0

        return Staircases(
            np.zeros(2 * count),
            partition.held.copy(),
            np.array([seen(side, k, -np.inf) for k, side in enumerate(program.lower)]),
            np.array([seen(side, k, np.inf) for k, side in enumerate(program.upper)]),
            np.array([seen(ZERO, count + k, 0.0) for k in range(count)]),
        )


class Floating:
    """A path in floats, whose t multiplies `residual`."""

    noise = 1e-13

    def __init__(self, matrix: sparse.csc_array, residual: Floats, tolerance: Floats) -> None:
        self.tolerance = tolerance
        self._matrix = sparse.hstack((matrix, sparse.csc_array(residual[:, None])), format="csc")

    def factor(self, basic: Integers) -> Callable[[int], Floats]:
        matrix = self._matrix
        try:
            factors = splu(matrix[:, basic])
        except RuntimeError:
            raise Singular from None

        def column(unknown: int) -> Floats:
            entries, side = slice(*matrix.indptr[unknown : unknown + 2]), np.zeros(len(basic))
            side[matrix.indices[entries]] = matrix.data[entries]
            solution: Floats = factors.solve(side)
            if not np.isfinite(solution).all():
                raise Singular
            return solution

        return column
