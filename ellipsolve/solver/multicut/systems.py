"""Factors of H = diag(dₓ) + Aᵀ·diag(dᵣ)·A, the matrix of a weighted ellipsoid.

Each kind finds the move of all quantities, v = (x, Ax), that minimises ½ Σ d·v² − pull·v.
"""

from abc import ABC, abstractmethod
from typing import Protocol

import numpy as np
import qdldl
from scipy import sparse
from scipy.linalg import blas, lapack

from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.linear.lines import Lines, lines_of
from ellipsolve.solver.linear.supernodal import Supernodal
from ellipsolve.solver.scaling import Scaled

# BLAS does about this many multiplications in the time that sparse code does one.
_BLAS_ADVANTAGE = 30
# Diagonals grow by this share, so that rounding leaves no pivot at or below zero.
_PADDING = 1e-15
_MOST_REFINEMENTS = 12
# Dense panels beat qdldl once a typical entry of the factor is in a column this long.
_PANELS_PAY_FROM = 40


class System(Protocol):
    def factor(self, stiffness: Floats) -> None:
        """`stiffness` is d, by quantity."""

    def move(self, pull: Floats, accuracy: float) -> Floats:
        """`accuracy` is how nearly the rows' moves should match the variables'."""

    def log_determinant(self) -> float: ...


def system_for(scaled: Scaled) -> System:
    n, m = scaled.width, scaled.height
    small, large = sorted((n, m))
    lengths = np.diff(scaled.starts) if m > n else np.bincount(scaled.columns)
    is_dense = small**2 * (large + small / 3) <= _BLAS_ADVANTAGE * (lengths @ lengths) + 1e6
    if is_dense and m > 1.5 * n:
        return TallSystem(scaled)
    return DenseSystem(scaled) if is_dense or m == 0 else SparseSystem(scaled)


def _cholesky(square: Floats, extra_diagonal: Floats) -> Floats:
    diagonal = square.diagonal() + extra_diagonal
    for padding in _PADDING * 100.0 ** np.arange(8):
        np.fill_diagonal(square, diagonal * (1 + padding))
        factor, failed = lapack.dpotrf(square, clean=False)
        if not failed:
            break
    return np.asarray(factor)


class TallSystem:
    """Many more rows than variables: forms H itself with BLAS."""

    def __init__(self, scaled: Scaled) -> None:
        self._matrix, self._n = scaled.dense(), scaled.width
        self._weighted = np.empty_like(self._matrix)
        self._factor = np.empty(0)

    def factor(self, stiffness: Floats) -> None:
        np.multiply(self._matrix, np.sqrt(stiffness[self._n :, None]), out=self._weighted)
        self._factor = _cholesky(blas.dsyrk(1.0, self._weighted.T), stiffness[: self._n])

    def move(self, pull: Floats, accuracy: float) -> Floats:
        x, _ = lapack.dpotrs(self._factor, pull[: self._n] + pull[self._n :] @ self._matrix)
        return np.concatenate((x, self._matrix @ x))

    def log_determinant(self) -> float:
        return 2 * float(np.log(self._factor.diagonal()).sum())


class _ByRows(ABC):
    """Eliminates variables first, which leaves M = A·diag(1/dₓ)·Aᵀ + diag(1/dᵣ).

    H would add the stiff rows to the slack variables, and lose those entirely. `kept` variables
    stay beside M as unknowns.
    """

    def __init__(self, scaled: Scaled, matrix: Floats | sparse.csr_array, kept: Integers) -> None:
        self._n, self._matrix, self._transposed = scaled.width, matrix, matrix.T
        self._kept = kept
        self._give = np.empty(0)

    @abstractmethod
    def _solve(self, side: Floats) -> Floats: ...

    def move(self, pull: Floats, accuracy: float) -> Floats:
        move = self._give * pull
        move[self._kept] = 0.0
        residual = np.concatenate((self._mismatch(move), -pull[self._kept]))
        change, on_kept = self._effect(self._solve(residual))
        move += change
        residual = np.concatenate((self._mismatch(move), on_kept - pull[self._kept]))
        return self._refined(move, residual, accuracy)

    def _refined(self, move: Floats, residual: Floats, accuracy: float) -> Floats:
        """Conjugate gradients recover the few directions that rounding took from the factors."""
        m = len(move) - self._n
        best, least = move, np.abs(residual[:m]).max(initial=0.0)
        direction, product = 0 * residual, 1.0
        for _ in range(_MOST_REFINEMENTS):
            if not least > accuracy:
                break
            solution = self._solve(residual)
            before, product = product, float(residual @ solution)
            direction = solution + np.divide(product, before) * direction
            change, on_kept = self._effect(direction)
            response = np.concatenate((self._mismatch(change), on_kept))
            length = -product / (direction @ response)
            move, residual = move + length * change, residual + length * response
            if (error := np.abs(residual[:m]).max()) < least:
                best, least = move, error
        return best

    def _mismatch(self, move: Floats) -> Floats:
        return np.asarray(self._matrix @ move[: self._n] - move[self._n :])

    def _effect(self, solution: Floats) -> tuple[Floats, Floats]:
        """The move that forces on the rows make, and the pull that it uses on kept variables."""
        kept, m = self._kept, len(self._give) - self._n
        pushed = self._transposed @ solution[:m]
        change = self._give * np.concatenate((-pushed, solution[:m]))
        change[kept] = solution[m:]
        return change, pushed[kept] + solution[m:] / self._give[kept]

    def _log_eliminated(self) -> float:
        return -float(np.log(np.delete(self._give, self._kept)).sum())


class DenseSystem(_ByRows):
    def __init__(self, scaled: Scaled) -> None:
        super().__init__(scaled, scaled.dense(), np.empty(0, np.int64))
        self._factor = np.empty((0, 0))

    def factor(self, stiffness: Floats) -> None:
        self._give = give = 1 / stiffness
        if len(self._matrix):
            weighted = self._matrix * np.sqrt(give[: self._n])
            self._factor = _cholesky(blas.dsyrk(1.0, weighted.T, trans=True), give[self._n :])

    def _solve(self, side: Floats) -> Floats:
        return np.asarray(lapack.dpotrs(self._factor, side)[0]) if len(side) else side

    def log_determinant(self) -> float:
        return 2 * float(np.log(self._factor.diagonal()).sum()) + self._log_eliminated()


class SparseSystem(_ByRows):
    """Long columns would fill M, so they are kept: qdldl factors [[M, −Aₖ], [−Aₖᵀ, −dₖ]]."""

    def __init__(self, scaled: Scaled) -> None:
        n, m = scaled.width, scaled.height
        lengths = np.bincount(scaled.columns, minlength=n)
        longest = 5 if m > 3 * n else max(60, 10 * lengths.mean())
        super().__init__(scaled, scaled.matrix, np.flatnonzero(lengths > longest))
        by_column = sparse.csc_array(scaled.matrix)
        self._rows = Lines(scaled.starts, scaled.columns, scaled.values)
        self._columns = lines_of(by_column)
        short = (by_column[:, lengths <= longest] if len(self._kept) else by_column).astype(bool)
        pattern = sparse.triu(short @ short.T + sparse.eye_array(m), format="csc")
        if len(self._kept):
            blocks = [
                [pattern, -by_column[:, self._kept]],
                [None, sparse.eye_array(len(self._kept))],
            ]
            pattern = sparse.block_array(blocks)
        self._upper = upper = sparse.csc_matrix(pattern)
        upper.sort_indices()
        self._square = lines_of(upper)
        self._on_diagonal = upper.indptr[1:] - 1
        self._work = np.zeros(m)
        self._solver: qdldl.Solver = None
        self._panels: Supernodal | None = None

    def factor(self, stiffness: Floats) -> None:
        self._give = 1 / stiffness
        give, m = self._give.copy(), len(self._work)
        give[self._kept] = 0.0
        _form_square(self._rows, self._columns, give, self._square, self._work)
        self._upper.data[self._on_diagonal[:m]] *= 1 + _PADDING
        self._upper.data[self._on_diagonal[m:]] = -stiffness[self._kept]
        if self._panels is not None:
            self._panels.update(self._upper.data)
        elif self._solver is not None:
            self._solver.update(self._upper, upper=True)
        else:
            self._solver = qdldl.Solver(self._upper, upper=True)
            factor, _, order = self._solver.factors()
            counts = np.diff(factor.indptr).astype(float)
            if counts @ counts > _PANELS_PAY_FROM * factor.nnz:
                self._panels, self._solver = Supernodal(self._upper, factor, order), None
                self._panels.update(self._upper.data)

    def _solve(self, side: Floats) -> Floats:
        return np.asarray((self._panels or self._solver).solve(side))

    def log_determinant(self) -> float:
        pivots = self._panels.pivots if self._panels else self._solver.factors()[1]
        return float(np.log(np.abs(pivots)).sum()) + self._log_eliminated()


@kernel
def _form_square(rows: Lines, columns: Lines, give: Floats, square: Lines, work: Floats) -> None:
    """M's upper triangle, column by column, into its known pattern."""
    n = len(give) - len(work)
    for i in range(len(work)):
        work[i] = give[n + i]
        for at in range(rows.starts[i], rows.starts[i + 1]):
            j = rows.indices[at]
            if give[j]:
                factor = give[j] * rows.values[at]
                for place in range(columns.starts[j], columns.starts[j + 1]):
                    if columns.indices[place] > i:
                        break
                    work[columns.indices[place]] += factor * columns.values[place]
        for at in range(square.starts[i], square.starts[i + 1]):
            square.values[at], work[square.indices[at]] = work[square.indices[at]], 0.0
