"""Whole combinations of the integer variables along which the relaxation is thin.

This is Lenstra's idea. Extreme points of the region span an ellipsoid of about its shape, and
lattice reduction in that ellipsoid's norm finds the directions in which few whole layers meet it.
"""

from collections.abc import Callable

import numpy as np
from flint import fmpz_mat
from gmpy2 import mpq

from ellipsolve.model import Row
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.simplex.dual import OPTIMAL

_MOST_INTEGERS, _MOST_QUANTITIES = 64, 600
# An unbounded region is looked at within this distance of the relaxation's optimum.
_REACH = 1e5
# Past the second, rounding errors pass for fractions. Such a combination is of use only if one
# branch on it ends the search.
_LARGEST_COEFFICIENT, _LARGEST_STEERED = 10**7, 1000


def thin_combinations(
    root: Relaxation, incumbent: Incumbent, poll: Callable[[], None]
) -> tuple[list[Row], Floats]:
    """Rows with no sides, and by quantity the region's width, once those rows are added."""
    n, lp = root.width, root.lp
    integers = np.flatnonzero((root.is_integer & (lp.lower < lp.upper))[:n])
    if not 2 <= len(integers) <= _MOST_INTEGERS or n + root.height > _MOST_QUANTITIES:
        return [], np.empty(0)
    # Only the better points matter. Until one is known, those near the bound stand in for them.
    bound = mpq(root.objective * root.units.cost)
    near = bound + max(abs(bound) / 100, incumbent.spacing or 1)
    better = [Row("", root.facts.cost, upper=near if incumbent.x is None else incumbent.cost)]
    at = root.changed(np.ones(root.height, bool), better)
    at.lp.lower[:n] = np.maximum(lp.lower[:n], root.x - _REACH)
    at.lp.upper[:n] = np.minimum(lp.upper[:n], root.x + _REACH)
    directions, points = np.eye(len(integers), dtype=np.int64), [root.x[integers]]
    for _ in range(2):
        points += _extremes(at, integers, directions, poll)
        directions = _reduced(np.array(points) - points[0])
    widths = np.full(n, np.inf)
    widths[integers] = np.ptp(points, axis=0)
    values = np.array(points) @ directions.T
    holds_no_layer = np.ceil(values.min(axis=0) - 1e-4) > values.max(axis=0) + 1e-4
    is_steady = holds_no_layer | (np.abs(directions).max(axis=1) <= _LARGEST_STEERED)
    directions = directions[is_steady & (np.count_nonzero(directions, axis=1) > 1)]
    rows = [
        Row("", {int(j): mpq(int(a)) for j, a in zip(integers, direction, strict=True) if a})
        for direction in directions
    ]
    own = np.ptp(np.array(points) @ directions.T, axis=0)
    return rows, np.concatenate([widths, np.full(root.height, np.inf), own])


def _extremes(
    at: Relaxation, integers: Integers, directions: Integers, poll: Callable[[], None]
) -> list[Floats]:
    points = []
    for direction in (*directions, *-directions):
        at.lp.cost[:] = 0.0
        at.lp.cost[integers] = direction / np.abs(direction).max()
        at.forget_prices()
        if at.solve(poll) == OPTIMAL:
            points.append(at.x[integers])
    return points


def _reduced(points: Floats) -> Integers:
    """A basis of the whole vectors π that is short in ‖points·π‖, and of equals in ‖π‖."""
    size = points.shape[1]
    shape = np.asarray(np.linalg.qr(np.vstack([1e7 * points, np.eye(size)]), mode="r"))
    lattice = fmpz_mat([[int(entry) for entry in row] for row in np.rint(256 * shape.T)])
    rows = [list(map(int, row)) for row in lattice.lll(True)[1].tolist()]
    short = [row for row in rows if max(map(abs, row)) <= _LARGEST_COEFFICIENT]
    return np.array(short, np.int64).reshape(-1, size)
