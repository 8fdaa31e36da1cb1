"""The compiled parts of a step: the ellipsoid's matrix, and the directions that it gives.

Every direction removes the loosening and the unmet gradient. They differ in what they ask of each
side's product weight·slack, to first order: nothing at all, for the one that ends at the centre.
"""

from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, kernel
from ellipsolve.solver.linear.cholesky.graph import Flags
from ellipsolve.solver.multicut.point import Point, Reading
from ellipsolve.solver.multicut.sides import Quantities, Sides
from ellipsolve.solver.multicut.softening import Softening

# Products within this factor of their target are left alone.
_SPREAD = 10.0


class Cut(NamedTuple):
    """The ellipsoid at a point."""

    quantities: Quantities
    sides: Sides
    point: Point
    reading: Reading
    # By quantity: 1/d for a row, and for a variable the part of d that the box supplies.
    give: Floats
    # By side: 1/slack.
    nearness: Floats


class Direction(NamedTuple):
    # By side, the product that it aims at; by quantity, its equations' right-hand side.
    aims: Floats
    side: Floats
    change: Point


@kernel
def stiffen(cut: Cut, softening: Softening, diagonal: Floats) -> None:
    """K's diagonal, in which a side has the stiffness weight/slack."""
    quantities, sides, point, _, give, nearness = cut
    for k in range(len(diagonal)):
        diagonal[k] = 0.0
    for i in range(len(nearness)):
        nearness[i] = 1 / point.slacks[i]
        diagonal[sides.owner[i]] += point.weights[i] * nearness[i]
    for k in range(len(diagonal)):
        if quantities.is_variable[k]:
            share = softening.box if diagonal[k] else softening.free
            give[k] = share / (1 + point.unknowns[k] ** 2) + softening.variables
            diagonal[k] += give[k] + quantities.curvature[k]
        else:
            give[k] = softening.equality if quantities.is_equality[k] else 1 / (diagonal[k] + 1e-60)
            diagonal[k] = -give[k] - softening.rows - quantities.curvature[k]


@kernel
def pose(cut: Cut, direction: Direction) -> None:
    """Write the right-hand side, also into the change of the unknowns, ready to be solved for."""
    quantities, sides, point, reading, give, nearness = cut
    aims, side, change = direction
    for k in range(len(side)):
        side[k] = 0.0
    for i in range(len(aims)):
        pull = (aims[i] + point.weights[i] * (reading.loosening[i] - point.slacks[i])) * nearness[i]
        side[sides.owner[i]] += sides.sign[i] * pull
    for k in range(len(side)):
        side[k] = (side[k] if quantities.is_variable[k] else -give[k] * side[k]) - reading.unmet[k]
        change.unknowns[k] = side[k]


@kernel
def follow(cut: Cut, direction: Direction) -> tuple[float, float]:
    """From the change of the unknowns, those of the slacks and weights. Returns the greatest
    share of itself that a slack loses, and that a weight does."""
    quantities, sides, point, reading, give, nearness = cut
    aims, side, change = direction
    slack_loss = weight_loss = 0.0
    for i in range(len(aims)):
        k, weight = sides.owner[i], point.weights[i]
        move = change.unknowns[k]
        move = move if quantities.is_variable[k] else -side[k] - give[k] * move
        slack = sides.sign[i] * move - reading.loosening[i]
        gain = (aims[i] - weight * (point.slacks[i] + slack)) * nearness[i]
        change.slacks[i], change.weights[i] = slack, gain
        slack_loss = max(slack_loss, -slack * nearness[i])
        if -gain > weight_loss * weight:
            weight_loss = -gain / weight
    return slack_loss, weight_loss


@kernel
def recentre(
    point: Point, direction: Direction, lengths: tuple[float, float], target: float, aims: Floats
) -> None:
    """Aims that also bring the outlying products, at those lengths, back towards the target."""
    change, low, high = direction.change, target / _SPREAD, target * _SPREAD
    for i in range(len(aims)):
        slack = point.slacks[i] + lengths[0] * change.slacks[i]
        product = slack * (point.weights[i] + lengths[1] * change.weights[i])
        push = low - product if product < low else high - product if product > high else 0.0
        aims[i] = direction.aims[i] + (push if push > -high else -high)


@kernel
def advance(is_variable: Flags, point: Point, change: Point, lengths: tuple[float, float]) -> None:
    """Values and slacks go by the first length, and prices and weights by the second."""
    for k in range(len(is_variable)):
        point.unknowns[k] += (lengths[0] if is_variable[k] else lengths[1]) * change.unknowns[k]
    for i in range(len(point.slacks)):
        point.slacks[i] += lengths[0] * change.slacks[i]
        point.weights[i] += lengths[1] * change.weights[i]
