"""The first point and weights, by least squares, after Mehrotra."""

import numpy as np

from ellipsolve.solver.multicut.point import Point
from ellipsolve.solver.multicut.sides import Region

# Stiffnesses, where a quantity with sides has 1.
_FREE, _EQUALITY = 1e-2, 1e8
# Scaling has brought the typical side and the largest cost to 1.
_LEAST_SLACK, _LEAST_WEIGHT = 1.0, 1e-3
_FAR = 1e4


def first_point(region: Region, caution: float) -> Point:
    """Slacks and weights are at least `caution` times what the data suggest."""
    factors, (owner, sign, level) = region.factors, region.sides
    is_variable, is_equality, lower, upper, cost, curvature = region.quantities
    count = region.total(np.ones(len(owner)))
    stiffness = np.where(is_equality, _EQUALITY, np.where(count > 0, 1.0, _FREE))
    factors.diagonal[:] = np.where(is_variable, stiffness + curvature, -1 / stiffness)
    factors.factor()

    # The point whose quantities come nearest to their allowed values of least size.
    wanted = np.clip(0.0, lower, upper)
    side = np.where(is_variable, stiffness * wanted, -wanted)
    unknowns = side.copy()
    factors.solve(unknowns)
    values = np.where(is_variable, unknowns, wanted - unknowns / stiffness)
    slacks = sign * values[owner] - level

    # The least prices that add up to the cost.
    moves = -cost
    factors.solve(moves)
    prices = np.where(is_variable, -stiffness * moves, moves)
    weights = sign * prices[owner]
    weights = np.where(count[owner] > 1, np.maximum(weights, 0.0), weights)
    unknowns = np.where(is_variable, unknowns, prices)
    if not len(owner):
        return Point(unknowns, slacks, weights)

    slacks += max(-1.5 * slacks.min(), _LEAST_SLACK)
    weights += max(-1.5 * weights.min(), _LEAST_WEIGHT)
    # A side far beyond the others gets a small weight, rather than setting the scale for them all.
    near = np.minimum(slacks, _FAR * np.median(slacks))
    gap = near @ weights
    shift = caution * gap / 2 / weights.sum()
    weights += caution * gap / 2 / near.sum()
    slacks += shift
    weights *= (near + shift) / slacks
    return Point(unknowns, slacks, weights)
