"""Rounds a node's float weights to short binary fractions, and bounds what they prove.

Sums are taken in floats, each with a rigorous limit on its error, so a leaf that passes here
passes the checker too. One that does not is left to exact arithmetic.
"""

import math
from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel_part
from ellipsolve.solver.integer.simplex.state import Lp, Records

_UNIT_ERROR = 2.0**-51
_EXACT_BELOW = 2.0**51
# Any weights that prove enough will do, so a leaf takes the first length that does.
_FEWEST_BITS, _MORE_BITS, _MOST_BITS = 6, 10, 46


class Sums(NamedTuple):
    """By quantity: its price, the sum of the terms' sizes, their number, and the price's error."""

    prices: Floats
    sizes: Floats
    terms: Integers
    errors: Floats
    # The quantities that have any term. The last entry is how many.
    touched: Integers


def new_sums(size: int) -> Sums:
    terms, touched = np.zeros(size, np.int64), np.zeros(size + 1, np.int64)
    return Sums(np.zeros(size), np.zeros(size), terms, np.zeros(size), touched)


class Repairs(NamedTuple):
    """Rounding may leave a price leaning on a bound that its variable lacks."""

    # A power of two that divides all of a column, where its floats are exact; otherwise 0.
    grains: Floats
    # Variables that a row bounds, each before those that its row needs bounded in turn: weight on
    # that row turns the price. The records hold `on`, `row` and `entry`.
    rows: Records
    # Shrinking all weights by this many roundings turns every price towards its cost.
    shrinkage: float


@kernel_part
def certify(
    lp: Lp, sums: Sums, repairs: Repairs, weights: Records, is_ray: bool, needed: float
) -> tuple[float, bool]:
    """By how much the bound passes what is needed, and whether it is a bound on the cost.

    `sums` is left holding the rounded weights. A ray that cannot be rounded may still serve,
    stretched, as duals.
    """
    largest, stretch, with_cost = 0.0, 1.0, not is_ray
    for place in range(len(weights)):
        largest = max(largest, abs(weights[place]["value"]))
    while True:
        bits, is_shrunk, bound = _FEWEST_BITS, False, 0.0
        while bits <= _MOST_BITS:
            grid = math.ldexp(1.0, math.frexp(largest * stretch)[1] - bits)
            factor = stretch * (1 - grid * repairs.shrinkage) if is_shrunk else stretch
            _weigh(lp, sums, repairs, weights, factor, grid, with_cost)
            bound, is_sound = _bound(lp, sums, repairs.grains, grid)
            margin = bound - needed if with_cost else bound
            if is_sound and margin > 0:
                return margin, with_cost
            is_shrunk = not (is_sound or is_shrunk) and with_cost and margin > 0
            is_shrunk = is_shrunk and 0 < grid * repairs.shrinkage < 0.1
            bits += 0 if is_shrunk else _MORE_BITS
        if with_cost or not bound > 0 or needed == math.inf:
            return 0.0, with_cost
        stretch, with_cost = 4 * (abs(needed) + 1) / bound, True


@kernel_part
def _error_of(sums: Sums, grains: Floats, k: int, grid: float) -> float:
    """A limit on the error of a price. A row's is its weight, which has none."""
    if k >= len(grains) or sums.sizes[k] < _EXACT_BELOW * grains[k] * min(grid, 1.0):
        return 0.0
    return float(sums.sizes[k] * (sums.terms[k] + 2) * _UNIT_ERROR)


@kernel_part
def _add(sums: Sums, k: int, term: float) -> None:
    if not sums.terms[k]:
        sums.touched[sums.touched[-1]] = k
        sums.touched[-1] += 1
    sums.prices[k] += term
    sums.sizes[k] += abs(term)
    sums.terms[k] += 1


@kernel_part
def _weigh(
    lp: Lp,
    sums: Sums,
    repairs: Repairs,
    weights: Records,
    factor: float,
    grid: float,
    with_cost: bool,
) -> None:
    n = len(lp.cost)
    for place in range(sums.touched[-1]):
        k = sums.touched[place]
        sums.prices[k], sums.sizes[k], sums.terms[k] = 0.0, 0.0, 0
    sums.touched[-1] = 0
    for j in range(n if with_cost else 0):
        if lp.cost[j] != 0:
            _add(sums, j, lp.cost[j])
    for place in range(len(weights) + len(repairs.rows)):
        if place < len(weights):
            row = weights[place]["row"]
            weight = round(weights[place]["value"] * factor / grid) * grid
        else:
            repair = repairs.rows[place - len(weights)]
            j, row = repair["on"], repair["row"]
            way = (lp.upper[j] == math.inf) - (lp.lower[j] == -math.inf) * 1.0
            shortfall = 2 * _error_of(sums, repairs.grains, j, grid) - way * sums.prices[j]
            if way == 0 or shortfall <= 0:
                continue
            steps = min(1.001 * shortfall / abs(repair["entry"] * grid), 2.0**40)
            weight = math.copysign(math.ceil(steps) * grid, -way * repair["entry"])
        # A sign that leans on a missing side is noise.
        if weight != 0 and math.isfinite(lp.lower[n + row] if weight > 0 else lp.upper[n + row]):
            _add(sums, n + row, weight)
            for p in range(lp.rows.start[row], lp.rows.start[row + 1]):
                _add(sums, int(lp.rows.at[p]), -weight * lp.rows.value[p])


@kernel_part
def _bound(lp: Lp, sums: Sums, grains: Floats, grid: float) -> tuple[float, bool]:
    """No more than the exact bound; and whether every side that may be leant on exists."""
    bound, mass, doubt, is_sound = 0.0, 0.0, 0.0, True
    for place in range(sums.touched[-1]):
        k = sums.touched[place]
        price, error = sums.prices[k], _error_of(sums, grains, k, grid)
        sums.errors[k] = error
        reach = abs(lp.lower[k]) if price + error > 0 else 0.0
        reach = max(reach, abs(lp.upper[k])) if price - error < 0 else reach
        if reach == math.inf:
            is_sound = False
        elif reach:
            if abs(price) > error:
                bound += price * (lp.lower[k] if price > 0 else lp.upper[k])
            mass, doubt = mass + abs(price) * reach, doubt + 2 * error * reach
    return bound - doubt - mass * (sums.touched[-1] + 2) * _UNIT_ERROR, is_sound
