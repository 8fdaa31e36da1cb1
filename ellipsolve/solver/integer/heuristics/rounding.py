"""Rounds each integer variable in a direction that no row resists, or else to the nearest."""

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.heuristics.scout import Scout
from ellipsolve.solver.integer.relaxation import Relaxation, owners


def round_point(scout: Scout, at: Relaxation) -> None:
    lp, n, matrix = at.lp, at.width, at.matrix
    has_lower, has_upper = (np.isfinite(side[n:])[owners(matrix)] for side in (lp.lower, lp.upper))
    is_positive = matrix.data > 0
    against_up = np.bincount(matrix.indices, np.where(is_positive, has_upper, has_lower), n)
    against_down = np.bincount(matrix.indices, np.where(is_positive, has_lower, has_upper), n)
    up, down = np.ceil(at.x - 1e-6), np.floor(at.x + 1e-6)
    safe = np.where(against_up == 0, up, np.where(against_down == 0, down, np.rint(at.x)))
    for point in (np.rint(at.x), safe, up):
        scout.incumbent.propose(_trimmed(at, np.where(at.is_integer[:n], point, at.x)))


def _trimmed(at: Relaxation, x: Floats) -> Floats:
    """Take back each costly rounding that the rows turn out not to need, the longest first."""
    lp, n, columns = at.lp, at.width, at.lp.columns
    values, lower, upper = at.matrix @ x, lp.lower[n:] - 1e-9, lp.upper[n:] + 1e-9
    if ((lower <= values) & (values <= upper)).all():
        costly = np.flatnonzero((lp.cost * (x - at.x) > 0) & (at.fractions > 1e-6))
        for j in costly[np.argsort(-np.abs(x - at.x)[costly], kind="stable")].tolist():
            entries, step = slice(*columns.start[j : j + 2]), np.sign(at.x[j] - x[j])
            rows = columns.at[entries]
            moved = values[rows] + step * columns.value[entries]
            if ((lower[rows] <= moved) & (moved <= upper[rows])).all():
                values[rows], x[j] = moved, x[j] + step
    return x
