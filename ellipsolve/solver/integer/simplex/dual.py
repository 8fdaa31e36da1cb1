"""Dual pivots, with steepest edges, bound flipping and Harris's tolerance."""

import math

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.integer.simplex.factors import (
    add_line,
    factor,
    solve_column,
    solve_row,
    update,
)
from ellipsolve.solver.integer.simplex.state import (
    AT_LOWER,
    AT_UPPER,
    BASIC,
    LOOSE,
    MOST_UPDATES,
    Lp,
    Vertex,
)

OPTIMAL, EMPTY, CUT_OFF, UNFINISHED = range(4)

PIVOTS_AT_A_TIME, _PIVOTS_IN_A_TRIAL = 300, 40
_FEASIBLE = 1e-7
_PRICE = 1e-9
_SMALLEST_PIVOT, _SAFE_PIVOT = 1e-9, 1e-5
# A wrong price on a quantity with no side to flip to is ignored up to here. Beyond it, the
# quantity is put far out, from where pivots bring it back.
_IGNORED_PRICE, _FAR = 1e-6, 1e6
_STALLS_BEFORE_PERTURBING, _PERTURBATION = 15, 2e-7


@kernel
def optimise(lp: Lp, cutoff: float) -> int:
    """From any basis. A trial keeps its factors, so that the caller can take the pivots back."""
    tally, vertex = lp.tally[0], lp.vertex
    is_trial, stalls = tally["is_trial"], 0
    last_pivot = tally["pivots"] + (_PIVOTS_IN_A_TRIAL if is_trial else PIVOTS_AT_A_TIME)
    cleanings = 0 if is_trial else 3
    is_placed = is_clean = False
    while True:
        worn = tally["entries"] > 3 * tally["factored"] + 8 * len(vertex.basic) + len(lp.rows.at)
        if not tally["is_factored"] or (not is_trial and (tally["updates"] > MOST_UPDATES or worn)):
            factor(lp)
            is_placed = False
        if not tally["is_priced"]:
            _price(lp)
            is_clean = True
        if is_clean or not is_placed:
            if _place(lp) or not is_placed:
                _solve_basics(lp)
            is_placed = True
        row = _leaving_row(vertex, lp.lower, lp.upper)
        if row < 0 or tally["objective"] > cutoff:
            if is_clean or not cleanings:
                return CUT_OFF if tally["objective"] > cutoff else OPTIMAL
            # Fresh prices shed the perturbation and the drift.
            tally["is_priced"], cleanings = 0, cleanings - 1
            continue
        if tally["pivots"] >= last_pivot:
            return UNFINISHED
        before, is_clean = tally["objective"], False
        tally["pivots"] += 1
        if not _pivot(lp, row):
            return EMPTY
        stalls = 0 if tally["objective"] > before + 1e-12 else stalls + 1
        if stalls == _STALLS_BEFORE_PERTURBING:
            _perturb(vertex, tally["pivots"])
            stalls = -100


@kernel_part
def _price(lp: Lp) -> None:
    n, vertex, y, tally = len(lp.cost), lp.vertex, lp.spare[0], lp.tally[0]
    for i in range(len(y)):
        y[i] = -lp.cost[vertex.basic[i]] if vertex.basic[i] < n else 0.0
    solve_row(lp.factors, tally["etas"], y)
    for j in range(n):
        vertex.prices[j] = lp.cost[j]
    for i in range(len(y)):
        vertex.prices[n + i] = y[i]
        if y[i] != 0:
            add_line(lp.rows, i, -y[i], vertex.prices)
    for i in range(len(y)):
        vertex.prices[vertex.basic[i]] = 0.0
    tally["is_priced"] = 1
    tally["work"] += tally["entries"] + len(lp.rows.at)


@kernel_part
def _place(lp: Lp) -> bool:
    """Put each nonbasic quantity on the side that its price leans on. True if any moves."""
    status, prices, values, moved = lp.vertex.status, lp.vertex.prices, lp.vertex.values, False
    for k in range(len(status)):
        side = int(status[k])
        if side == BASIC:
            continue
        price, lower, upper = prices[k], lp.lower[k], lp.upper[k]
        if abs(price) > _PRICE:
            side = AT_LOWER if price > 0 else AT_UPPER
        value = upper if side == AT_UPPER else lower
        if math.isinf(value):
            other = lower if side == AT_UPPER else upper
            if abs(price) > _IGNORED_PRICE:
                value = (0.0 if math.isinf(other) else other) - side * _FAR
            elif math.isinf(other):
                side, value, prices[k] = LOOSE, 0.0, 0.0
            else:
                side, value, prices[k] = AT_LOWER if side == AT_UPPER else AT_UPPER, other, 0.0
        elif side == LOOSE:
            side = AT_LOWER
        moved |= values[k] != value
        status[k], values[k] = side, value
    return moved


@kernel_part
def _solve_basics(lp: Lp) -> None:
    n, vertex, x, tally = len(lp.cost), lp.vertex, lp.spare[0], lp.tally[0]
    for i in range(len(x)):
        x[i] = 0.0 if vertex.status[n + i] == BASIC else -vertex.values[n + i]
    for j in range(n):
        if vertex.values[j] != 0 and vertex.status[j] != BASIC:
            add_line(lp.columns, j, vertex.values[j], x)
    solve_column(lp.factors, tally["etas"], x)
    for i in range(len(x)):
        vertex.values[vertex.basic[i]] = x[i]
    objective = 0.0
    for j in range(n):
        objective += lp.cost[j] * vertex.values[j]
    tally["objective"] = objective
    tally["work"] += tally["entries"] + 6 * len(vertex.values) + 300


@kernel_part
def _leaving_row(vertex: Vertex, lower: Floats, upper: Floats) -> int:
    best, steepest = -1, 0.0
    for i in range(len(vertex.basic)):
        k = vertex.basic[i]
        excess = max(lower[k] - vertex.values[k], vertex.values[k] - upper[k])
        if excess > _FEASIBLE and excess * excess > steepest * vertex.edge_weights[k]:
            best, steepest = i, excess * excess / vertex.edge_weights[k]
    return best


@kernel_part
def _pivot(lp: Lp, row: int) -> bool:
    """False if nothing can bring the row's quantity back to its side."""
    n, vertex, tally, rates, ray = len(lp.cost), lp.vertex, lp.tally[0], lp.rates, lp.ray
    column, overlaps, shift = lp.spare[0], lp.spare[1], lp.spare[2]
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
            reach = min(reach, (prices[k] + math.copysign(_PRICE, rates[k])) / rates[k])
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


@kernel_part
def _perturb(vertex: Vertex, seed: int) -> None:
    """Break ties among the ratios, in the way that keeps each price's sign."""
    for k in range(len(vertex.status)):
        if vertex.status[k] != LOOSE:
            scatter = ((k + 1) * (k + seed) * 0.6180339887498949) % 1
            vertex.prices[k] += vertex.status[k] * _PERTURBATION * (1 + scatter)


@kernel
def inverse_row(lp: Lp, row: int, weights: Floats) -> None:
    """The weights of the equations whose sum has, of the basic quantities, only that of `row`."""
    for i in range(len(weights)):
        weights[i] = 1.0 if i == row else 0.0
    solve_row(lp.factors, lp.tally[0]["etas"], weights)
