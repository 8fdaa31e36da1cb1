"""The dual simplex's loop: prices and values afresh, then pivots until nothing is past a side."""

import math

from ellipsolve.solver.compiled import Floats, kernel, kernel_part
from ellipsolve.solver.integer.simplex.factors import (
    add_line,
    factor,
    solve_column,
    solve_row,
)
from ellipsolve.solver.integer.simplex.pivot import PRICE, leaving_row, pivot
from ellipsolve.solver.integer.simplex.state import (
    AT_LOWER,
    AT_UPPER,
    BASIC,
    LOOSE,
    MOST_UPDATES,
    Factors,
    Lp,
    Vertex,
)

OPTIMAL, EMPTY, CUT_OFF, UNFINISHED = range(4)

PIVOTS_AT_A_TIME = 300
# A wrong price on a quantity with no side to flip to is ignored up to here. Beyond it, the
# quantity is put far out, from where pivots bring it back.
_IGNORED_PRICE, _FAR = 1e-6, 1e6
_STALLS_BEFORE_PERTURBING, _PERTURBATION = 15, 2e-7


@kernel
def optimise(lp: Lp, cutoff: float) -> int:
    """From any basis. After UNFINISHED it can be called again."""
    tally, vertex = lp.tally[0], lp.vertex
    last_pivot, stalls, cleanings = tally["pivots"] + PIVOTS_AT_A_TIME, 0, 3
    is_placed = is_clean = False
    while True:
        worn = tally["entries"] > 3 * tally["factored"] + 8 * len(vertex.basic) + len(lp.rows.at)
        if not tally["is_factored"] or tally["updates"] > MOST_UPDATES or worn:
            factor(lp)
            is_placed = False
        if not tally["is_priced"]:
            _price(lp)
            is_clean = True
        if is_clean or not is_placed:
            if _place(lp) or not is_placed:
                _solve_basics(lp)
            is_placed = True
        row = leaving_row(vertex, lp.lower, lp.upper)
        if row < 0 or tally["objective"] > cutoff:
            if is_clean or not cleanings:
                return CUT_OFF if tally["objective"] > cutoff else OPTIMAL
            # Fresh prices shed the perturbation and the drift.
            tally["is_priced"], cleanings = 0, cleanings - 1
            continue
        if tally["pivots"] >= last_pivot:
            return UNFINISHED
        before, is_clean = tally["objective"], False
        if not pivot(lp, row):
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
        if abs(price) > PRICE:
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
def _perturb(vertex: Vertex, seed: int) -> None:
    """Break ties among the ratios, in the way that keeps each price's sign."""
    for k in range(len(vertex.status)):
        if vertex.status[k] != LOOSE:
            scatter = ((k + 1) * (k + seed) * 0.6180339887498949) % 1
            vertex.prices[k] += vertex.status[k] * _PERTURBATION * (1 + scatter)


@kernel
def inverse_row(factors: Factors, etas: int, row: int, weights: Floats) -> None:
    """The weights of the equations whose sum has, of the basic quantities, only that of `row`."""
    for i in range(len(weights)):
        weights[i] = 1.0 if i == row else 0.0
    solve_row(factors, etas, weights)
