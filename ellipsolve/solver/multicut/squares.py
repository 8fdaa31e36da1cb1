"""Factors of S = B·diag(a)·Bᵀ + diag(b), dense or sparse. `scales` is a followed by b."""

from typing import Protocol

import numpy as np
import qdldl
from scipy import sparse
from scipy.linalg import blas, lapack

from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.linear.lines import Lines, lines_of
from ellipsolve.solver.linear.supernodal import Supernodal

# BLAS does about this many multiplications in the time that sparse code does one.
_BLAS_ADVANTAGE = 30
# Diagonals grow by this share, so that rounding leaves no pivot at or below zero.
_PADDING = 1e-15
# Dense panels beat qdldl once a typical entry of the factor is in a column this long.
_PANELS_PAY_FROM = 40


class Square(Protocol):
    """Long columns of B would fill S, so they may be `kept` beside it. `solve` then takes and gives
    one more entry for each, in the system [[S without them, −Bₖ], [−Bₖᵀ, −1/aₖ]]."""

    matrix: Floats | sparse.csr_array
    kept: Integers

    def factor(self, scales: Floats) -> None: ...

    def solve(self, side: Floats) -> Floats: ...

    def log_determinant(self) -> float: ...


def square_of(matrix: sparse.csr_array) -> Square:
    height, width = matrix.shape
    lengths = np.bincount(matrix.indices)
    if height**2 * (width + height / 3) <= _BLAS_ADVANTAGE * (lengths @ lengths) + 1e6:
        return DenseSquare(matrix)
    return SparseSquare(matrix)


class DenseSquare:
    def __init__(self, matrix: sparse.csr_array) -> None:
        self.matrix, self.kept = matrix.toarray(), np.empty(0, np.int64)
        self._weighted = np.empty_like(self.matrix)
        self._factor = np.empty((0, 0))

    def factor(self, scales: Floats) -> None:
        height, width = self.matrix.shape
        if not height:
            return
        np.multiply(self.matrix, np.sqrt(scales[:width]), out=self._weighted)
        square = blas.dsyrk(1.0, self._weighted.T, trans=True)
        diagonal = square.diagonal() + scales[width:]
        for power in range(9):
            np.fill_diagonal(square, diagonal * (1 + _PADDING * 100**power))
            self._factor, failed = lapack.dpotrf(square, clean=False)
            if not failed:
                break

    def solve(self, side: Floats) -> Floats:
        return np.asarray(lapack.dpotrs(self._factor, side)[0]) if len(side) else side

    def log_determinant(self) -> float:
        return 2 * float(np.log(self._factor.diagonal()).sum())


class SparseSquare:
    def __init__(self, matrix: sparse.csr_array) -> None:
        by_column, height = sparse.csc_array(matrix), matrix.shape[0]
        lengths = np.diff(by_column.indptr)
        is_long = lengths > max(60, 10 * lengths.mean())
        self.matrix, self.kept = matrix, np.flatnonzero(is_long)
        self._rows, self._columns = lines_of(matrix), lines_of(by_column)
        short = (by_column[:, ~is_long] if is_long.any() else by_column).astype(bool)
        pattern = sparse.triu(short @ short.T + sparse.eye_array(height), format="csc")
        if is_long.any():
            corner = sparse.eye_array(len(self.kept))
            pattern = sparse.block_array([[pattern, -by_column[:, self.kept]], [None, corner]])
        self._upper = upper = sparse.csc_matrix(pattern)
        upper.sort_indices()
        self._square, self._on_diagonal = lines_of(upper), upper.indptr[1:] - 1
        self._work = np.zeros(height)
        self._solver: qdldl.Solver = None
        self._panels: Supernodal | None = None

    def factor(self, scales: Floats) -> None:
        values, height = self._upper.data, len(self._work)
        without_kept = scales.copy()
        without_kept[self.kept] = 0.0
        _form_square(self._rows, self._columns, without_kept, self._square, self._work)
        values[self._on_diagonal[:height]] *= 1 + _PADDING
        values[self._on_diagonal[height:]] = -1 / scales[self.kept]
        if self._panels is not None:
            self._panels.update(values)
        elif self._solver is not None:
            self._solver.update(self._upper, upper=True)
        else:
            self._solver = qdldl.Solver(self._upper, upper=True)
            factor, _, order = self._solver.factors()
            counts = np.diff(factor.indptr).astype(float)
            if counts @ counts > _PANELS_PAY_FROM * factor.nnz:
                self._panels, self._solver = Supernodal(self._upper, factor, order), None
                self._panels.update(values)

    def solve(self, side: Floats) -> Floats:
        return np.asarray((self._panels or self._solver).solve(side))

    def log_determinant(self) -> float:
        pivots = self._panels.pivots if self._panels else self._solver.factors()[1]
        corner = self._upper.data[self._on_diagonal[len(self._work) :]]
        return float(np.log(np.abs(pivots)).sum() - np.log(-corner).sum())


@kernel
def _form_square(rows: Lines, columns: Lines, scales: Floats, square: Lines, work: Floats) -> None:
    """S's upper triangle, column by column, into its known pattern."""
    width = len(scales) - len(work)
    for i in range(len(work)):
        work[i] = scales[width + i]
        for at in range(rows.starts[i], rows.starts[i + 1]):
            j = rows.indices[at]
            if scales[j]:
                factor = scales[j] * rows.values[at]
                for place in range(columns.starts[j], columns.starts[j + 1]):
                    if columns.indices[place] > i:
                        break
                    work[columns.indices[place]] += factor * columns.values[place]
        for at in range(square.starts[i], square.starts[i + 1]):
            square.values[at], work[square.indices[at]] = work[square.indices[at]], 0.0
