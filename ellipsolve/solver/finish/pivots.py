"""Compiled pivoting in floats: the pushes that reach a basis, and the pivots that repair one."""

import math

from ellipsolve.solver.compiled import Integers, kernel, kernel_part
from ellipsolve.solver.finish.tableau import (
    CURSOR,
    ETAS,
    Tableau,
    exchange,
    load_column,
    load_row,
    move_prices,
    move_value,
)
from ellipsolve.solver.linear.markowitz import Factors

PUSH_PRICES, PUSH_VALUES, DUAL_REPAIR, PRIMAL_REPAIR = range(4)
# STALE asks for fresh factors. ENDLESS is a step that nothing blocks.
DONE, PAUSED, STALE, ENDLESS = range(4)

TOLERANCE = 1e-9
_SMALLEST_PIVOT = 1e-9
# A push may ignore small entries: the errors that leaves are repaired, a bad basis is not.
_SMALLEST_PUSH_PIVOT = 1e-6
_PUSH_TOLERANCE = 1e-8


@kernel_part
def _blocking_value(t: Tableau, sign: float, limit: float, pushing: bool) -> tuple[int, float]:
    """Harris's ratio test: of the basic quantities that block at about the first step, the
    position with the largest pivot, and that step. Position -1 if none blocks within `limit`."""
    smallest = _SMALLEST_PUSH_PIVOT if pushing else _SMALLEST_PIVOT
    give = _PUSH_TOLERANCE if pushing else TOLERANCE / 2
    reach, best, step, largest = limit, -1, limit, 0.0
    for choosing in range(2):
        for position in range(len(t.basic)):
            rate = -sign * t.column[position]
            if abs(rate) > smallest:
                k = t.basic[position]
                room = t.upper[k] - t.values[k] if rate > 0 else t.values[k] - t.lower[k]
                if not choosing:
                    reach = min(reach, max(room + give, 0.0) / abs(rate))
                elif room <= reach * abs(rate) and abs(rate) > largest:
                    best, step, largest = position, max(room, 0.0) / abs(rate), abs(rate)
        if reach >= limit:
            break
    return best, step


@kernel_part
def _blocking_price(t: Tableau, sign: float, limit: float, pushing: bool) -> tuple[int, float]:
    """The same test on the prices of the nonbasic quantities."""
    smallest = _SMALLEST_PUSH_PIVOT if pushing else _SMALLEST_PIVOT
    give = _PUSH_TOLERANCE if pushing else TOLERANCE / 2
    reach, best, step, largest = limit, -1, limit, 0.0
    for choosing in range(2):
        for k in range(len(t.row)):
            rate = -sign * t.row[k]
            if abs(rate) <= smallest or t.place[k] >= 0:
                continue
            if t.values[k] > t.lower[k] if rate > 0 else t.values[k] < t.upper[k]:
                room = -t.prices[k] if rate > 0 else t.prices[k]
                if not choosing:
                    reach = min(reach, max(room + give, 0.0) / abs(rate))
                elif room <= reach * abs(rate) and abs(rate) > largest:
                    best, step, largest = k, max(room, 0.0) / abs(rate), abs(rate)
        if reach >= limit:
            break
    return best, step


@kernel_part
def _disagree(t: Tableau, entering: int, position: int) -> bool:
    """The row and the column each hold the pivot. A difference shows that the etas have drifted."""
    pivot = t.column[position]
    return bool(not abs(pivot - t.row[entering]) < 1e-6 * abs(pivot) and t.counts[ETAS] > 0)


@kernel_part
def _primal_step(t: Tableau, factors: Factors, entering: int, rising: bool, pushing: bool) -> int:
    sign, side = (1.0, t.upper[entering]) if rising else (-1.0, t.lower[entering])
    load_column(t, factors, entering)
    position, step = _blocking_value(t, sign, abs(side - t.values[entering]), pushing)
    if step == math.inf:
        return ENDLESS
    if position < 0:
        move_value(t, entering, sign * step)
        t.values[entering] = side
        return DONE
    leaving, pivot = t.basic[position], t.column[position]
    if not pushing:
        load_row(t, factors, position)
        if _disagree(t, entering, position):
            return STALE
        move_prices(t, leaving, t.prices[entering] / pivot)
        weight = t.weights[entering] / pivot**2
        for k in range(len(t.row)):
            t.weights[k] = max(t.weights[k], weight * t.row[k] ** 2)
        t.weights[leaving] = max(weight, 1.0)
    move_value(t, entering, sign * step)
    t.values[leaving] = t.upper[leaving] if sign * pivot < 0 else t.lower[leaving]
    exchange(t, entering, position)
    return DONE


@kernel_part
def _dual_step(t: Tableau, factors: Factors, leaving: int, pushing: bool) -> int:
    """A push takes the price to zero. A repair raises its size, to take the value to its side."""
    position = t.place[leaving]
    side = min(max(t.values[leaving], t.lower[leaving]), t.upper[leaving])
    falling = t.prices[leaving] > 0 if pushing else t.values[leaving] > side
    sign = 1.0 if falling else -1.0
    load_row(t, factors, position)
    limit = abs(t.prices[leaving]) if pushing else math.inf
    entering, step = _blocking_price(t, sign, limit, pushing)
    if step == math.inf:
        return ENDLESS
    if entering >= 0:
        load_column(t, factors, entering)
        if _disagree(t, entering, position):
            return STALE
    move_prices(t, leaving, sign * step)
    if entering < 0:
        return DONE
    if not pushing:
        pivot = t.column[position]
        # Where Harris's test let a price pass zero, the cost is shifted to match.
        t.cost[entering] -= t.prices[entering]
        move_value(t, entering, (t.values[leaving] - side) / pivot)
        t.values[leaving] = side
        weight = t.weights[leaving] / pivot**2
        for i in range(len(t.basic)):
            t.weights[t.basic[i]] = max(t.weights[t.basic[i]], weight * t.column[i] ** 2)
        t.weights[entering] = max(weight, 1.0)
    exchange(t, entering, position)
    return DONE


@kernel_part
def _worst_value(t: Tableau) -> int:
    worst, score = -1, 0.0
    for k in t.basic:
        excess = max(t.lower[k] - t.values[k], t.values[k] - t.upper[k])
        if excess > TOLERANCE and excess**2 > score * t.weights[k]:
            worst, score = k, excess**2 / t.weights[k]
    return worst


@kernel_part
def _worst_price(t: Tableau) -> int:
    worst, score = -1, 0.0
    for k in range(len(t.prices)):
        price = t.prices[k]
        if abs(price) <= TOLERANCE or price**2 <= score * t.weights[k] or t.place[k] >= 0:
            continue
        if t.values[k] > t.lower[k] if price > 0 else t.values[k] < t.upper[k]:
            worst, score = k, price**2 / t.weights[k]
    return worst


@kernel
def pivot_until(t: Tableau, factors: Factors, task: int, pushes: Integers, steps: int) -> int:
    for _ in range(steps):
        if t.counts[ETAS] == len(t.etas.starts) - 1:
            return STALE
        pushing = task <= PUSH_VALUES
        if pushing:
            k = pushes[t.counts[CURSOR]] if t.counts[CURSOR] < len(pushes) else -1
        else:
            k = t.counts[CURSOR] = _worst_value(t) if task == DUAL_REPAIR else _worst_price(t)
        if k < 0:
            return DONE
        status = DONE
        if task in (PUSH_PRICES, DUAL_REPAIR):
            if t.place[k] >= 0:
                status = _dual_step(t, factors, k, pushing)
        elif t.place[k] < 0:
            nearer_top = t.upper[k] - t.values[k] < t.values[k] - t.lower[k]
            rising = nearer_top if pushing else t.prices[k] < 0
            status = _primal_step(t, factors, k, rising, pushing)
            if status == ENDLESS and pushing:
                status = _primal_step(t, factors, k, not rising, pushing)
        if status == STALE or (status == ENDLESS and not pushing):
            return status
        t.counts[CURSOR] += pushing
    return PAUSED
