"""The exact linear algebra of a basis: from its nonbasic quantities to the others, and back."""

from collections.abc import Callable
from copy import copy
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.linear.square import SquareSystem


class BasisSystem:
    """`is_held` marks the nonbasic quantities. Raises `Singular` if they are not independent."""

    def __init__(
        self, matrix: Matrix, is_held: NDArray[np.bool_], poll: Callable[[], None]
    ) -> None:
        self.is_held, self._width = is_held, matrix.width
        self.tight_rows = np.flatnonzero(is_held[matrix.width :])
        self.basic_columns = np.flatnonzero(~is_held[: matrix.width])
        self.held_columns = np.flatnonzero(is_held[: matrix.width])
        self._square = SquareSystem(matrix.part(self.tight_rows, self.basic_columns), poll)
        self._beside = matrix.part(self.tight_rows, self.held_columns)

    def polling(self, poll: Callable[[], None] | None) -> Self:
        """The same system, for another solve to use, or to be kept for one."""
        other = copy(self)
        other._square = self._square.polling(poll or (lambda: None))
        return other

    def variables(self, held: Rationals) -> Shared:
        """When the nonbasic quantities are as `held`, which has an entry for every quantity."""
        side, moved = held[self._width + self.tight_rows], held[self.held_columns]
        if moved.numerators.any():
            side -= self._beside.times(moved)
        solved, scale = self._square.solution(side)
        places = np.concatenate((self.basic_columns, self.held_columns))
        return Shared(solved.followed_by(moved.times(scale)).spread(places, self._width), scale)

    def expressed(self, form: Rationals) -> Shared:
        """A linear form in the variables, rewritten in the nonbasic quantities."""
        weights, scale = self._square.solution(form[self.basic_columns], transposed=True)
        rest = form[self.held_columns].times(scale) - self._beside.transposed_times(weights)
        places = np.flatnonzero(self.is_held)
        return Shared(rest.followed_by(weights).spread(places, len(self.is_held)), scale)
