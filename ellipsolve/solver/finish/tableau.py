"""A basis in floats, and the compiled steps that read and change it.

The constraints are [A −I]·quantities = 0. Between factorisations the inverse is the LU factors
followed by one eta vector for each exchange. A step touches little but the non-zeros that it meets.
"""

from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.lines import Lines
from ellipsolve.solver.linear.triangles import Sparse, Triangles, add_entry, drain, solve

# Places in `counts`. CURSOR is how far a list of pushes has come, or else the quantity at fault.
# CREDIT is the work that etas may still cause before new factors would be cheaper.
ETAS, PIVOTS, CURSOR, CREDIT, COLUMN_END, ROW_END = range(6)


class Quantities(NamedTuple):
    """`place` is the position in the basis, or -1, and `basic` the quantity at each position.
    `weights` are Devex's."""

    lower: Floats
    upper: Floats
    cost: Floats
    values: Floats
    prices: Floats
    weights: Floats
    place: Integers
    basic: Integers


class Inverse(NamedTuple):
    factors: Triangles
    # The first entry of each is its pivot. The entering column lies after the last, to COLUMN_END.
    etas: Lines
    work: Sparse
    counts: Integers


class Row(NamedTuple):
    """The leaving row of the tableau, to ROW_END: nonbasic quantities and their entries."""

    indices: Integers
    values: Floats
    work: Sparse


@kernel_part
def add_column(inverse: Inverse, columns: Lines, k: int, factor: float) -> None:
    for at in range(columns.starts[k], columns.starts[k + 1]):
        step = inverse.factors.step_of_row[columns.indices[at]]
        add_entry(inverse.work, step, factor * columns.values[at])


@kernel_part
def load_column(inverse: Inverse) -> None:
    """The entering column becomes B⁻¹·work."""
    factors, (starts, indices, values), work, counts = inverse
    solve(factors, work, False, 0.0)
    for eta in range(counts[ETAS]):
        first = starts[eta]
        if work.values[indices[first]]:
            pivot = work.values[indices[first]] = work.values[indices[first]] / values[first]
            for at in range(first + 1, starts[eta + 1]):
                add_entry(work, indices[at], -values[at] * pivot)
            counts[CREDIT] -= starts[eta + 1] - first
    counts[CREDIT] -= counts[ETAS]
    counts[COLUMN_END] = drain(work, indices, values, starts[counts[ETAS]])


@kernel_part
def load_row(inverse: Inverse, rows: Lines, place: Integers, row: Row) -> None:
    """The leaving row becomes [A −I]ᵀ·B⁻ᵀ·work."""
    factors, (starts, indices, values), work, counts = inverse
    for eta in range(counts[ETAS] - 1, -1, -1):
        first = starts[eta]
        before = total = work.values[indices[first]]
        for at in range(first + 1, starts[eta + 1]):
            total -= values[at] * work.values[indices[at]]
        if total or before:
            work.values[indices[first]] = 0.0
            add_entry(work, indices[first], total / values[first])
    counts[CREDIT] -= starts[counts[ETAS]]
    solve(factors, work, True, 0.0)
    n = len(place) - len(work.values)
    for found in range(drain(work, row.indices, row.values, 0)):
        i, weight = factors.row_of_step[row.indices[found]], row.values[found]
        if place[n + i] < 0:
            add_entry(row.work, n + i, -weight)
        for at in range(rows.starts[i], rows.starts[i + 1]):
            if place[rows.indices[at]] < 0:
                add_entry(row.work, rows.indices[at], weight * rows.values[at])
    counts[ROW_END] = drain(row.work, row.indices, row.values, 0)


@kernel_part
def exchange(q: Quantities, etas: Lines, counts: Integers, entering: int, pivot_at: int) -> None:
    """The entering column becomes an eta."""
    starts, indices, values = etas
    first, position = starts[counts[ETAS]], indices[pivot_at]
    indices[first], indices[pivot_at] = position, indices[first]
    values[first], values[pivot_at] = values[pivot_at], values[first]
    counts[ETAS] += 1
    counts[PIVOTS] += 1
    starts[counts[ETAS]] = counts[COLUMN_END]
    q.place[q.basic[position]], q.place[entering] = -1, position
    q.basic[position] = entering
    q.prices[entering] = 0.0


@kernel
def correct_values(q: Quantities, inverse: Inverse, columns: Lines) -> None:
    """Move the basic values so that the constraints hold."""
    for k in range(len(q.values)):
        if q.values[k]:
            add_column(inverse, columns, k, q.values[k])
    load_column(inverse)
    etas, counts = inverse.etas, inverse.counts
    for at in range(etas.starts[counts[ETAS]], counts[COLUMN_END]):
        q.values[q.basic[etas.indices[at]]] -= etas.values[at]


@kernel
def compute_prices(q: Quantities, inverse: Inverse, rows: Lines, row: Row) -> None:
    for k in range(len(q.values)):
        q.prices[k] = q.cost[k] if q.place[k] < 0 else 0.0
        if q.place[k] >= 0:
            add_entry(inverse.work, q.place[k], q.cost[k])
    load_row(inverse, rows, q.place, row)
    for at in range(inverse.counts[ROW_END]):
        q.prices[row.indices[at]] -= row.values[at]
