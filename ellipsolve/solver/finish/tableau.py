"""A basis in floats, and the compiled steps that read and change it.

The constraints are [A −I]·quantities = 0. Between factorisations the inverse is the LU factors
followed by one eta vector for each exchange.
"""

from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.lines import Lines, add_line
from ellipsolve.solver.linear.markowitz import Factors
from ellipsolve.solver.linear.substitution import substitute, substitute_transposed

# Places in `counts`. CURSOR is how far a list of pushes has come, or else the quantity at fault.
ETAS, PIVOTS, CURSOR = range(3)
_NEGLIGIBLE = 1e-13


class Tableau(NamedTuple):
    columns: Lines
    rows: Lines
    # The first entry of each is its pivot.
    etas: Lines
    # By quantity. `place` is its position in the basis, or -1; `weights` are Devex's.
    lower: Floats
    upper: Floats
    cost: Floats
    values: Floats
    prices: Floats
    weights: Floats
    place: Integers
    basic: Integers
    # The entering column and the leaving row of the tableau, and that row of the inverse.
    column: Floats
    row: Floats
    inverse_row: Floats
    work: Floats
    counts: Integers


@kernel_part
def _fill(vector: Floats, value: float) -> None:
    for i in range(len(vector)):
        vector[i] = value


@kernel_part
def _forward(t: Tableau, factors: Factors) -> None:
    """column = B⁻¹·work."""
    starts, indices, values = t.etas
    column = t.column
    substitute(factors, t.work, column, 0.0)
    for eta in range(t.counts[ETAS]):
        first = starts[eta]
        if column[indices[first]]:
            pivot = column[indices[first]] = column[indices[first]] / values[first]
            for at in range(first + 1, starts[eta + 1]):
                column[indices[at]] -= values[at] * pivot


@kernel_part
def _backward(t: Tableau, factors: Factors) -> None:
    """inverse_row = B⁻ᵀ·work, and row = [A −I]ᵀ·inverse_row."""
    starts, indices, values = t.etas
    work, n = t.work, len(t.row) - len(t.basic)
    for eta in range(t.counts[ETAS] - 1, -1, -1):
        first = starts[eta]
        total = work[indices[first]]
        for at in range(first + 1, starts[eta + 1]):
            total -= values[at] * work[indices[at]]
        work[indices[first]] = total / values[first]
    substitute_transposed(factors, work, t.inverse_row, 0.0)
    _fill(t.row, 0.0)
    for i in range(len(t.basic)):
        if t.inverse_row[i]:
            add_line(t.rows, i, t.inverse_row[i], t.row)
            t.row[n + i] = -t.inverse_row[i]


@kernel_part
def load_column(t: Tableau, factors: Factors, entering: int) -> None:
    _fill(t.work, 0.0)
    add_line(t.columns, entering, 1.0, t.work)
    _forward(t, factors)


@kernel_part
def load_row(t: Tableau, factors: Factors, position: int) -> None:
    _fill(t.work, 0.0)
    t.work[position] = 1.0
    _backward(t, factors)


@kernel_part
def move_value(t: Tableau, entering: int, step: float) -> None:
    """Move a nonbasic quantity, whose column is loaded; the basic ones follow."""
    t.values[entering] += step
    for position in range(len(t.basic)):
        t.values[t.basic[position]] -= step * t.column[position]


@kernel_part
def move_prices(t: Tableau, leaving: int, step: float) -> None:
    """Lower the price of a basic quantity, whose row is loaded; the nonbasic ones follow."""
    for k in range(len(t.row)):
        if t.place[k] < 0:
            t.prices[k] -= step * t.row[k]
    t.prices[leaving] -= step


@kernel_part
def exchange(t: Tableau, entering: int, position: int) -> None:
    starts, indices, values = t.etas
    at = starts[t.counts[ETAS]]
    indices[at], values[at] = position, t.column[position]
    for i in range(len(t.basic)):
        if i != position and abs(t.column[i]) > _NEGLIGIBLE:
            at += 1
            indices[at], values[at] = i, t.column[i]
    t.counts[ETAS] += 1
    t.counts[PIVOTS] += 1
    starts[t.counts[ETAS]] = at + 1
    t.place[t.basic[position]], t.place[entering] = -1, position
    t.basic[position] = entering
    t.prices[entering] = 0.0


@kernel
def recompute(t: Tableau, factors: Factors) -> None:
    """The basic values from the nonbasic ones, and the prices from the cost."""
    _fill(t.work, 0.0)
    for k in range(len(t.values)):
        if t.place[k] < 0 and t.values[k]:
            add_line(t.columns, k, -t.values[k], t.work)
    _forward(t, factors)
    for position in range(len(t.basic)):
        t.values[t.basic[position]] = t.column[position]
        t.work[position] = t.cost[t.basic[position]]
    _backward(t, factors)
    for k in range(len(t.values)):
        t.prices[k] = t.cost[k] - t.row[k] if t.place[k] < 0 else 0.0


@kernel
def gather(columns: Lines, chosen: Integers, out: Lines) -> None:
    stored = 0
    for position in range(len(chosen)):
        for at in range(columns.starts[chosen[position]], columns.starts[chosen[position] + 1]):
            out.indices[stored], out.values[stored] = columns.indices[at], columns.values[at]
            stored += 1
        out.starts[position + 1] = stored
