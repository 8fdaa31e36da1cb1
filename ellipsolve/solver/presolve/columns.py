"""Rules for one variable: fixed, dominated by its signs, a singleton, or free by implication."""

from ellipsolve.solver.compiled import kernel_part
from ellipsolve.solver.presolve.numbers import INFINITY, excess, is_finite, plus, times
from ellipsolve.solver.presolve.rows import LEAST_PIVOT
from ellipsolve.solver.presolve.steps import FIX, MERGE, SUBSTITUTE, Step, no_step
from ellipsolve.solver.presolve.work import (
    ACROSS,
    COST,
    CURVED,
    HEAD,
    LEAST,
    LENGTH,
    LOWER,
    NEXT,
    OPEN_BELOW,
    SIZES,
    UPPER,
    Work,
    set_sides,
)
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BETWEEN

# Solving an equation for a variable may add this many more entries than it removes.
_MOST_FILL = 2


@kernel_part
def column_step(w: Work, j: int) -> Step:
    numbers, length = w.numbers, w.lines[j, LENGTH]
    lower, upper, cost = numbers[j, LOWER], numbers[j, UPPER], numbers[j, COST].real
    if w.lines[j, CURVED]:
        return no_step()
    if excess(upper, lower, 0.0) == 0:
        return Step(FIX, j, j, AT_LOWER, 0j)

    # As bits, by LOWER and UPPER: a row stops a move that way; a row implies that bound.
    absent = (not is_finite(lower)) + 2 * (not is_finite(upper))
    stopped, implied = 0, absent
    pivot_row, pivot, node = -1, 0j, w.lines[j, HEAD]
    while node >= 0:
        row, entry = w.nodes[node, ACROSS], w.entries[node >> 1]
        for end in (LOWER, UPPER):
            row_end = end if entry.real > 0 else UPPER - end
            if is_finite(numbers[row, row_end]):
                stopped |= 1 << end
                if not implied >> end & 1 and _implies(w, row, row_end, j, entry):
                    implied |= 1 << end
        is_stable = abs(entry.real) >= LEAST_PIVOT * numbers[row, SIZES].imag
        is_usable = length == 1 or numbers[row, LOWER].real == numbers[row, UPPER].real
        is_shorter = pivot_row < 0 or w.lines[row, LENGTH] < w.lines[pivot_row, LENGTH]
        if is_stable and is_usable and is_shorter:
            pivot_row, pivot = row, entry
        node = w.nodes[node, NEXT]

    if cost >= 0 and not stopped & 1 and is_finite(lower):
        return Step(FIX, j, j, AT_LOWER, 0j)
    if cost <= 0 and not stopped & 2 and is_finite(upper):
        return Step(FIX, j, j, AT_UPPER, 0j)
    if not length and not cost:
        return Step(FIX, j, j, BETWEEN, 0j)
    if pivot_row < 0:
        return no_step()
    is_equation = excess(numbers[pivot_row, UPPER], numbers[pivot_row, LOWER], 0.0) == 0
    side = AT_LOWER
    if length > 1:
        fill = (length - 2) * (w.lines[pivot_row, LENGTH] - 2) - 2
        if implied != 3 or fill > _MOST_FILL or not is_equation:
            return no_step()
    elif not cost and not is_equation:
        return Step(MERGE, j, pivot_row, 0, -pivot)
    elif not is_equation:
        # Its cost takes it as far as its row allows, unless its own bound comes first.
        if not (implied & stopped) >> (LOWER if cost > 0 else UPPER) & 1:
            return no_step()
        side = AT_LOWER if cost * pivot.real > 0 else AT_UPPER
    if implied != absent:
        set_sides(w, j, -INFINITY if implied & 1 else lower, INFINITY if implied & 2 else upper)
    return Step(SUBSTITUTE, j, pivot_row, side, pivot)


@kernel_part
def _implies(w: Work, row: int, row_end: int, j: int, entry: complex) -> bool:
    """Whether that side of the row, with the other variables' bounds, keeps j within its own."""
    numbers, far_end = w.numbers, UPPER - row_end
    own = numbers[j, row_end if entry.real > 0 else far_end]
    opposite = numbers[j, far_end if entry.real > 0 else row_end]
    if w.lines[row, OPEN_BELOW + far_end] > (not is_finite(opposite)):
        return False
    # The row's value, with j at its bound and the others as helpful as they can be.
    value = plus(numbers[row, LEAST + far_end], times(entry, own))
    if is_finite(opposite):
        value = plus(value, -times(entry, opposite))
    gap = excess(value, numbers[row, row_end], numbers[row, SIZES].real)
    return gap <= 0 if row_end == LOWER else gap >= 0
