"""The triangular parts of a square sparse matrix."""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.compiled import Integers, kernel
from ellipsolve.solver.linear.lines import Lines, transposed


class Peeled(NamedTuple):
    """Pivots, as places among the entries: those that come before the core in Mx = b, in order,
    and those that come before it in Mᵀy = c."""

    early: Integers
    late: Integers
    core_rows: Integers
    core_columns: Integers
    # The entries' places by column, and where each column starts among them.
    by_column: Integers
    column_starts: Integers


def peel(matrix: Matrix) -> Peeled | None:
    """None if the pattern alone makes the matrix singular."""
    size = matrix.height
    rows = Lines(matrix.starts, matrix.columns, np.arange(len(matrix.columns), dtype=float))
    columns = transposed(rows, size)
    counts = np.stack((np.diff(rows.starts), np.diff(columns.starts)))
    if not counts.all():
        return None
    pivots, queue = np.empty((2, size), np.int64), np.empty(size, np.int64)
    early = _peel(rows, columns, counts[0], counts[1], queue, pivots[0])
    late = _peel(columns, rows, counts[1], counts[0], queue, pivots[1]) if early >= 0 else -1
    if late < 0:
        return None
    core = np.flatnonzero(counts[0]), np.flatnonzero(counts[1])
    places = columns.values.astype(np.int64)
    return Peeled(pivots[0, :early], pivots[1, :late], *core, places, columns.starts)


@kernel
def _peel(
    lines: Lines,
    crossing: Lines,
    counts: Integers,
    crossing_counts: Integers,
    queue: Integers,
    pivots: Integers,
) -> int:
    """Close each line that has one open entry, and the line that crosses it there. A closed line
    has a count of 0. Returns how many, or -1 if a line is left with no entry."""
    queued = done = 0
    for line in range(len(counts)):
        if counts[line] == 1:
            queue[queued] = line
            queued += 1
    while done < queued:
        at = lines.starts[queue[done]]
        while not crossing_counts[lines.indices[at]]:
            at += 1
        across, pivots[done] = lines.indices[at], int(lines.values[at])
        counts[queue[done]] = crossing_counts[across] = 0
        done += 1
        for place in range(crossing.starts[across], crossing.starts[across + 1]):
            other = crossing.indices[place]
            if counts[other] == 1:
                return -1
            if counts[other] == 2:
                queue[queued] = other
                queued += 1
            counts[other] = max(0, counts[other] - 1)
    return done
