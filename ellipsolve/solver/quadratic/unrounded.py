"""The path in rationals, for what floats cannot resolve at any magnification."""

import math
from collections.abc import Callable

import numpy as np
from gmpy2 import mpfr, mpq

from ellipsolve.rational import ZERO
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.compiled import Integers, Reals
from ellipsolve.solver.linear.square import SquareSystem
from ellipsolve.solver.quadratic.exact import Conditions, Solved, assembled
from ellipsolve.solver.quadratic.staircase import Staircases, basic_unknowns


def staircases_near(solved: Solved, bits: int) -> Staircases:
    """At the solution, cut to so many bits, which keeps t's column short."""
    program, held, given = solved.program, solved.partition.held, solved.partition.given
    unknowns = np.empty(2 * len(held), object)
    unknowns[basic_unknowns(~held)] = given.tolist()
    unknowns[basic_unknowns(held)] = [mpq(mpfr(value, bits)) for value in solved.basic.tolist()]
    return Staircases(
        unknowns,
        held.copy(),
        np.array([-math.inf if side is None else side for side in program.lower], object),
        np.array([math.inf if side is None else side for side in program.upper], object),
        np.full(len(held), ZERO, object),
    )


class Unrounded:
    """t multiplies what the `start` misses the conditions by."""

    noise = 0.0

    def __init__(self, conditions: Conditions, start: Reals) -> None:
        matrix, self._poll = conditions.matrix, conditions.poll
        misses = conditions.sides - matrix.times(Rationals.of(start.tolist()))
        missed = np.flatnonzero(misses.signs())
        self._matrix = assembled(
            (matrix.height, matrix.width + 1),
            np.concatenate((matrix.rows, missed)),
            np.concatenate((matrix.columns, np.full(len(missed), matrix.width))),
            matrix.entries.followed_by(Rationals.of(misses[missed].tolist())),
        )
        self.tolerance = np.full(matrix.width, ZERO, object)

    def factor(self, basic: Integers) -> Callable[[int], Reals]:
        matrix = self._matrix
        system = SquareSystem(matrix.part(np.arange(matrix.height), basic), self._poll)

        def column(unknown: int) -> Reals:
            inside = matrix.columns == unknown
            side = matrix.entries[inside].spread(matrix.rows[inside], matrix.height)
            return np.array(system.solution(side).tolist(), object)

        return column
