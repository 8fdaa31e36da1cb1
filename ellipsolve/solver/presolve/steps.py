"""The five changes that all rules are made of, each beside what undoes it.

Undoing takes the values, prices and places of a solution of the smaller program, and makes them
one of the larger. It keeps a basis a basis, and a contradiction's weights a contradiction.
"""

import math
from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.presolve.numbers import excess, inverse, plus, times
from ellipsolve.solver.presolve.work import (
    ACROSS,
    COST,
    CREDIT,
    GONE,
    HEAD,
    LENGTH,
    LOWER,
    NEXT,
    NOTED,
    STEPS,
    UPPER,
    VARIABLES_LEFT,
    WIDTH,
    Record,
    Work,
    add_entry,
    remove_entry,
    set_sides,
)
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC, BETWEEN, Standing

FIX, DROP, TIGHTEN, MERGE, SUBSTITUTE = range(5)
NOTHING = -1
# An entry that has shrunk to this share of its terms is all rounding in floats.
_CANCELLED = 1e-13


class Step(NamedTuple):
    """Quantity `gone` leaves the program.

    FIX holds a variable at its `side`, or at 0 if that is BETWEEN.
    DROP removes a row. With a `side`, the row only just reaches it, and its variables get fixed.
    TIGHTEN removes a row that is `factor` times the quantity `other`, whose sides it narrows.
    MERGE lets `other` stand for itself plus `factor` times a variable.
    SUBSTITUTE solves the row `other`, held at its `side`, for a variable whose entry is `factor`.
    The row stays, as the rest of its terms, and keeps the variable within its bounds.
    """

    kind: int
    gone: int
    other: int
    side: int
    factor: complex


@kernel_part
def no_step() -> Step:
    return Step(NOTHING, 0, 0, 0, 0j)


@kernel_part
def apply(w: Work, record: Record, step: Step) -> None:
    kind, gone, other, side, factor = step
    numbers, at = w.numbers, w.counts[STEPS]
    facts, cost = record.facts[at], numbers[gone, COST]
    lower, upper = numbers[other, LOWER], numbers[other, UPPER]
    # What each row of a variable that goes loses, for each unit of its entry.
    shift = 0j
    if kind == FIX:
        shift = 0j if side == BETWEEN else numbers[gone, LOWER if side == AT_LOWER else UPPER]
        facts[0], facts[1] = shift.real, cost.real
    elif kind == TIGHTEN:
        low, high = _multiple(w, gone, inverse(factor))
        # Which of the two sides now come from the row, and whether they meet.
        facts[1], facts[2] = excess(low, lower, 0.0) > 0, excess(upper, high, 0.0) > 0
        lower, upper = low if facts[1] else lower, high if facts[2] else upper
        facts[0], facts[3] = factor.real, excess(upper, lower, 0.0) == 0
        upper = lower if facts[3] else upper
    elif kind == MERGE:
        facts[0], facts[1], facts[2] = factor.real, lower.real, upper.real
        facts[3], facts[4] = numbers[gone, LOWER].real, numbers[gone, UPPER].real
        low, high = _multiple(w, gone, factor)
        lower, upper = plus(lower, low), plus(upper, high)
    elif kind == SUBSTITUTE:
        level = lower if side == AT_LOWER else upper
        facts[0], facts[1], facts[2] = factor.real, level.real, cost.real
        low, high = _multiple(w, gone, -factor)
        lower, upper, reciprocal = plus(level, low), plus(level, high), inverse(factor)
        shift = times(level, reciprocal)
        _eliminate(w, gone, other, reciprocal)
    numbers[-1, COST] = plus(numbers[-1, COST], times(cost, shift))

    node = w.lines[gone, HEAD]
    while node >= 0:
        k, entry = w.nodes[node, ACROSS], w.entries[node >> 1]
        remove_entry(w, node >> 1)
        if kind in (FIX, DROP) or (kind == SUBSTITUTE and k != other):
            record.indices[w.counts[NOTED]], record.values[w.counts[NOTED]] = k, entry.real
            w.counts[NOTED] += 1
        if shift.real:
            for end in (LOWER, UPPER):
                numbers[k, end] = plus(numbers[k, end], -times(entry, shift))
        if kind == DROP and side:
            bound = numbers[k, UPPER if side * entry.real > 0 else LOWER]
            set_sides(w, k, bound, bound)
        node = w.nodes[node, NEXT]
    if kind not in (FIX, DROP) and (kind != TIGHTEN or facts[1] or facts[2]):
        set_sides(w, other, lower, upper)
    w.lines[gone, GONE] = 1
    w.counts[VARIABLES_LEFT] -= gone < w.counts[WIDTH]
    for place, value in enumerate((kind, gone, other, side, w.counts[NOTED])):
        record.steps[at, place] = value
    w.counts[STEPS] += 1


@kernel_part
def _multiple(w: Work, k: int, factor: complex) -> tuple[complex, complex]:
    """The sides of factor × quantity k."""
    low, high = times(factor, w.numbers[k, LOWER]), times(factor, w.numbers[k, UPPER])
    return (low, high) if factor.real > 0 else (high, low)


@kernel_part
def _eliminate(w: Work, j: int, pivot_row: int, reciprocal: complex) -> None:
    """Subtract the pivot row from the cost and from j's other rows, but for their entries of j."""
    nodes, lines, cost = w.nodes, w.lines, w.numbers[j, COST]
    across = lines[pivot_row, HEAD] if lines[j, LENGTH] > 1 or cost.real else -1
    while across >= 0:
        k, rate = nodes[across, ACROSS], -times(w.entries[across >> 1], reciprocal)
        down = lines[j, HEAD] if k != j else -1
        w.counts[CREDIT] -= 1
        if k != j:
            w.numbers[k, COST] = plus(w.numbers[k, COST], times(cost, rate))
        while down >= 0:
            row = nodes[down, ACROSS]
            if row != pivot_row:
                value = change = times(w.entries[down >> 1], rate)
                line = k if lines[k, LENGTH] < lines[row, LENGTH] else row
                node = lines[line, HEAD]
                while node >= 0 and nodes[node, ACROSS] != row + k - line:
                    node = nodes[node, NEXT]
                if node >= 0:
                    value = plus(w.entries[node >> 1], change)
                    remove_entry(w, node >> 1)
                if abs(value.real) > _CANCELLED * abs(change.real):
                    add_entry(w, row, k, value)
            down = nodes[down, NEXT]
        across = nodes[across, NEXT]


@kernel
def undo(record: Record, standing: Standing, cost_weight: float) -> None:
    """`cost_weight` is 1 for prices, and 0 for the weights of a contradiction."""
    values, prices, places = standing
    for at in range(len(record.steps) - 1, -1, -1):
        kind, gone, other, side, end = record.steps[at]
        facts, start = record.facts[at], record.steps[at - 1, 4] if at else 0
        indices, entries = record.indices[start:end], record.values[start:end]
        if kind == DROP:
            _undo_drop(standing, gone, side, indices, entries)
        elif kind == TIGHTEN:
            _undo_tighten(standing, gone, other, facts)
        elif kind == MERGE:
            _undo_merge(standing, gone, other, facts)
        else:
            shift = facts[0] if kind == FIX else facts[1] / facts[0]
            price = cost_weight * facts[1 if kind == FIX else 2]
            for place in range(len(indices)):
                values[indices[place]] += entries[place] * shift
                price -= entries[place] * prices[indices[place]]
            if kind == FIX:
                values[gone], prices[gone], places[gone] = shift, price, side
                continue
            values[gone], values[other] = shift - values[other] / facts[0], facts[1]
            prices[gone] = -facts[0] * prices[other]
            prices[other] += price / facts[0]
            places[gone], places[other] = _place_of_multiple(places[other], -facts[0]), side


@kernel_part
def _place_of_multiple(place: int, factor: float) -> int:
    return -place if factor < 0 and place != BETWEEN else place


@kernel_part
def _undo_drop(standing: Standing, row: int, side: int, indices: Integers, entries: Floats) -> None:
    """A forcing row gets the least dual that leaves no price leaning on it."""
    values, prices, places = standing
    values[row], prices[row], places[row] = 0.0, 0.0, BASIC
    deciding = -1
    for at in range(len(indices)):
        j = indices[at]
        values[row] += entries[at] * values[j]
        if side:
            places[j] = _place_of_multiple(-side, entries[at])
            if side * prices[j] / entries[at] > side * prices[row]:
                prices[row], deciding = prices[j] / entries[at], j
    if deciding >= 0:
        for at in range(len(indices)):
            prices[indices[at]] -= prices[row] * entries[at]
        places[row], places[deciding], prices[deciding] = side, BASIC, 0.0


@kernel_part
def _undo_tighten(standing: Standing, row: int, k: int, facts: Floats) -> None:
    """A price that leans on a side which came from the row is the row's."""
    values, prices, places = standing
    values[row], prices[row], places[row] = facts[0] * values[k], 0.0, BASIC
    if facts[3] and places[k] != BASIC:
        places[k] = AT_LOWER if prices[k] >= 0 else AT_UPPER
    if (places[k] == AT_LOWER and facts[1]) or (places[k] == AT_UPPER and facts[2]):
        prices[row], places[row] = prices[k] / facts[0], _place_of_multiple(places[k], facts[0])
        prices[k], places[k] = 0.0, BASIC


@kernel_part
def _undo_merge(standing: Standing, j: int, k: int, facts: Floats) -> None:
    """Split the sum so that one of the two is at a side."""
    values, prices, places = standing
    factor, total, place = facts[0], values[k], places[k]
    prices[j] = factor * prices[k]
    if place in (AT_LOWER, AT_UPPER):
        places[j] = _place_of_multiple(place, factor)
    else:
        places[j] = (
            AT_LOWER if facts[3] > -math.inf else AT_UPPER if facts[4] < math.inf else BETWEEN
        )
    values[j] = 0.0 if places[j] == BETWEEN else facts[3 if places[j] == AT_LOWER else 4]
    values[k] = total - factor * values[j]
    is_between = not facts[1] <= values[k] <= facts[2] or places[j] == BETWEEN
    if place in (BASIC, BETWEEN) and is_between and (facts[1] > -math.inf or facts[2] < math.inf):
        places[k] = AT_LOWER if values[k] - facts[1] < facts[2] - values[k] else AT_UPPER
        values[k] = facts[1 if places[k] == AT_LOWER else 2]
        values[j], places[j] = (total - values[k]) / factor, place
