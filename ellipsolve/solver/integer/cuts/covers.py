"""Lifted cover cuts: items that overfill a knapsack cannot all be taken.

Each is proved by a small branch and bound on its one knapsack.
"""

from bisect import bisect_right
from collections.abc import Iterator
from typing import TypeAlias

from gmpy2 import mpq

from ellipsolve.result import Node
from ellipsolve.solver.integer.cuts.knapsacks import Knapsack, Literal, Literals
from ellipsolve.solver.integer.cuts.view import View
from ellipsolve.solver.integer.facts import Lemma, farkas

_MOST_ITEMS, _LARGEST_SIDE, _MOST_LEAVES = 200, 60, 40
# A branch on an item; or a leaf, with the price of a unit of the cut in weight, or None if the
# items that are left fall short of it.
_Plan: TypeAlias = "tuple[Literal, _Plan, _Plan] | mpq | None"


class _TooLong(Exception):
    """The cut is not worth its proof."""


def cover_cuts(view: View) -> Iterator[Lemma | None]:
    for knapsack in view.knapsacks.uneven:
        if len(knapsack.weights) <= _MOST_ITEMS and not view.fractional.isdisjoint(
            knapsack.weights
        ):
            lifted = _lifted_cover(knapsack, view.values_of(knapsack.weights))
            if lifted is not None:
                yield _proved(view.knapsacks.literals, knapsack, *lifted)


def _lifted_cover(
    knapsack: Knapsack, values: dict[Literal, float]
) -> tuple[dict[Literal, int], int] | None:
    """Items at 1 are held there at first, and let go once the others at the point are lifted."""
    weights, room = knapsack.weights, knapsack.capacity
    order = sorted(values, key=lambda item: (-round(values[item], 6), -weights[item]))
    held = [item for item in order if values[item] > 1 - 1e-6]
    inside = [item for item in order[len(held) :] if values[item] > 1e-6]
    room -= sum(weights[item] for item in held)
    cover, excess = [], -room
    for item in inside:
        if excess <= 0:
            cover.append(item)
            excess += weights[item]
    if excess <= 0 or room < 0:
        return None
    for item in reversed(list(cover)):
        if weights[item] < excess:
            cover.remove(item)
            excess -= weights[item]
    coefficients, most = dict.fromkeys(cover, 1), len(cover) - 1
    # The least weight that reaches each value of the left side.
    least = [mpq(0)]
    for weight in sorted(map(weights.__getitem__, cover)):
        least.append(least[-1] + weight)
    late = [item for item in inside if item not in coefficients and weights[item] > room]
    early = [item for item in inside if item not in coefficients and weights[item] <= room]
    zeros = order[len(held) + len(inside) :]
    for place, item in enumerate((*early, *held, *late, *zeros)):
        # The items at 0 add nothing to the excess, so they are lifted only if there is one.
        if place == len(early) + len(held) + len(late) and not _is_broken(
            coefficients, most, values
        ):
            return None
        weight, is_held = weights[item], values[item] > 1 - 1e-6
        reach = bisect_right(least, room + weight if is_held else room - weight) - 1
        coefficient = reach - most if is_held else most - max(reach, 0)
        if is_held:
            room, most = room + weight, max(reach, most)
        if most > _LARGEST_SIDE:
            return None
        if coefficient > 0:
            coefficients[item] = coefficient
            taken = [weight] * coefficient + [weight + each for each in least]
            least = [*map(min, least, taken), *taken[len(least) :]][: 2 * _LARGEST_SIDE]
    return (coefficients, most) if _is_broken(coefficients, most, values) else None


def _is_broken(coefficients: dict[Literal, int], most: int, values: dict[Literal, float]) -> bool:
    return sum(c * values[item] for item, c in coefficients.items()) > most + 0.01


def _proved(
    literals: Literals, knapsack: Knapsack, coefficients: dict[Literal, int], most: int
) -> Lemma | None:
    weights = knapsack.weights
    leaves = iter(range(_MOST_LEAVES))

    def plan(items: list[Literal], need: int, room: mpq) -> _Plan:
        """Refutes that the items, cheapest first, give `need` within the room."""
        missing, left = need, room
        for item in items if room >= 0 else []:
            rate = weights[item] / coefficients[item]
            if coefficients[item] >= missing or weights[item] > left:
                if rate * missing > left:
                    break
                heaviest = max(items[: items.index(item) + 1], key=weights.__getitem__)
                rest = [other for other in items if other != heaviest]
                if need <= 0:
                    raise _TooLong
                off = plan(rest, need, room)
                on = plan(rest, need - coefficients[heaviest], room - weights[heaviest])
                return heaviest, off, on
            missing, left = missing - coefficients[item], left - weights[item]
        else:
            rate = mpq(0) if room < 0 else None
        if next(leaves, None) is None:
            raise _TooLong
        return rate

    def nodes(step: _Plan, split: str) -> list[Node]:
        if isinstance(step, tuple):
            return literals.either(step[0], nodes(step[1], split), nodes(step[2], split))
        if step is None:
            return [farkas({split: -1})]
        return [farkas({knapsack.name: knapsack.sign, split: -step})]

    items = sorted(coefficients, key=lambda item: weights[item] / coefficients[item])
    try:
        whole = plan(items, most + 1, knapsack.capacity)
    except _TooLong:
        return None
    return literals.cut(coefficients, most, lambda split: nodes(whole, split))
