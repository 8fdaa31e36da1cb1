"""Narrows the bounds of integer variables by one row at a time.

The margins are far wider than any rounding error, so each narrowing holds exactly.
"""

import math

from ellipsolve.solver.compiled import kernel_part
from ellipsolve.solver.integer.simplex.state import Lp
from ellipsolve.solver.integer.tree.state import LOWER, UPPER, Propagator

# Beyond this, floats no longer tell whole numbers from others.
LARGEST_STEERED = 1e9
_MARGIN = 1e-9


@kernel_part
def propagate(lp: Lp, propagator: Propagator, seed: int, end: int) -> tuple[int, int]:
    """Follow a change to variable `seed`, and list the narrowings from `end` on.

    Returns where they end, and a broken row: i + 1 if row i cannot rise to its lower side,
    −(i + 1) if it cannot fall to its upper side, or else 0.
    """
    marks, queue, narrowings = propagator.marks, propagator.queue, propagator.narrowings
    n, head, tail, broken, followed = len(lp.cost), 0, 0, 0, end
    # Two rows can push unbounded variables up by turns for ever.
    last, changed = min(len(narrowings), end + n + 50), seed
    while True:
        for p in range(lp.columns.start[changed], lp.columns.start[changed + 1]):
            if marks[lp.columns.at[p]] == 1:
                marks[lp.columns.at[p]], queue[tail] = 2, lp.columns.at[p]
                tail = (tail + 1) % len(queue)
        while followed == end and head != tail:
            i, head = queue[head], (head + 1) % len(queue)
            marks[i] = 1
            for sign in range(-1, 2, 2):
                side = lp.lower[n + i] if sign > 0 else -lp.upper[n + i]
                if not broken and side > -math.inf:
                    reached = _narrow(lp, propagator, i, sign, side, end, last)
                    broken, end = (sign * (i + 1), end) if reached < 0 else (0, reached)
        if followed == end:
            return end, broken
        changed, followed = narrowings[followed]["on"], followed + 1


@kernel_part
def _narrow(
    lp: Lp, propagator: Propagator, row: int, sign: int, side: float, end: int, last: int
) -> int:
    """By sign·row ≥ side. Returns where the narrowings end, or −1 if the row cannot hold."""
    rows, lower, upper = lp.rows, lp.lower, lp.upper
    slack, mass, widest, endless, endless_at = -side, abs(side), 0.0, 0, -1
    lp.tally[0]["work"] += 4 * (int(rows.start[row + 1]) - int(rows.start[row])) + 20
    for p in range(rows.start[row], rows.start[row + 1]):
        j, a = rows.at[p], sign * rows.value[p]
        most = a * (upper[j] if a > 0 else lower[j])
        widest = max(widest, abs(a) * (upper[j] - lower[j]))
        if most == math.inf:
            endless, endless_at = endless + 1, int(j)
        else:
            slack, mass = slack + most, mass + abs(most)
    slack += _MARGIN * (mass + 1)
    if endless > 1 or (not endless and widest <= slack):
        return end
    if not endless and slack < 0:
        return -1
    for p in range(rows.start[row], rows.start[row + 1]):
        j, a = rows.at[p], sign * rows.value[p]
        if (endless and j != endless_at) or (
            not endless and abs(a) * (upper[j] - lower[j]) <= slack
        ):
            continue
        # In terms of sign(a)·x, which has to be at least `least`.
        top, bottom = (upper[j], lower[j]) if a > 0 else (-lower[j], -upper[j])
        least = (0.0 if endless else top) - slack / abs(a)
        if propagator.is_integer[j] and abs(least) < LARGEST_STEERED and end < last:
            least = float(math.ceil(least - 1e-6))
            if least > bottom:
                narrowing = propagator.narrowings[end]
                narrowing["on"], narrowing["reason"], narrowing["sign"] = j, row, sign
                if a > 0:
                    narrowing["side"], narrowing["value"], lower[j] = LOWER, least, least
                else:
                    narrowing["side"], narrowing["value"], upper[j] = UPPER, -least, -least
                end += 1
    return end
