"""One dual pivot, with steepest edges, bound flipping and Harris's tolerance."""

import math

from ellipsolve.solver.compiled import Floats, Integers, kernel_part
from ellipsolve.solver.integer.simplex.factors import add_line, solve_column, solve_row, update
from ellipsolve.solver.integer.simplex.state import AT_LOWER, AT_UPPER, BASIC, LOOSE, Lp, Vertex

# The tolerances on values and on prices.
_FEASIBLE, PRICE = 1e-7, 1e-9
_SMALLEST_PIVOT, _SAFE_PIVOT = 1e-9, 1e-5


@kernel_part
def leaving_row(vertex: Vertex, lower: Floats, upper: Floats) -> int:
    best, steepest = -1, 0.0
    for i in range(len(vertex.basic)):
        k = vertex.basic[i]
        excess = max(lower[k] - vertex.values[k], vertex.values[k] - upper[k])
        if excess > _FEASIBLE and excess * excess > steepest * vertex.edge_weights[k]:
            best, steepest = i, excess * excess / vertex.edge_weights[k]
    return best


@kernel_part
def pivot(lp: Lp, row: int) -> bool:
    """False if nothing can bring the row's quantity back to its side."""
    n, vertex, tally, rates, ray = len(lp.cost), lp.vertex, lp.tally[0], lp.rates, lp.ray
    column, overlaps, shift = lp.spare[0], lp.spare[1], lp.spare[2]
    tally["pivots"] += 1
    leaving, candidates = vertex.basic[row], lp.factors.lists[0]
    way = AT_LOWER if vertex.values[leaving] < lp.lower[leaving] else AT_UPPER
    side = lp.lower[leaving] if way == AT_LOWER else lp.upper[leaving]
    for i in range(len(ray)):
        ray[i] = column[i] = shift[i] = 0.0
    ray[row] = way
    solve_row(lp.factors, tally["etas"], ray)
    # The rate at which each quantity moves the leaving one towards its side.
    length, work = 0.0, 3 * tally["entries"] + 8 * tally["etas"] + 10 * len(ray) + 3 * n + 200
    for j in range(n):
        rates[j] = 0.0
    for i in range(len(ray)):
        rates[n + i], overlaps[i] = -ray[i], way * ray[i]
        if ray[i] != 0:
            add_line(lp.rows, i, ray[i], rates)
            length += ray[i] * ray[i]
            work += int(lp.rows.start[i + 1]) - int(lp.rows.start[i])
    tally["work"] += work
    entering, flips = _ratio_test(lp, abs(vertex.values[leaving] - side), candidates)
    if entering < 0:
        return False
    _add_column(lp, entering, 1.0, column)
    solve_column(lp.factors, tally["etas"], column)
    if abs(way * column[row] + rates[entering]) > 1e-6 * abs(rates[entering]) and tally["updates"]:
        tally["is_factored"] = 0
        return True
    if abs(column[row]) < _SMALLEST_PIVOT / 2:
        return False
    for place in range(flips):
        k = candidates[place]
        step = vertex.status[k] * (lp.upper[k] - lp.lower[k])
        vertex.values[k] = lp.upper[k] if vertex.status[k] == AT_LOWER else lp.lower[k]
        vertex.status[k] = -vertex.status[k]
        tally["objective"] += vertex.prices[k] * step
        _add_column(lp, k, step, shift)
    if flips:
        solve_column(lp.factors, tally["etas"], shift)
    solve_column(lp.factors, tally["etas"], overlaps)
    step = (vertex.values[leaving] - shift[row] - side) / column[row]
    for i in range(len(ray)):
        if column[i] != 0 or shift[i] != 0:
            k, ratio = vertex.basic[i], column[i] / column[row]
            vertex.values[k] -= shift[i] + step * column[i]
            weight = vertex.edge_weights[k] + ratio * (ratio * length - 2 * overlaps[i])
            vertex.edge_weights[k] = max(weight, 1e-4)
    tally["objective"] += vertex.prices[entering] * step
    dual_step = max(vertex.prices[entering] / rates[entering], 0.0)
    for k in range(len(rates)):
        vertex.prices[k] -= dual_step * rates[k]
    vertex.prices[entering], vertex.prices[leaving] = 0.0, way * dual_step
    vertex.values[entering] += step
    vertex.edge_weights[entering] = max(length / (column[row] * column[row]), 1e-4)
    vertex.values[leaving], vertex.basic[row] = side, entering
    vertex.status[leaving], vertex.status[entering] = way, BASIC
    tally["entries"] = update(lp.factors, tally["etas"], tally["entries"], row, column)
    tally["etas"] += 1
    tally["updates"] += 1
    return True


@kernel_part
def _add_column(lp: Lp, k: int, amount: float, target: Floats) -> None:
    if k < len(lp.cost):
        add_line(lp.columns, k, -amount, target)
    else:
        target[k - len(lp.cost)] += amount


@kernel_part
def _ratio_test(lp: Lp, excess: float, candidates: Integers) -> tuple[int, int]:
    """The entering quantity, or −1; and how many at the head of `candidates` flip sides.

    Groups of near-equal ratios are passed while flipping them leaves some of the excess.
    """
    rates, prices, status, count = lp.rates, lp.vertex.prices, lp.vertex.status, 0
    for k in range(len(rates)):
        # Without a branch, which would be a poor guess.
        candidates[count] = k
        fits = (rates[k] * status[k] > _SMALLEST_PIVOT) | (
            (status[k] == LOOSE) & (rates[k] < -_SMALLEST_PIVOT)
        )
        count += fits & (lp.lower[k] < lp.upper[k])
    passed, previous, previous_passed = 0, -1, 0
    while passed < count:
        reach = math.inf
        for place in range(passed, count):
            k = candidates[place]
            reach = min(reach, (prices[k] + math.copysign(PRICE, rates[k])) / rates[k])
        best, end = -1, passed
        for place in range(passed, count):
            k = candidates[place]
            if not prices[k] / rates[k] > reach:
                candidates[place], candidates[end] = candidates[end], k
                end += 1
                excess -= abs(rates[k]) * (lp.upper[k] - lp.lower[k])
                best = k if best < 0 or abs(rates[k]) > abs(rates[best]) else best
        lp.tally[0]["work"] += 4 * (count - passed)
        if best < 0:
            break
        if not excess > _FEASIBLE:
            if previous >= 0 and abs(rates[best]) < min(_SAFE_PIVOT, abs(rates[previous])):
                return previous, previous_passed
            return best, passed
        if abs(rates[best]) >= _SAFE_PIVOT or previous < 0:
            previous, previous_passed = best, passed
        passed = end
    return -1, 0
