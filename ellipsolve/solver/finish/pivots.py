"""Compiled pivoting in floats: the pushes that reach a basis, and the pivots that repair one."""

import math
from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.finish.ratios import (
    DUAL_REPAIR,
    PRIMAL_REPAIR,
    PUSH_PRICES,
    PUSH_VALUES,
    Task,
    blocking,
    worst,
)
from ellipsolve.solver.finish.tableau import (
    COLUMN_END,
    CREDIT,
    CURSOR,
    ETAS,
    ROW_END,
    Inverse,
    Quantities,
    Row,
    add_column,
    exchange,
    load_column,
    load_row,
)
from ellipsolve.solver.linear.lines import Lines
from ellipsolve.solver.linear.triangles import add_entry

# STALE asks for fresh factors. ENDLESS is a step that nothing blocks.
DONE, PAUSED, STALE, ENDLESS = range(4)


class _Step(NamedTuple):
    """What a ratio test found. With no partner, the quantity's own move is the whole step."""

    partner: int
    length: float


@kernel
def pivot_until(
    q: Quantities, inverse: Inverse, rows: Lines, columns: Lines, row: Row, task: Task
) -> int:
    etas, counts = inverse.etas, inverse.counts
    pushing, dual = task.kind <= PUSH_VALUES, task.kind in (PUSH_PRICES, DUAL_REPAIR)
    for _ in range(task.steps):
        first = etas.starts[counts[ETAS]]
        is_full = counts[ETAS] == len(etas.starts) - 1 or first + len(q.basic) > len(etas.values)
        if is_full or (counts[CREDIT] < 0 and counts[ETAS]):
            return STALE
        if pushing:
            k = task.pushes[counts[CURSOR]] if counts[CURSOR] < len(task.pushes) else -1
        else:
            k = counts[CURSOR] = worst(q, not dual, task.tolerance)
        if k < 0:
            return DONE
        if (q.place[k] >= 0) != dual:
            counts[CURSOR] += 1
            continue

        # A dual step loads k's row and then its partner's column; a primal one, the reverse.
        entering, leaving = (-1, k) if dual else (k, -1)
        step = _Step(-1, 0.0)
        for turn in range(2):
            if (turn == 0) == dual:
                add_entry(inverse.work, q.place[leaving], 1.0)
                load_row(inverse, rows, q.place, row)
            else:
                add_column(inverse, columns, entering, 1.0)
                load_column(inverse)
            if turn == 0:
                indices = (
                    row.indices[: counts[ROW_END]]
                    if dual
                    else etas.indices[first : counts[COLUMN_END]]
                )
                entries = (
                    row.values[: counts[ROW_END]]
                    if dual
                    else etas.values[first : counts[COLUMN_END]]
                )
                step = _ratio_test(q, k, indices, entries, task)
                entering, leaving = (step.partner, k) if dual else (k, step.partner)
            if step.partner < 0 or task.kind == PUSH_VALUES:
                break
        if abs(step.length) == math.inf and not pushing:
            return ENDLESS
        if abs(step.length) < math.inf and not _take(
            q, etas, counts, row, task.kind, entering, leaving, step.length
        ):
            return STALE
        counts[CURSOR] += pushing
    return PAUSED


@kernel_part
def _ratio_test(q: Quantities, k: int, indices: Integers, entries: Floats, task: Task) -> _Step:
    """A price is pushed to zero, and a value to its nearer side. A repair of k's value raises the
    size of its price, and one of its price moves its value against that."""
    pushing, dual = task.kind <= PUSH_VALUES, task.kind in (PUSH_PRICES, DUAL_REPAIR)
    up, down = q.upper[k] - q.values[k], q.lower[k] - q.values[k]
    if dual:
        move = q.prices[k] if pushing else math.inf if up < 0 else -math.inf
    else:
        move = up if (up < -down if pushing else q.prices[k] < 0) else down
    at, length = blocking(q, indices, entries, move, task)
    if length == math.inf and pushing:
        move = -move
        at, length = blocking(q, indices, entries, move, task)
    partner = -1 if at < 0 else indices[at] if dual else q.basic[indices[at]]
    # A length of zero keeps its sign, which tells the side that the partner meets.
    return _Step(partner, math.copysign(max(length, 1e-300), move))


@kernel_part
def _take(
    q: Quantities,
    etas: Lines,
    counts: Integers,
    row: Row,
    kind: int,
    entering: int,
    leaving: int,
    length: float,
) -> bool:
    """False, with nothing changed, if the row and the column differ on the pivot: the etas have
    then drifted."""
    first, swaps = etas.starts[counts[ETAS]], entering >= 0 and leaving >= 0
    pivot_at, pivot, in_row = -1, 0.0, 0.0
    for at in range(first, counts[COLUMN_END] if swaps else first):
        if etas.indices[at] == q.place[leaving]:
            pivot_at, pivot = at, etas.values[at]
    if swaps and kind != PUSH_VALUES:
        for at in range(counts[ROW_END]):
            in_row += row.values[at] if row.indices[at] == entering else 0.0
        if not abs(pivot - in_row) < 1e-6 * abs(pivot) and counts[ETAS]:
            return False
        if not pivot:
            return True

    if leaving >= 0 and kind != PUSH_VALUES:
        change = q.prices[entering] / pivot if kind == PRIMAL_REPAIR else length
        weight = q.weights[entering] / pivot**2 if kind == PRIMAL_REPAIR else 0.0
        for at in range(counts[ROW_END]):
            k = row.indices[at]
            q.prices[k] -= change * row.values[at]
            q.weights[k] = max(q.weights[k], weight * row.values[at] ** 2)
        q.prices[leaving] -= change
        if kind == PRIMAL_REPAIR:
            q.weights[leaving] = max(weight, 1.0)

    if entering >= 0 and kind != PUSH_PRICES:
        change, weight, side = length, 0.0, 0.0
        if kind == DUAL_REPAIR:
            side = q.upper[leaving] if length > 0 else q.lower[leaving]
            change, weight = (q.values[leaving] - side) / pivot, q.weights[leaving] / pivot**2
            q.weights[entering] = max(weight, 1.0)
            # Where Harris's test let a price pass zero, the cost is shifted to match.
            q.cost[entering] -= q.prices[entering]
        elif swaps:
            side = q.upper[leaving] if (length > 0) != (pivot > 0) else q.lower[leaving]
        for at in range(first, counts[COLUMN_END]):
            k = q.basic[etas.indices[at]]
            q.values[k] -= change * etas.values[at]
            q.weights[k] = max(q.weights[k], weight * etas.values[at] ** 2)
        if swaps:
            q.values[entering] += change
            q.values[leaving] = side
        else:
            q.values[entering] = q.upper[entering] if length > 0 else q.lower[entering]
    if swaps:
        exchange(q, etas, counts, entering, pivot_at)
    return True
