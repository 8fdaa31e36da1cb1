"""Which of the unknowns that a partition would solve for depend on the others.

The core of a basis is a symmetric matrix, on the variables that are off their bounds and the rows
that are tight. So as many independent columns as it has, with the same rows, have an inverse.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.residues import PRIMES, whole_residues
from ellipsolve.solver.quadratic.exact import Conditions
from ellipsolve.solver.quadratic.floating import FloatConditions, balancing, shunning_long_rows
from ellipsolve.solver.quadratic.staircase import Flags, basic_unknowns

# A column that is this near to depending on others is parked. The path takes it in if it has to.
_CLEARLY_INDEPENDENT = 1e-7
_PADDING = 1e-13


def nearly_dependent(floats: FloatConditions, held: Flags) -> Integers:
    """A padded diagonal lets LU go on past a dependent column, whose pivot is then that small."""
    core = _core(held, floats.scaled.width)
    if not len(core):
        return core
    is_row = core >= floats.scaled.width
    square = floats.square[:, core][core]
    scales = balancing(square, is_row)
    square.data *= scales[square.indices] * np.repeat(scales, np.diff(square.indptr))
    square += sparse.diags_array(np.where(is_row, _PADDING, -_PADDING), format="csc")
    weights = shunning_long_rows(square)
    square.data *= weights[square.indices]
    try:
        factors = splu(square)
    except RuntimeError:
        return core
    pivots: Floats = np.abs(factors.U.diagonal()) / weights[np.argsort(factors.perm_r)]
    return core[~(pivots[factors.perm_c] > _CLEARLY_INDEPENDENT)]


def dependent_modulo_prime(conditions: Conditions, held: Flags) -> Integers:
    core, prime = _core(held, conditions.program.width), PRIMES[0]
    square = conditions.matrix.part(core, basic_unknowns(held)[core])
    if not len(square.columns):
        return core
    lines = square.starts, square.columns, whole_residues(square.wholes, prime)
    return np.delete(core, factor(len(core), *lines, 0.5, float(prime)).columns)


def _core(held: Flags, width: int) -> Integers:
    return np.flatnonzero(held == (np.arange(len(held)) >= width))
