"""Searches near a point, with most integer variables fixed."""

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.heuristics.scout import Scout
from ellipsolve.solver.integer.relaxation import Relaxation

_MOST_NODES = 1000
# With fewer of the variables fixed, the search is hardly smaller than the whole.
_LEAST_FIXED = 0.3


def search_roundings(scout: Scout, root: Relaxation, x: Floats, most_work: float) -> None:
    """Among the roundings of a point of the LP."""
    _search_box(scout, root, np.floor(x + 1e-6), np.ceil(x - 1e-6), most_work)


def search_near_best(scout: Scout, root: Relaxation, x: Floats, most_work: float) -> None:
    """With each variable fixed on which the best point and a point of the LP agree."""
    if (best := scout.incumbent.whole) is not None:
        agrees = np.abs(x - best) < 1e-6
        lower, upper = np.where(agrees, best, -np.inf), np.where(agrees, best, np.inf)
        _search_box(scout, root, lower, upper, most_work)


def _search_box(
    scout: Scout, root: Relaxation, lower: Floats, upper: Floats, most_work: float
) -> None:
    integers = np.flatnonzero(root.is_integer[: root.width])
    if np.mean((lower == upper)[integers]) >= _LEAST_FIXED:
        at, ends = root.fork(), (root.lp.lower[integers], root.lp.upper[integers])
        at.lp.lower[integers] = np.clip(lower[integers], *ends)
        at.lp.upper[integers] = np.clip(upper[integers], *ends)
        scout.search(at, _MOST_NODES, most_work)
