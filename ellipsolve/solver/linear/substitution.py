"""Solves with LU factors of full rank. Both overwrite their right-hand side.

Unsigned indices spare numba's test for negative ones.
"""

import numpy as np

from ellipsolve.solver.compiled import Floats, kernel_part
from ellipsolve.solver.linear.markowitz import Factors
from ellipsolve.solver.linear.residues import reduced


@kernel_part
def substitute(factors: Factors, side: Floats, solution: Floats, modulus: float) -> None:
    """Solve Mx = b."""
    rows, columns, reciprocals, starts, indices, values = factors
    for t in range(len(rows)):
        pivot = reduced(side[rows[t]], modulus)
        if pivot:
            for at in range(np.uint64(starts[2 * t + 1]), np.uint64(starts[2 * t + 2])):
                side[np.uint64(indices[at])] -= reduced(values[at] * pivot, modulus)
    for t in range(len(rows) - 1, -1, -1):
        total = side[rows[t]]
        for at in range(np.uint64(starts[2 * t]), np.uint64(starts[2 * t + 1])):
            total -= reduced(values[at] * solution[np.uint64(indices[at])], modulus)
        solution[columns[t]] = reduced(reduced(total, modulus) * reciprocals[t], modulus)


@kernel_part
def substitute_transposed(factors: Factors, side: Floats, solution: Floats, modulus: float) -> None:
    """Solve Mᵀy = c."""
    rows, columns, reciprocals, starts, indices, values = factors
    for t in range(len(rows)):
        pivot = reduced(reduced(side[columns[t]], modulus) * reciprocals[t], modulus)
        solution[rows[t]] = pivot
        if pivot:
            for at in range(np.uint64(starts[2 * t]), np.uint64(starts[2 * t + 1])):
                side[np.uint64(indices[at])] -= reduced(values[at] * pivot, modulus)
    for t in range(len(rows) - 1, -1, -1):
        total = solution[rows[t]]
        for at in range(np.uint64(starts[2 * t + 1]), np.uint64(starts[2 * t + 2])):
            total -= reduced(values[at] * solution[np.uint64(indices[at])], modulus)
        solution[rows[t]] = reduced(total, modulus)
