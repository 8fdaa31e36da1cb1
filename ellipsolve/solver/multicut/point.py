"""A point with weights on its sides, and how far the two are from proving an optimum."""

import math
from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, kernel
from ellipsolve.solver.multicut.sides import Quantities, Sides


class Point(NamedTuple):
    # By quantity: a variable's value, or a row's price.
    unknowns: Floats
    # By side, and positive. A slack is the true one plus that side's loosening.
    slacks: Floats
    weights: Floats


class Reading(NamedTuple):
    """What follows from a point."""

    # By quantity. `coupled` is −Aᵀ·prices for variables and −Ax for rows, and `bent` is Qx.
    coupled: Floats
    bent: Floats
    values: Floats
    prices: Floats
    # The part of a variable's gradient that the prices leave unmet, or what an equality lacks.
    unmet: Floats
    # By side.
    loosening: Floats


class Totals(NamedTuple):
    objective: float
    # The sum of its terms' sizes.
    objective_size: float
    # Σ weight·slack.
    gap: float
    # The rows' prices prove objective ≥ bound − leaning·R for all feasible points with |xⱼ| ≤ R.
    bound: float
    leaning: float
    # With no objective, they prove 0 ≥ conflict − conflict_leaning·R.
    conflict: float
    conflict_leaning: float
    # The sum of the terms' sizes in `conflict`.
    conflict_size: float
    # By how much the point breaks sides and equalities: in all, and each at its price.
    violation: float
    priced_violation: float
    most_loosening: float
    most_unmet: float
    largest_value: float
    largest_price: float


@kernel
def price(quantities: Quantities, sides: Sides, point: Point, prices: Floats) -> None:
    """Net the weights by quantity. An inequality's price among the unknowns follows them."""
    for k in range(len(prices)):
        prices[k] = point.unknowns[k] if quantities.is_equality[k] else 0.0
    for i in range(len(sides.owner)):
        prices[sides.owner[i]] += sides.sign[i] * point.weights[i]
    for k in range(len(prices)):
        if not quantities.is_variable[k]:
            point.unknowns[k] = prices[k]


@kernel
def read(quantities: Quantities, sides: Sides, point: Point, reading: Reading) -> tuple[float, ...]:
    """Complete a reading that has `coupled`, `bent` and `prices`, and return its `Totals`."""
    is_variable, is_equality, lower, upper, cost, curvature = quantities
    coupled, bent, values, prices, unmet, loosening = reading
    objective = objective_size = gap = bound = leaning = 0.0
    conflict = conflict_leaning = conflict_size = 0.0
    violation = priced = most_loosening = most_unmet = largest_value = largest_price = 0.0
    for k in range(len(values)):
        if is_variable[k]:
            value = point.unknowns[k]
            reduced, pure = cost[k] + bent[k] + coupled[k], coupled[k]
            objective_size += abs(value) * (abs(cost[k]) + curvature[k] * abs(value))
            largest_price = max(largest_price, abs(cost[k]) + abs(bent[k]))
            objective += value * (cost[k] + bent[k] / 2)
            bound -= value * bent[k] / 2
            unmet[k] = reduced - prices[k]
            most_unmet = max(most_unmet, abs(unmet[k]))
            largest_value = max(largest_value, abs(value))
        else:
            value, reduced, pure = curvature[k] * prices[k] - coupled[k], prices[k], prices[k]
            unmet[k] = lower[k] - value if is_equality[k] else 0.0
            most_loosening = max(most_loosening, abs(unmet[k]))
        largest_price = max(largest_price, abs(reduced))
        values[k] = value
        excess = max(max(lower[k] - value, value - upper[k]), 0.0)
        violation += excess
        priced += excess * abs(prices[k])
        side = lower[k] if reduced > 0 else upper[k]
        bound += reduced * side if abs(side) < math.inf else 0.0
        leaning += 0.0 if abs(side) < math.inf else abs(reduced)
        side = lower[k] if pure > 0 else upper[k]
        term = pure * side if abs(side) < math.inf else 0.0
        conflict, conflict_size = conflict + term, conflict_size + abs(term)
        conflict_leaning += 0.0 if abs(side) < math.inf else abs(pure)
    for i in range(len(loosening)):
        loosening[i] = point.slacks[i] + sides.level[i] - sides.sign[i] * values[sides.owner[i]]
        gap += point.weights[i] * point.slacks[i]
        # A far side's slack is known only to its own rounding.
        most_loosening = max(most_loosening, abs(loosening[i]) - 1e-15 * point.slacks[i])
    return (
        objective,
        objective_size,
        gap,
        bound,
        leaning,
        conflict,
        conflict_leaning,
        conflict_size,
        violation,
        priced,
        most_loosening,
        most_unmet,
        largest_value,
        largest_price,
    )
