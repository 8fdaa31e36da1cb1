"""Sparse LU by Markowitz's rule, in floats or modulo a prime. It reveals the rank as it goes."""

from collections.abc import Callable

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.active import Active, delist, enlist, remove, remove_at, widen
from ellipsolve.solver.linear.dense_tail import Pivoting, eliminate_dense
from ellipsolve.solver.linear.residues import reciprocal_of, reduced, times
from ellipsolve.solver.linear.triangles import NEGLIGIBLE, Factors

# In floats, a pivot is at least this share of its column's largest entry.
_STABILITY = 0.1
_CANDIDATES = 4
_WORK_BETWEEN_POLLS = 5_000_000
_MOST_ROWS_TRIED = 32
# Dense elimination takes over once the best pivot's row and column are each this full.
_DENSE_SHARE, _LEAST_DENSE_LINE = 0.15, 12
_COLUMN, _ROW = range(2)


def factor(
    height: int,
    starts: Integers,
    indices: Integers,
    values: Floats,
    tolerance: float,
    modulus: float = 0.0,
    poll: Callable[[], None] = lambda: None,
) -> Factors:
    """Factor a matrix stored by columns, skipping those that fall to `tolerance` or below.

    `poll` is called after every few million operations.
    """
    size = min(height, len(starts) - 1)
    capacity = 4 * len(values) + 16 * (height + len(starts))
    while True:
        steps = np.empty((2, size), np.int64)
        out = Factors(
            steps[0],
            steps[1],
            np.empty(size),
            np.zeros(2 * size + 1, np.int64),
            np.empty(capacity, np.int64),
            np.empty(capacity),
        )
        lines = np.zeros((6, height + len(starts)), np.int64)
        pool = np.empty(2 * capacity, np.int64), np.empty(2 * capacity)
        first = np.full((2, max(height, len(starts)) + 1), -1)
        active = Active(lines[0], lines[1], lines[2], *pool, first, lines[3], lines[4])
        rank = _peel(height, starts, indices, values, tolerance, modulus, out, active)
        scratch = np.zeros(height + len(starts)), lines[5]
        width, is_done = len(starts) - 1, False
        _enlist_all(active, width)
        while not is_done:
            poll()
            rank, is_done = _eliminate(width, rank, tolerance, modulus, out, active, scratch)
        if 0 <= rank < size:
            out, rank = eliminate_dense(
                width, rank, Pivoting(tolerance, modulus), out, active, poll
            )
        if rank >= 0:
            return Factors(out.rows[:rank], out.columns[:rank], *out[2:])
        capacity *= 4


@kernel
def _peel(
    height: int,
    starts: Integers,
    indices: Integers,
    values: Floats,
    tolerance: float,
    modulus: float,
    out: Factors,
    active: Active,
) -> int:
    """Take the columns with a single entry, which need no arithmetic, and load what is left."""
    width = len(starts) - 1
    start, length, room, members, pool = active[:5]
    for at in range(starts[width]):
        room[width + indices[at]] += 1
    used = starts[width]
    for i in range(width, width + height):
        start[i] = used
        used += room[i]
    queue, queued = active.after, 0
    for j in range(width):
        start[j] = starts[j]
        length[j] = room[j] = starts[j + 1] - starts[j]
        for at in range(starts[j], starts[j + 1]):
            i = width + indices[at]
            members[start[i] + length[i]], pool[start[i] + length[i]] = j, values[at]
            length[i] += 1
        if length[j] == 1:
            queue[queued] = j
            queued += 1
    rank = taken = stored = 0
    while taken < queued:
        j = queue[taken]
        taken += 1
        for at in range(starts[j], starts[j + 1]):
            i = width + indices[at]
            if length[i] == 0 or abs(values[at]) <= tolerance:
                continue
            for place in range(start[i], start[i] + length[i]):
                other = members[place]
                length[other] -= 1
                if other != j:
                    out.indices[stored], out.values[stored] = other, pool[place]
                    stored += 1
                    if length[other] == 1:
                        queue[queued] = other
                        queued += 1
            length[i] = 0
            out.rows[rank], out.columns[rank] = indices[at], j
            out.reciprocals[rank] = reciprocal_of(values[at], modulus)
            out.starts[2 * rank + 1] = out.starts[2 * rank + 2] = stored
            rank += 1
    for j in range(width):
        place = start[j]
        for at in range(starts[j], starts[j + 1]):
            if length[width + indices[at]]:
                members[place], pool[place] = width + indices[at], values[at]
                place += 1
    start[width + height] = used
    return rank


@kernel_part
def _choose(active: Active, tolerance: float, stability: float) -> tuple[int, int]:
    """A stable pivot that makes little fill; or row -1 and a spent column; or -1 twice."""
    start, length, _, members, values, first, after, _ = active
    best_row = best_column = -1
    best_cost, best_size, seen = np.inf, 0.0, 0
    for count in range(1, first.shape[1]):
        for kind in range(2):
            line = first[kind, count]
            # A column always has a stable entry, but any number of rows may have none.
            while line >= 0 and not (kind and seen >= _MOST_ROWS_TRIED):
                for place in range(start[line], start[line] + (count if kind else 1)):
                    j = members[place] if kind else line
                    if (length[j] - 1) * (count - 1) * kind > best_cost:
                        continue
                    largest = 0.0
                    for at in range(start[j], start[j] + length[j]):
                        largest = max(largest, abs(values[at]))
                    if not largest > tolerance:
                        return -1, j
                    for at in range(start[j], start[j] + length[j]):
                        i, size = members[at], abs(values[at])
                        if size <= stability * largest or (kind and i != line):
                            continue
                        cost = float((length[i] - 1) * (length[j] - 1))
                        if cost < best_cost or (cost == best_cost and size > best_size):
                            best_row, best_column, best_cost, best_size = i, j, cost, size
                seen += 1
                if best_row >= 0 and (seen >= _CANDIDATES or best_cost <= (count - 1) ** 2):
                    return best_row, best_column
                line = after[line]
    return best_row, best_column


@kernel_part
def _is_dense(column_length: int, rows_left: int, row_length: int) -> bool:
    return min(column_length, row_length) >= max(_LEAST_DENSE_LINE, _DENSE_SHARE * rows_left)


@kernel
def _enlist_all(active: Active, width: int) -> None:
    for line in range(len(active.start) - 1):
        enlist(active, line, int(line >= width))


@kernel
def _eliminate(
    width: int,
    rank: int,
    tolerance: float,
    modulus: float,
    out: Factors,
    a: Active,
    scratch: tuple[Floats, Integers],
) -> tuple[int, bool]:
    """The rank so far, or -1 if the arrays are too small; and whether nothing sparse is left."""
    start, length, room, members, values = a[:5]
    indices, stored = out.indices, out.starts[2 * rank]
    # By row: its entry in this step's column of L, and the entry of U whose update last met it.
    multiplier, met = scratch
    work = 0
    while rank < len(out.rows):
        if work > _WORK_BETWEEN_POLLS:
            return rank, False
        row, column = _choose(a, tolerance, 0.0 if modulus else _STABILITY)
        if column < 0:
            break
        if row >= 0 and _is_dense(length[column], len(start) - 1 - width - rank, length[row]):
            break
        delist(a, column, _COLUMN)
        for at in range(start[column], start[column] + length[column]):
            delist(a, members[at], _ROW)
            remove(a, members[at], column)
        if row >= 0:
            if stored + length[row] + length[column] > len(indices):
                return -1, True
            reciprocal = reciprocal_of(remove(a, column, row), modulus)
            lower_start = lower_end = stored + length[row]
            for at in range(start[column], start[column] + length[column]):
                if abs(values[at]) > NEGLIGIBLE:
                    multiplier[members[at]] = times(values[at], reciprocal, modulus)
                    indices[lower_end] = members[at] - width
                    out.values[lower_end] = multiplier[members[at]]
                    lower_end += 1
            for place in range(start[row], start[row] + length[row]):
                j = members[place]
                delist(a, j, _COLUMN)
                entry = remove(a, j, row)
                indices[stored], out.values[stored] = j, entry
                stored += 1
                if lower_end > lower_start and abs(entry) > NEGLIGIBLE:
                    work += length[j] + lower_end - lower_start
                    for at in range(start[j] + length[j] - 1, start[j] - 1, -1):
                        i = members[at]
                        values[at], met[i] = (
                            reduced(values[at] - times(multiplier[i], entry, modulus), modulus),
                            stored,
                        )
                        if abs(values[at]) <= NEGLIGIBLE and multiplier[i]:
                            remove(a, i, j)
                            remove_at(a, j, at)
                    for at in range(lower_start, lower_end):
                        i = width + indices[at]
                        if met[i] == stored:
                            continue
                        for line, member in ((j, i), (i, j)):
                            if length[line] == room[line] and not widen(a, line):
                                return -1, True
                            members[start[line] + length[line]] = member
                            length[line] += 1
                        values[start[j] + length[j] - 1] = times(-multiplier[i], entry, modulus)
                enlist(a, j, _COLUMN)
            out.rows[rank], out.columns[rank], out.reciprocals[rank] = (
                row - width,
                column,
                reciprocal,
            )
            out.starts[2 * rank + 1], out.starts[2 * rank + 2] = lower_start, lower_end
            stored = lower_end
            rank += 1
        for at in range(start[column], start[column] + length[column]):
            multiplier[members[at]] = 0.0
            enlist(a, members[at], _ROW)
        length[column] = 0
        if row >= 0:
            length[row] = 0
    return rank, True
