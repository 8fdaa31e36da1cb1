"""Rounds each integer variable in a direction that no row resists, or else to the nearest."""

import numpy as np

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
        scout.incumbent.propose(point)
