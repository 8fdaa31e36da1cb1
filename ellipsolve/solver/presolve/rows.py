"""Rules for one row: empty, slack, singleton and forcing rows, and doubleton equations."""

from ellipsolve.solver.compiled import kernel_part
from ellipsolve.solver.presolve.numbers import INFINITY, excess, inverse, times
from ellipsolve.solver.presolve.steps import DROP, SUBSTITUTE, TIGHTEN, Step, no_step
from ellipsolve.solver.presolve.work import (
    ACROSS,
    CONTRADICTION,
    CURVED,
    HEAD,
    LEAST,
    LENGTH,
    LOWER,
    MOST,
    NEXT,
    OPEN_ABOVE,
    OPEN_BELOW,
    SIZES,
    UPPER,
    Work,
)
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER

# A variable is solved for only by an entry that is at least this share of its row's largest.
LEAST_PIVOT = 1e-2
# The ellipsoids can see a contradiction of this relative size.
_PLAIN = 1e-5


@kernel_part
def row_step(w: Work, row: int) -> Step:
    numbers, length = w.numbers, w.lines[row, LENGTH]
    lower, upper, size = numbers[row, LOWER], numbers[row, UPPER], numbers[row, SIZES].real
    least = -INFINITY if w.lines[row, OPEN_BELOW] else numbers[row, LEAST]
    most = INFINITY if w.lines[row, OPEN_ABOVE] else numbers[row, MOST]
    above, below = excess(most, lower, size), excess(upper, least, size)
    if not (above >= 0 and below >= 0):
        if above < -_PLAIN * (1 + size) or below < -_PLAIN * (1 + size):
            w.counts[CONTRADICTION] = row
        return no_step()
    lower_is_slack = lower.real == -INFINITY.real or excess(least, lower, size) >= 0
    upper_is_slack = upper.real == INFINITY.real or excess(upper, most, size) >= 0
    if lower_is_slack and upper_is_slack:
        return Step(DROP, row, row, 0, 0j)
    first = w.lines[row, HEAD]
    if length == 1:
        return tightening(w, row, w.nodes[first, ACROSS], w.entries[first >> 1])
    if not above or not below:
        return Step(DROP, row, row, AT_UPPER if above else AT_LOWER, 0j)
    if lower_is_slack:
        numbers[row, LOWER] = -INFINITY
    if upper_is_slack:
        numbers[row, UPPER] = INFINITY
    if length != 2 or excess(upper, lower, 0.0) != 0:
        return no_step()
    best, second = no_step(), w.nodes[first, NEXT]
    for node, other in ((first, second), (second, first)):
        j, entry = w.nodes[node, ACROSS], w.entries[node >> 1]
        is_stable = abs(entry.real) >= LEAST_PIVOT * abs(w.entries[other >> 1].real)
        is_shorter = best.kind < 0 or w.lines[j, LENGTH] < w.lines[best.gone, LENGTH]
        if is_stable and is_shorter and not w.lines[j, CURVED]:
            best = Step(SUBSTITUTE, j, row, AT_LOWER, entry)
    return best


@kernel_part
def tightening(w: Work, row: int, k: int, factor: complex) -> Step:
    """For a row that is `factor` times quantity k, unless sides would cross or are too near."""
    reciprocal = inverse(factor)
    for end in (LOWER, UPPER):
        side = times(w.numbers[row, end if factor.real > 0 else UPPER - end], reciprocal)
        if abs(side.real) < INFINITY.real:
            own = excess(side, w.numbers[k, end], 0.0)
            opposite = excess(side, w.numbers[k, UPPER - end], 0.0)
            if own != own or not (opposite <= 0 if end == LOWER else opposite >= 0):
                return no_step()
    return Step(TIGHTEN, row, k, 0, factor)
