"""Solving with the factors: down through the columns of LD, then back up."""

import numpy as np

from ellipsolve.solver.compiled import Floats, kernel
from ellipsolve.solver.linear.cholesky.layout import Layout

# From this width on, a panel's rows are gathered side by side, for vector instructions.
_WIDE = 4


@kernel
def substitute(layout: Layout, inverses: Floats, x: Floats, gathered: Floats) -> None:
    """Overwrite the right-hand side x with the solution."""
    column_starts, nodes, entries = layout.lower
    first, starts, all_rows, offsets, values, sheets = layout.panels
    for lead in range(first[0]):
        factor = x[lead] * inverses[lead]
        for at in range(column_starts[lead], column_starts[lead + 1]):
            x[nodes[at]] -= factor * entries[at]

    for p in range(len(first) - 1):
        rows, width = all_rows[starts[p] : starts[p + 1]], first[p + 1] - first[p]
        height, own = np.uint32(len(rows)), np.uint32(p >= sheets)
        if width < _WIDE:
            for k in range(width):
                column, j = values[offsets[p] + k * height :], np.uint32(first[p] + k)
                factor = x[j] * inverses[j]
                for i in range(np.uint32(own * (k + 1)), height):
                    x[rows[i]] -= factor * column[i]
            continue
        for i in range(height):
            gathered[i] = x[rows[i]]
        for k in range(width):
            column, j = values[offsets[p] + k * height :], np.uint32(first[p] + k)
            factor = (gathered[k] if own else x[j]) * inverses[j]
            for i in range(np.uint32(own * (k + 1)), height):
                gathered[i] -= factor * column[i]
        for i in range(height):
            x[rows[i]] = gathered[i]

    for p in range(len(first) - 2, -1, -1):
        rows, width = all_rows[starts[p] : starts[p + 1]], first[p + 1] - first[p]
        height, own = np.uint32(len(rows)), np.uint32(p >= sheets)
        for i in range(height if width >= _WIDE else np.uint32(0)):
            gathered[i] = x[rows[i]]
        for k in range(width - 1, -1, -1):
            column, j, total = values[offsets[p] + k * height :], np.uint32(first[p] + k), 0.0
            if width < _WIDE:
                for i in range(np.uint32(own * (k + 1)), height):
                    total += column[i] * x[rows[i]]
            else:
                for i in range(np.uint32(own * (k + 1)), height):
                    total += column[i] * gathered[i]
            x[j] = (x[j] - total) * inverses[j]
            if own:
                gathered[k] = x[j]

    for lead in range(first[0]):
        total = x[lead]
        for at in range(column_starts[lead], column_starts[lead + 1]):
            total -= entries[at] * x[nodes[at]]
        x[lead] = total * inverses[lead]
