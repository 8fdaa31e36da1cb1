"""The part of a sparse matrix that is yet to be eliminated, kept so that it changes cheaply."""

from typing import NamedTuple

from ellipsolve.solver.compiled import Floats, Integers, kernel_part


class Active(NamedTuple):
    """Lines are the columns, then the rows; only columns hold values.
    Lines of one kind and length form a doubly linked list."""

    start: Integers
    length: Integers
    room: Integers
    members: Integers
    values: Floats
    first: Integers
    after: Integers
    before: Integers


@kernel_part
def enlist(active: Active, line: int, kind: int) -> None:
    head = active.first[kind, active.length[line]]
    active.after[line], active.before[line] = head, -1
    if head >= 0:
        active.before[head] = line
    active.first[kind, active.length[line]] = line


@kernel_part
def delist(active: Active, line: int, kind: int) -> None:
    after, before = active.after[line], active.before[line]
    if after >= 0:
        active.before[after] = before
    if before >= 0:
        active.after[before] = after
    else:
        active.first[kind, active.length[line]] = after


@kernel_part
def remove_at(active: Active, line: int, at: int) -> float:
    members, values, value = active.members, active.values, active.values[at]
    active.length[line] -= 1
    last = active.start[line] + active.length[line]
    members[at], values[at] = members[last], values[last]
    return float(value)


@kernel_part
def remove(active: Active, line: int, member: int) -> float:
    at = active.start[line]
    while active.members[at] != member:
        at += 1
    return remove_at(active, line, at)


@kernel_part
def widen(active: Active, line: int) -> bool:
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
