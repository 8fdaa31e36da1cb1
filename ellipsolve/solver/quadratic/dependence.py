"""Which of the unknowns that a partition would solve for depend on the others.

The core of a basis is a symmetric matrix, on the variables that are off their bounds and the rows
that are tight. So as many independent columns as it has, with the same rows, have an inverse.
"""

from collections.abc import Callable

import numpy as np

from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.linear.lines import Lines, lines_of
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.residues import PRIMES, whole_residues
from ellipsolve.solver.quadratic.exact import Conditions
from ellipsolve.solver.quadratic.floating import FloatConditions, balance
from ellipsolve.solver.quadratic.staircase import Flags, basic_unknowns

# A column that is this near to depending on others is parked. The path takes it in if it has to.
_CLEARLY_INDEPENDENT = 1e-7


def nearly_dependent(floats: FloatConditions, held: Flags) -> Integers:
    core = _core(held, floats.scaled.width)
    if not len(core):
        return core
    square = floats.square[:, core][core]
    balance(square, core >= floats.scaled.width)
    return _left_out(core, lines_of(square), _CLEARLY_INDEPENDENT, 0.0, floats.poll)


def dependent_modulo_prime(conditions: Conditions, held: Flags) -> Integers:
    core, prime = _core(held, conditions.program.width), PRIMES[0]
    square = conditions.matrix.part(core, basic_unknowns(held)[core])
    residues = Lines(square.starts, square.columns, whole_residues(square.wholes, prime))
    return _left_out(core, residues, 0.5, float(prime), conditions.poll)


def _left_out(
    core: Integers, square: Lines, tolerance: float, modulus: float, poll: Callable[[], None]
) -> Integers:
    if not len(square.values):
        return core
    return np.delete(core, factor(len(core), *square, tolerance, modulus, poll).columns)


def _core(held: Flags, width: int) -> Integers:
    return np.flatnonzero(held == (np.arange(len(held)) >= width))
