"""Rows and columns of the tableau B⁻¹·[A −I], in floats or modulo a prime."""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.arrays.matrix import places_of
from ellipsolve.solver.compiled import Floats, Integers, kernel_part
from ellipsolve.solver.linear.lines import Lines, gathered, transposed, with_unit_lines
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.residues import reduced, times
from ellipsolve.solver.linear.triangles import (
    Sparse,
    Triangles,
    add_entry,
    drain,
    solve,
    sparse_zeros,
    triangles_of,
)

_SINGULAR = 1e-11


class Tableau(NamedTuple):
    factors: Triangles
    rows: Lines
    columns: Lines
    # The quantity at each step of the factors, and each quantity's step or -1.
    basic: Integers
    place: Integers
    modulus: float
    # `line` is by quantity. The rest is room to work in.
    line: Sparse
    work: Sparse
    indices: Integers
    values: Floats


def tableau_of(rows: Lines, width: int, basic: Integers, modulus: float) -> Tableau | None:
    """None if the basis is singular in this arithmetic."""
    height, count = len(basic), width + len(basic)
    columns = with_unit_lines(transposed(rows, width), height)
    factors = factor(height, *gathered(columns, basic), 0.5 if modulus else _SINGULAR, modulus)
    if len(factors.rows) < height:
        return None
    basic = basic[factors.columns]
    return Tableau(
        triangles_of(factors, modulus),
        rows,
        columns,
        basic,
        places_of(basic, count),
        modulus,
        line=sparse_zeros(count),
        work=sparse_zeros(height),
        indices=np.empty(count, np.int64),
        values=np.empty(count),
    )


@kernel_part
def load_line(t: Tableau, k: int) -> None:
    """Add to `line` the row of a basic quantity, or the column of a nonbasic one."""
    is_row, n = t.place[k] >= 0, len(t.place) - len(t.basic)
    if is_row:
        add_entry(t.work, t.place[k], 1.0)
    else:
        for at in range(t.columns.starts[k], t.columns.starts[k + 1]):
            add_entry(t.work, t.factors.step_of_row[t.columns.indices[at]], t.columns.values[at])
    solve(t.factors, t.work, is_row, t.modulus)
    for found in range(drain(t.work, t.indices, t.values, 0)):
        step, weight = t.indices[found], t.values[found]
        if not is_row:
            add_entry(t.line, t.basic[step], weight)
            continue
        i = t.factors.row_of_step[step]
        if t.place[n + i] < 0:
            add_entry(t.line, n + i, -weight)
        for at in range(t.rows.starts[i], t.rows.starts[i + 1]):
            j = t.rows.indices[at]
            if t.place[j] < 0:
                add_entry(t.line, j, times(weight, t.rows.values[at], t.modulus))
                t.line.values[j] = reduced(t.line.values[j], t.modulus)
