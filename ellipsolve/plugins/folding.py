"""Inequalities on a single variable, taken out of Fx ≤ g to become its bounds."""

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Folding:
    """Only coefficients of ±1 are folded, so that no number is rounded."""

    def __init__(self, matrix: Any, sides: Floats) -> None:
        matrix = scipy.sparse.csr_array(matrix, copy=True)
        matrix.eliminate_zeros()
        self._count, width = matrix.shape
        # No bound can say x ≤ −∞, and a NaN is left for `Problem` to refuse.
        single = np.flatnonzero((np.diff(matrix.indptr) == 1) & (sides > -np.inf))
        single = single[np.abs(matrix.data[matrix.indptr[single]]) == 1]
        self._kept = np.setdiff1d(np.arange(self._count), single)
        self.matrix, self.sides = matrix[self._kept], sides[self._kept]
        self.lower, self.upper = np.full(width, -np.inf), np.full(width, np.inf)
        # The row that each bound stands for, by column and coefficient.
        self._sources: dict[tuple[int, float], int] = {}
        # The tightest comes last, and stays.
        for row in single[np.argsort(-sides[single], kind="stable")].tolist():
            column, sign = int(matrix.indices[at := matrix.indptr[row]]), float(matrix.data[at])
            (self.upper if sign > 0 else self.lower)[column] = sign * sides[row]
            self._sources[column, sign] = row

    def multipliers(self, of_kept_rows: Floats, residual: Floats) -> Floats:
        """For every row of F. The bounds' rows cancel the residual that the others leave."""
        weights = np.zeros(self._count)
        weights[self._kept] = of_kept_rows
        for (column, sign), row in self._sources.items():
            weights[row] = max(-sign * residual[column], 0)
        return weights

    def crossing(self) -> Floats:
        """Farkas weights for every row of F, where a variable's bounds cross."""
        weights, column = np.zeros(self._count), int(np.argmax(self.lower - self.upper))
        weights[[self._sources[column, -1], self._sources[column, 1]]] = 1
        return weights
