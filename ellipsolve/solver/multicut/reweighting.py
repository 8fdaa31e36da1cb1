"""The compiled parts of a step: searches along the line of centres and the plane of weights."""

import math

from ellipsolve.solver.compiled import Floats, kernel, kernel_part

# In one step a weight keeps at least this share: one that falls too far takes many steps to return.
_FLOOR = 0.05
_NEWTON_STEPS = 8


@kernel
def feasible_span(start: Floats, slope: Floats) -> tuple[float, float]:
    """The μ ≥ 0 for which start + μ·slope ≥ 0. There are none if the ends cross."""
    low, high = 0.0, math.inf
    for i in range(len(start)):
        if slope[i] > 0:
            low = max(low, -start[i] / slope[i])
        elif slope[i] < 0:
            high = min(high, -start[i] / slope[i])
    return low, high


@kernel_part
def _slope(
    cost: Floats, first: Floats, second: Floats, a: float, b: float, t: float, z: Floats
) -> float:
    total = 0.0
    for i in range(len(z)):
        change = a * first[i] + b * second[i]
        total += change * (cost[i] - 1 / (z[i] + t * change))
    return total


@kernel
def best_factors(cost: Floats, first: Floats, second: Floats, z: Floats) -> None:
    """Minimise Σ (costᵢ·zᵢ − log zᵢ) over z = 1 + a·first + b·second, by Newton's method."""
    for i in range(len(z)):
        z[i] = 1.0
    for _ in range(_NEWTON_STEPS):
        ga = gb = haa = hab = hbb = 0.0
        for i in range(len(z)):
            inverse = 1 / z[i]
            u, v = first[i] * inverse, second[i] * inverse
            ga, gb = ga + cost[i] * first[i] - u, gb + cost[i] * second[i] - v
            haa, hab, hbb = haa + u * u, hab + u * v, hbb + v * v
        haa, hbb = haa * (1 + 1e-10) + 1e-30, hbb * (1 + 1e-10) + 1e-30
        determinant = haa * hbb - hab * hab
        a, b = (hab * gb - hbb * ga) / determinant, (hab * ga - haa * gb) / determinant
        decrease = -(ga * a + gb * b)
        if not 0 < decrease < math.inf:
            return
        steepest = 0.0
        for i in range(len(z)):
            fall = -(a * first[i] + b * second[i]) / (z[i] - _FLOOR)
            steepest = fall if fall > steepest else steepest
        t = 0.95 / max(steepest, 0.95)
        while t > 1e-12 and _slope(cost, first, second, a, b, t, z) > decrease / 2:
            t /= 2
        for i in range(len(z)):
            z[i] += t * (a * first[i] + b * second[i])
        if decrease < 0.1 or t < 0.01:
            return
