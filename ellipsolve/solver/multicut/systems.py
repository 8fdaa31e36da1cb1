"""Solves with H = diag(dₓ) + Aᵀ·diag(dᵣ)·A, the matrix of a weighted ellipsoid.

Both kinds find the move of all quantities, v = (x, Ax), that minimises ½ Σ d·v² − pull·v.
"""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.multicut.squares import Square, square_of
from ellipsolve.solver.scaling import Scaled

_MOST_REFINEMENTS = 12


class Accuracy(NamedTuple):
    """How far a move may miss v = (x, Ax), and how much of the pull it may leave unmet."""

    values: float = math.inf
    pull: float = math.inf


class System(ABC):
    def __init__(self, scaled: Scaled, square: Square) -> None:
        self.square, self._n, self._transposed = square, scaled.width, square.matrix.T

    @abstractmethod
    def factor(self, stiffness: Floats) -> None:
        """`stiffness` is d, by quantity."""

    @abstractmethod
    def move(self, pull: Floats, accuracy: Accuracy) -> Floats: ...

    @abstractmethod
    def log_determinant(self) -> float: ...

    @abstractmethod
    def _effect(self, solution: Floats) -> tuple[Floats, Floats]:
        """What one of the square's solutions adds to the move, and to the square's residual."""

    def _refined(self, move: Floats, residual: Floats, tolerance: float) -> Floats:
        """Conjugate gradients recover the few directions that rounding took from the factors."""
        height = self.square.matrix.shape[0]
        best, least = move, np.abs(residual[:height]).max(initial=0.0)
        direction, product = 0 * residual, np.float64(1)
        for _ in range(_MOST_REFINEMENTS):
            if not least > tolerance:
                break
            solution = self.square.solve(residual)
            before, product = product, np.dot(residual, solution)
            direction = solution + product / before * direction
            change, response = self._effect(direction)
            length = -product / (direction @ response)
            move, residual = move + length * change, residual + length * response
            if (error := np.abs(residual[:height]).max()) < least:
                best, least = move, error
        return best


def system_for(scaled: Scaled) -> System:
    n, m = scaled.width, scaled.height
    free = (np.isinf(scaled.lower) & np.isinf(scaled.upper))[:n].sum()
    return ByVariables(scaled) if m > 3 * n or free > n / 8 else ByRows(scaled)


class ByVariables(System):
    """Factors H itself, which suits programs where rows, rather than bounds, hold the variables."""

    def __init__(self, scaled: Scaled) -> None:
        super().__init__(scaled, square_of(sparse.csr_array(scaled.matrix.T)))
        self._stiffness = np.empty(0)

    def factor(self, stiffness: Floats) -> None:
        self._stiffness = stiffness
        self.square.factor(np.roll(stiffness, -self._n))

    def move(self, pull: Floats, accuracy: Accuracy) -> Floats:
        side = self._on_variables(pull)
        change, response = self._effect(self.square.solve(side))
        rounding = 1e-15 * np.abs(pull).max()
        return self._refined(change, side + response, max(accuracy.pull, rounding))

    def log_determinant(self) -> float:
        return self.square.log_determinant()

    def _effect(self, solution: Floats) -> tuple[Floats, Floats]:
        x = solution[: self._n]
        change = np.concatenate((x, self._transposed @ x))
        return change, -self._on_variables(self._stiffness * change)

    def _on_variables(self, pull: Floats) -> Floats:
        total = pull[: self._n] + self.square.matrix @ pull[self._n :]
        return np.concatenate((total, np.zeros(len(self.square.kept))))


class ByRows(System):
    """Eliminates the variables, which leaves A·diag(1/dₓ)·Aᵀ + diag(1/dᵣ) for the rows' forces.

    Where many variables are off their bounds, H would add stiff rows to their tiny dₓ and lose it.
    """

    def __init__(self, scaled: Scaled) -> None:
        super().__init__(scaled, square_of(scaled.matrix))
        self._give = np.empty(0)

    def factor(self, stiffness: Floats) -> None:
        self._give = 1 / stiffness
        self.square.factor(self._give)

    def move(self, pull: Floats, accuracy: Accuracy) -> Floats:
        kept, move = self.square.kept, self._give * pull
        move[kept] = 0.0
        side = np.concatenate((self._mismatch(move), -pull[kept]))
        change, response = self._effect(self.square.solve(side))
        move += change
        # Measured afresh, since the sum above cancels heavily.
        residual = side + response
        residual[: len(side) - len(kept)] = self._mismatch(move)
        return self._refined(move, residual, accuracy.values)

    def log_determinant(self) -> float:
        return self.square.log_determinant() - float(np.log(self._give).sum())

    def _effect(self, solution: Floats) -> tuple[Floats, Floats]:
        kept, m = self.square.kept, len(self._give) - self._n
        pushed = self._transposed @ solution[:m]
        change = self._give * np.concatenate((-pushed, solution[:m]))
        change[kept] = solution[m:]
        on_kept = pushed[kept] + solution[m:] / self._give[kept]
        return change, np.concatenate((self._mismatch(change), on_kept))

    def _mismatch(self, move: Floats) -> Floats:
        return np.asarray(self.square.matrix @ move[: self._n] - move[self._n :])
