"""Finds sums of a few rows whose rounding cuts off the point, after Marchand and Wolsey.

Rows are added to eliminate continuous variables that are between their bounds. One that is
nearer to a variable bound, a row that ties it to one integer variable, is replaced by that.
"""

import math
from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.integer.relaxation import Mask
from ellipsolve.solver.integer.simplex.state import Lines, Records, record

MOST_ROWS, MOST_FLIPS = 8, 24
_MOST_DIVISORS, _LONGEST_SUM = 8, 600
_LEAST_FRACTION, _INSIDE, _ZERO = 0.001, 1e-6, 1e-9

# By quantity: its distance from its nearer side, `way` being −1 if that is the upper one and 0
# if it is fixed. A continuous variable with a `tie` is replaced by it: x = −slope·partner + … .
QUANTITY = record("way tie partner", "side distance span slope tie_entry")
# By starting row: its best cut. The divisor is the coefficient of `divisor_of`, over 2^halvings.
# Variables whose coefficient has the sign `untied` are not replaced.
RECIPE = record("rows flips divisor_of halvings untied", "depth")


class Aggregator(NamedTuple):
    rows: Lines
    columns: Lines
    is_integer: Mask
    # By row: whether it may go into a sum.
    is_usable: Mask
    quantities: Records
    recipes: Records
    # By starting row: each row of the sum and the variable that it eliminates; and the integer
    # variables that are measured from their farther bound.
    sums: Integers
    flips: Integers
    # Scratch: the sum by quantity, without ties and with them; and lists of their quantities.
    totals: Floats
    lists: Integers
    # Scratch: the integer terms as h, t and the range of t.
    terms: Floats


@kernel
def find_recipes(work: Aggregator, starts: Integers) -> None:
    n, total, listed = len(work.is_integer), work.totals[0], work.lists[0]
    for start in starts:
        size, row, weight, chain = 0, start, 1.0, work.sums[start]
        for step in range(MOST_ROWS):
            chain[step, 0], listed[size], total[n + row] = row, n + row, -weight
            size += 1
            for p in range(work.rows.start[row], work.rows.start[row + 1]):
                size = _add(total, listed, size, int(work.rows.at[p]), weight * work.rows.value[p])
            if size > _LONGEST_SUM:
                break
            for untied in range(-1, 2):
                _try_sum(work, size, start, step + 1, untied)
            j, row, entry = _next_row(work, size)
            if row < 0 or step + 1 == MOST_ROWS:
                break
            chain[step + 1, 1], weight = j, -total[j] / entry
        for place in range(size):
            total[listed[place]] = 0.0


@kernel_part
def _add(total: Floats, listed: Integers, size: int, k: int, amount: float) -> int:
    """An entry that cancels stays just off zero, so that it is listed once."""
    if total[k] == 0:
        listed[size] = k
        size += 1
    value = total[k] + amount
    total[k] = value if abs(value) > _ZERO * abs(amount) else 1e-100
    return size


@kernel_part
def _next_row(work: Aggregator, size: int) -> tuple[int, int, float]:
    """The continuous variable that is farthest inside, with its tightest unused row."""
    n, total, quantities = len(work.is_integer), work.totals[0], work.quantities
    best, best_row, best_entry, farthest = -1, -1, 0.0, _INSIDE
    for place in range(size):
        j = work.lists[0, place]
        if j >= n or work.is_integer[j] or abs(total[j]) < _ZERO:
            continue
        tie = quantities[j]["tie"]
        distance = quantities[j if tie < 0 else n + tie]["distance"]
        if distance > farthest:
            least = 0.5 * min(distance, 1.0)
            for p in range(work.columns.start[j], work.columns.start[j + 1]):
                i = int(work.columns.at[p])
                length = int(work.rows.start[i + 1]) - int(work.rows.start[i])
                cost = quantities[n + i]["distance"] + 1e-7 * length
                if work.is_usable[i] and i != tie and total[n + i] == 0 and cost < least:
                    best, best_row, best_entry = j, i, work.columns.value[p]
                    least, farthest = cost, distance
    return best, best_row, best_entry


@kernel_part
def _try_sum(work: Aggregator, size: int, start: int, rows: int, untied: int) -> None:
    n, quantities, tied, listed = (
        len(work.is_integer),
        work.quantities,
        work.totals[1],
        work.lists[1],
    )
    count = 0
    for place in range(size):
        k = work.lists[0, place]
        g, tie = work.totals[0, k], quantities[k]["tie"]
        if abs(g) > _ZERO and g * untied <= 0 and tie >= 0 and work.totals[0, n + tie] == 0:
            count = _add(tied, listed, count, n + tie, g / quantities[k]["tie_entry"])
            k, g = quantities[k]["partner"], -g * quantities[k]["slope"]
        if abs(g) > _ZERO:
            count = _add(tied, listed, count, k, g)
    # Of the continuous terms, by sign: Σ |h|t and Σ h². Inside integer terms go to the front.
    b, inside, outside, rising, falling, rising_norm, falling_norm = (
        0.0,
        0,
        count,
        0.0,
        0.0,
        0.0,
        0.0,
    )
    terms, columns = work.terms, work.lists[2]
    for place in range(count):
        k = listed[place]
        quantity, g, tied[k] = quantities[k], tied[k], 0.0
        if abs(g) < _ZERO:
            continue
        b, h, t = b - g * quantity["side"], g * quantity["way"], quantity["distance"]
        if k < n and work.is_integer[k] and h != 0:
            at = inside if t > _INSIDE else outside - 1
            inside, outside = (inside + 1, outside) if t > _INSIDE else (inside, outside - 1)
            terms[0, at], terms[1, at], terms[2, at], columns[at] = h, t, quantity["span"], k
        elif h > 0:
            rising, rising_norm = rising + h * t, rising_norm + h * h
        elif h < 0:
            falling, falling_norm = falling - h * t, falling_norm + h * h
    if not inside or not math.isfinite(b + rising + falling):
        return
    for place in range(count - outside):
        terms[0, inside + place], terms[1, inside + place] = terms[0, outside + place], 0.0
    rest, count = (rising, falling, rising_norm, falling_norm), inside + count - outside
    # One trial for each divisor, then for each halving of the best, then for each flip.
    divisors, flips = min(inside, _MOST_DIVISORS), 0
    best, divisor, divisor_at, halvings = -1e9, 1.0, -1, 0
    for trial in range(divisors + 3 + min(inside, MOST_FLIPS)):
        at, tried, side = trial - divisors - 3, divisor, b
        if trial < divisors:
            tried = abs(terms[0, trial])
        elif divisor_at < 0:
            return
        elif at < 0:
            tried = abs(terms[0, divisor_at]) / (1 << (at + 4))
        elif terms[2, at] == math.inf:
            continue
        else:
            side = b - terms[0, at] * terms[2, at]
            terms[0, at], terms[1, at] = -terms[0, at], terms[2, at] - terms[1, at]
        depth = _depth(terms, count, side, tried, rest)
        if depth > best + 1e-9:
            best, divisor, b = depth, tried, side
            if at >= 0:
                listed[flips] = columns[at]
                flips += 1
            else:
                divisor_at, halvings = (trial, 0) if trial < divisors else (divisor_at, at + 4)
        elif at >= 0:
            terms[0, at], terms[1, at] = -terms[0, at], terms[2, at] - terms[1, at]
    recipe = work.recipes[start]
    if best > 1.05 * recipe["depth"]:
        recipe["depth"], recipe["rows"], recipe["flips"] = best, rows, flips
        recipe["untied"] = untied
        recipe["divisor_of"], recipe["halvings"] = columns[divisor_at], halvings
        for place in range(flips):
            work.flips[start, place] = listed[place]


@kernel_part
def _depth(
    terms: Floats, count: int, b: float, divisor: float, rest: tuple[float, float, float, float]
) -> float:
    """How far the rounding of the sum over `divisor` is from the point, in the space of the t."""
    f = b / divisor - math.floor(b / divisor)
    if not _LEAST_FRACTION < f < 1 - _LEAST_FRACTION or abs(b / divisor) > 1e7:
        return -math.inf
    up, down = (1 - f) / divisor, f / divisor
    value, norm = up * rest[0] + down * rest[1], up * up * rest[2] + down * down * rest[3]
    for place in range(count):
        rho = terms[0, place] / divisor - math.floor(terms[0, place] / divisor)
        gamma = min((1 - f) * rho, f * (1 - rho))
        value, norm = value + gamma * terms[1, place], norm + gamma * gamma
    return (f * (1 - f) - value) / math.sqrt(norm + 1e-9)
