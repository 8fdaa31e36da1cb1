"""Harris's ratio tests: of the quantities that block at about the first step, take the one with
the largest pivot."""

from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel_part
from ellipsolve.solver.finish.tableau import Quantities

PUSH_PRICES, PUSH_VALUES, DUAL_REPAIR, PRIMAL_REPAIR = range(4)
_SMALLEST_PIVOT = 1e-9
# A push may ignore small entries: the errors that leaves are repaired, a bad basis is not.
_SMALLEST_PUSH_PIVOT = 1e-6


class Tolerance(NamedTuple):
    """Errors of this size are left alone."""

    values: float
    prices: float


class Task(NamedTuple):
    kind: int
    pushes: Integers
    steps: int
    tolerance: Tolerance


@kernel_part
def blocking(
    q: Quantities, indices: Integers, entries: Floats, move: float, task: Task
) -> tuple[int, float]:
    """The entry that blocks, and the step there; or -1 if the whole `move` can be made.

    The entries are a row's if prices move, and a column's if values do.
    """
    pushing, on_prices = task.kind <= PUSH_VALUES, task.kind in (PUSH_PRICES, DUAL_REPAIR)
    smallest = _SMALLEST_PUSH_PIVOT if pushing else _SMALLEST_PIVOT
    give = (task.tolerance.prices if on_prices else task.tolerance.values) / 2
    reach, best, step, largest = abs(move), -1, abs(move), 0.0
    for choosing in range(2):
        for at in range(len(indices)):
            rate = -entries[at] if move > 0 else entries[at]
            if not abs(rate) > smallest:
                continue
            if on_prices:
                k = indices[at]
                if q.values[k] <= q.lower[k] if rate > 0 else q.values[k] >= q.upper[k]:
                    continue
                room = -q.prices[k] if rate > 0 else q.prices[k]
            else:
                k = q.basic[indices[at]]
                room = q.upper[k] - q.values[k] if rate > 0 else q.values[k] - q.lower[k]
            if not choosing:
                reach = min(reach, max(room + give, 0.0) / abs(rate))
            elif room <= reach * abs(rate) and abs(rate) > largest:
                best, step, largest = at, max(room, 0.0) / abs(rate), abs(rate)
        if reach >= abs(move):
            break
    return best, step


@kernel_part
def worst(q: Quantities, of_prices: bool, tolerances: Tolerance) -> int:
    """The quantity whose price or value is most wrong for its weight, or -1."""
    found, score, tolerance = -1, 0.0, tolerances.prices if of_prices else tolerances.values
    for at in range(len(q.prices) if of_prices else len(q.basic)):
        k = at if of_prices else q.basic[at]
        if not of_prices:
            error = max(q.lower[k] - q.values[k], q.values[k] - q.upper[k])
        elif q.prices[k] > 0:
            error = q.prices[k] if q.values[k] > q.lower[k] else 0.0
        else:
            error = -q.prices[k] if q.values[k] < q.upper[k] else 0.0
        if error > tolerance and error**2 > score * q.weights[k] and (q.place[k] < 0) == of_prices:
            found, score = k, error**2 / q.weights[k]
    return found
