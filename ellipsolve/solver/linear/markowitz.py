"""Sparse LU by Markowitz's rule, in floats or modulo a prime. It reveals the rank as it goes.

Residues are held in floats, between -p/2 and p/2, so that one kernel serves both arithmetics.
A modulus of 0 means ordinary floating point.
"""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part

# In floats, a pivot is at least this share of its column's largest entry.
_STABILITY = 0.1
_CANDIDATES = 4
_NEGLIGIBLE = 1e-14
_COLUMN, _ROW = range(2)


class Factors(NamedTuple):
    """Step t eliminates on (rows[t], columns[t]). `starts` cuts `indices` and `values` into, in
    turn, each step's row of U and its column of L."""

    rows: Integers
    columns: Integers
    reciprocals: Floats
    starts: Integers
    indices: Integers
    values: Floats


class _Active(NamedTuple):
    """What is left to eliminate. Lines are the columns, then the rows; only columns hold values.
    Lines of one kind and length form a doubly linked list."""

    start: Integers
    length: Integers
    room: Integers
    members: Integers
    values: Floats
    first: Integers
    after: Integers
    before: Integers


def factor(
    height: int,
    starts: Integers,
    indices: Integers,
    values: Floats,
    tolerance: float,
    modulus: float = 0.0,
) -> Factors:
    """Factor a matrix stored by columns, skipping those that fall to `tolerance` or below."""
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
        active = _Active(lines[0], lines[1], lines[2], *pool, first, lines[3], lines[4])
        rank = _peel(height, starts, indices, values, tolerance, modulus, out, active)
        scratch = np.zeros(height + len(starts)), lines[5]
        rank = _eliminate(len(starts) - 1, rank, tolerance, modulus, out, active, scratch)
        if rank >= 0:
            return Factors(out.rows[:rank], out.columns[:rank], *out[2:])
        capacity *= 4


@kernel_part
def reduced(value: float, modulus: float) -> float:
    return value - modulus * np.rint(value * (1 / modulus)) if modulus else value


@kernel_part
def _reciprocal(value: float, modulus: float) -> float:
    if not modulus:
        return 1 / value
    power, exponent = 1.0, int(modulus) - 2
    while exponent:
        if exponent & 1:
            power = reduced(power * value, modulus)
        value = reduced(value * value, modulus)
        exponent >>= 1
    return power


@kernel
def _peel(
    height: int,
    starts: Integers,
    indices: Integers,
    values: Floats,
    tolerance: float,
    modulus: float,
    out: Factors,
    active: _Active,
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
            out.reciprocals[rank] = _reciprocal(values[at], modulus)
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
def _enlist(active: _Active, line: int, kind: int) -> None:
    head = active.first[kind, active.length[line]]
    active.after[line], active.before[line] = head, -1
    if head >= 0:
        active.before[head] = line
    active.first[kind, active.length[line]] = line


@kernel_part
def _delist(active: _Active, line: int, kind: int) -> None:
    after, before = active.after[line], active.before[line]
    if after >= 0:
        active.before[after] = before
    if before >= 0:
        active.after[before] = after
    else:
        active.first[kind, active.length[line]] = after


@kernel_part
def _remove(active: _Active, line: int, member: int) -> float:
    members, values = active.members, active.values
    at = active.start[line]
    while members[at] != member:
        at += 1
    value = values[at]
    active.length[line] -= 1
    last = active.start[line] + active.length[line]
    members[at], values[at] = members[last], values[last]
    return float(value)


@kernel_part
def _widen(active: _Active, line: int) -> bool:
    """Move a full line to the end of the pool, which the last entry of `start` marks."""
    end, length = active.start[-1], active.length[line]
    if end + 2 * length + 4 > len(active.members):
        return False
    for offset in range(length):
        active.members[end + offset] = active.members[active.start[line] + offset]
        active.values[end + offset] = active.values[active.start[line] + offset]
    active.start[line], active.room[line] = end, 2 * length + 4
    active.start[-1] += 2 * length + 4
    return True


@kernel_part
def _choose(active: _Active, tolerance: float, stability: float) -> tuple[int, int]:
    """A stable pivot that makes little fill; or row -1 and a spent column; or -1 twice."""
    start, length, _, members, values, first, after, _ = active
    best_row = best_column = -1
    best_cost, best_size, seen = np.inf, 0.0, 0
    for count in range(1, first.shape[1]):
        for kind in range(2):
            line = first[kind, count]
            while line >= 0:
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


@kernel
def _eliminate(
    width: int,
    rank: int,
    tolerance: float,
    modulus: float,
    out: Factors,
    a: _Active,
    scratch: tuple[Floats, Integers],
) -> int:
    """The rank, or -1 if the arrays are too small."""
    start, length, room, members, values = a[:5]
    indices, stored = out.indices, out.starts[2 * rank]
    # By row: its entry in this step's column of L, and the last column update that met it.
    multiplier, met = scratch
    updates = 0
    for line in range(len(start) - 1):
        _enlist(a, line, int(line >= width))
    while rank < len(out.rows):
        row, column = _choose(a, tolerance, 0.0 if modulus else _STABILITY)
        if column < 0:
            break
        _delist(a, column, _COLUMN)
        for at in range(start[column], start[column] + length[column]):
            _delist(a, members[at], _ROW)
            _remove(a, members[at], column)
        if row >= 0:
            if stored + length[row] + length[column] > len(indices):
                return -1
            reciprocal = _reciprocal(_remove(a, column, row), modulus)
            lower_start = lower_end = stored + length[row]
            for at in range(start[column], start[column] + length[column]):
                if abs(values[at]) > _NEGLIGIBLE:
                    multiplier[members[at]] = reduced(values[at] * reciprocal, modulus)
                    indices[lower_end] = members[at] - width
                    out.values[lower_end] = multiplier[members[at]]
                    lower_end += 1
            for place in range(start[row], start[row] + length[row]):
                j = members[place]
                _delist(a, j, _COLUMN)
                entry = _remove(a, j, row)
                indices[stored], out.values[stored] = j, entry
                stored += 1
                if lower_end > lower_start and abs(entry) > _NEGLIGIBLE:
                    updates += 1
                    for at in range(start[j], start[j] + length[j]):
                        values[at] = reduced(values[at] - multiplier[members[at]] * entry, modulus)
                        met[members[at]] = updates
                    for at in range(lower_start, lower_end):
                        i = width + indices[at]
                        if met[i] == updates:
                            continue
                        for line, member in ((j, i), (i, j)):
                            if length[line] == room[line] and not _widen(a, line):
                                return -1
                            members[start[line] + length[line]] = member
                            length[line] += 1
                        values[start[j] + length[j] - 1] = reduced(-multiplier[i] * entry, modulus)
                _enlist(a, j, _COLUMN)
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
            _enlist(a, members[at], _ROW)
    return rank
