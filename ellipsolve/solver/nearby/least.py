"""From a point that meets loosened conditions to one that oversteps the written ones least.

The moves are far too small for floats to see beside the data. So the program that finds them is
posed around the point, magnified, and with only the conditions that are close to it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gmpy2 import mpq

from ellipsolve.allowances import largest, power_of_ten_below
from ellipsolve.model import Limit, Terms, dot
from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.program import Frame, Optimum, Program, Solve

# In multiples of the greatest room: how far away a side still counts as close.
_CLOSE = 1000
# The origin is the point, rounded to this share of the least room.
_GRID = mpq(1, 10**6)


class Side(NamedTuple):
    """It may be overstepped by `room`, at a price of `weight` for each unit."""

    value: mpq
    room: mpq = ZERO
    weight: mpq = ZERO
    # The point has to stay on it or beyond it, because a dual leans on it.
    is_tight: bool = False


@dataclass(frozen=True)
class Condition:
    """`name` is for the log. The sides may cross."""

    name: str
    terms: Terms
    lower: Side | None
    upper: Side | None

    def sides(self) -> list[tuple[int, Side]]:
        return [(way, side) for way, side in ((-1, self.lower), (1, self.upper)) if side]


def least_overstep(
    conditions: Sequence[Condition], point: list[mpq], held: set[int], solve: Solve, *, near: bool
) -> list[mpq]:
    """The coordinates in `held` keep their values. With `near`, the others move only slightly."""
    rooms = [side.room for each in conditions for _, side in each.sides() if side.room]
    if not rooms or len(held) == len(point):
        return point
    step, grid = power_of_ten_below(max(rooms)), power_of_ten_below(_GRID * min(rooms))
    origin = [x if j in held else (x / grid + ONE / 2) // 1 * grid for j, x in enumerate(point)]
    pending = [_shifted(each, origin, held, step) for each in conditions]
    pending = [each for each in pending if each.terms]
    taken: list[Condition] = []
    is_due = [_is_close(each) for each in pending]
    move = [ZERO] * len(point)
    while any(is_due):
        taken += [each for each, due in zip(pending, is_due, strict=True) if due]
        pending = [each for each, due in zip(pending, is_due, strict=True) if not due]
        move = _best_move(taken, len(point), solve, mpq(_CLOSE) if near else None)
        is_due = [_is_broken(each, move) for each in pending]
    return [at + step * change for at, change in zip(origin, move, strict=True)]


def _shifted(condition: Condition, origin: list[mpq], held: set[int], step: mpq) -> Condition:
    """On (x − origin) / step."""
    terms = {j: a for j, a in condition.terms.items() if j not in held}
    if not terms:
        return replace(condition, terms={})
    at = dot(condition.terms, origin)
    lower, upper = (
        side and side._replace(value=(side.value - at) / step, room=side.room / step)
        for side in (condition.lower, condition.upper)
    )
    return Condition(condition.name, terms, lower, upper)


def _is_close(condition: Condition) -> bool:
    reach = _CLOSE * largest(condition.terms.values())
    return any(side.is_tight or way * side.value <= reach for way, side in condition.sides())


def _is_broken(condition: Condition, move: list[mpq]) -> bool:
    value = dot(condition.terms, move)
    return any(way * (value - side.value) > 0 for way, side in condition.sides())


def _best_move(conditions: list[Condition], size: int, solve: Solve, reach: Limit) -> list[mpq]:
    """Each side with room gets a column of its own, which takes up the overstep."""
    used = sorted({j for each in conditions for j in each.terms})
    column = {j: place for place, j in enumerate(used)}
    ranges: list[tuple[Limit, Limit]] = [(reach and -reach, reach)] * len(used)
    rows: list[Terms] = []
    row_ranges: list[tuple[Limit, Limit]] = []
    names, cost = [], {}
    for condition in conditions:
        for sides in _groups(condition):
            terms = {column[j]: a for j, a in condition.terms.items()}
            ends: dict[int, Limit] = {-1: None, 1: None}
            for way, side in sides:
                ends |= dict.fromkeys(ends if side.is_tight else [way], side.value)
                if side.room:
                    terms[len(ranges)], cost[len(ranges)] = mpq(-way), side.weight
                    ranges.append((ZERO, side.room))
            rows.append(terms)
            row_ranges.append((ends[-1], ends[1]))
            names.append(condition.name)
    names = ["objective"] * len(ranges) + names
    lower, upper = map(list, zip(*ranges, *row_ranges, strict=True))
    optimum = solve(Program(rows, lower, upper, names, cost, Frame("least moves", {})))
    assert isinstance(optimum, Optimum), "the first point is feasible, and no cost is negative"
    return [optimum.x[column[j]] if j in column else ZERO for j in range(size)]


def _groups(condition: Condition) -> list[list[tuple[int, Side]]]:
    """The sides that can share a row."""
    sides, lower, upper = condition.sides(), condition.lower, condition.upper
    if lower and upper and lower.value > upper.value:
        return [[each] for each in sides]
    return [[(way, side) for way, side in sides if side.is_tight] or sides]
