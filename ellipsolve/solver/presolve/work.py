"""The program while it shrinks, with the record of what was done to it.

Quantity k is a variable or a row, as in `Program`. Each entry is two nodes, 2e in its row's list
and 2e + 1 in its column's. Tables keep the kernels' arguments few, and so their compiling short.
"""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.residues import residues_of
from ellipsolve.solver.presolve.numbers import PRIME, Numbers, is_finite, plus, times
from ellipsolve.solver.scaling import Scaled

# Columns of `nodes`. ACROSS is the quantity at the entry's other end.
ACROSS, NEXT, BEFORE = range(3)
# Columns of `lines`. A row's two OPEN counts are of the terms without a least or a greatest value.
HEAD, LENGTH, GONE, QUEUED, CURVED, OPEN_BELOW, OPEN_ABOVE = range(7)
# Columns of `numbers`. A row's LEAST and MOST leave the open terms out. In SIZES, which are two
# floats, are the sum of the sizes of all terms that those two have held, and its largest entry.
LOWER, UPPER, COST, LEAST, MOST, SIZES = range(6)
# Places in `counts`.
WIDTH, VARIABLES_LEFT, ENTRIES, STEPS, NOTED, QUEUE_START, QUEUE_END, CONTRADICTION = range(8)
# The visits to entries that are left. Presolve stops at none, so its time is linear at worst.
CREDIT, _VISITS_FOR_EACH_ENTRY = 8, 100
# A longer column waits for the next round, or a chain beside it would have it read at each link.
_LONGEST_QUEUED = 200


class Work(NamedTuple):
    nodes: Integers
    entries: Numbers
    lines: Integers
    # By quantity, and in one more line, the objective's offset as its COST.
    numbers: Numbers
    queue: Integers
    counts: Integers


class Record(NamedTuple):
    """Each step has its kind, two quantities, a side and the end of its entries in `steps`, and
    floats in `facts`. Its entries are those of the row or column that went."""

    steps: Integers
    facts: Floats
    indices: Integers
    values: Floats


def work_on(scaled: Scaled) -> tuple[Work, Record]:
    program, n, count = scaled.program, scaled.width, len(scaled.lower)
    stored, prime = len(scaled.values), int(PRIME)
    room = 2 * stored + 100
    work = Work(
        np.empty((2 * room, 3), np.int64),
        np.empty(room, complex),
        np.zeros((count, 7), np.int64),
        np.zeros((count + 1, 6), complex),
        np.empty(count + 1, np.int64),
        np.array([n, n, 0, 0, 0, 0, 0, -1, _VISITS_FOR_EACH_ENTRY * room]),
    )
    work.lines[:, HEAD] = -1
    work.lines[list(scaled.quadratic), CURVED] = 1
    # The residues are of the unscaled numbers. Rules keep to the units, so that changes no test.
    for part, places, floats, exact in (
        (work.entries, slice(stored), scaled.values, program.matrix.entries),
        (work.numbers, (slice(count), LOWER), scaled.lower, program.sides[0].values),
        (work.numbers, (slice(count), UPPER), scaled.upper, program.sides[1].values),
        (work.numbers, (slice(n), COST), scaled.cost, program.costs),
    ):
        part.real[places], part.imag[places] = floats, residues_of(exact, prime)
    _load(work, n + scaled.row_of, scaled.columns)
    steps = 3 * count
    entries = np.empty(2 * room, np.int64), np.empty(2 * room)
    return work, Record(np.empty((steps, 5), np.int64), np.empty((steps, 5)), *entries)


@kernel
def _load(w: Work, rows: Integers, columns: Integers) -> None:
    for entry in range(len(rows)):
        add_entry(w, rows[entry], columns[entry], w.entries[entry])


@kernel_part
def touch(w: Work, k: int) -> None:
    """Have the rules look at quantity k again."""
    is_long = k < w.counts[WIDTH] and w.lines[k, LENGTH] > _LONGEST_QUEUED
    if not (w.lines[k, QUEUED] or is_long):
        w.lines[k, QUEUED], w.queue[w.counts[QUEUE_END]] = 1, k
        w.counts[QUEUE_END] += 1 if w.counts[QUEUE_END] < len(w.lines) else -len(w.lines)


@kernel_part
def count_term(w: Work, row: int, j: int, entry: complex, way: int) -> None:
    """Add a term to its row's least and greatest value, or with `way` -1, take it away."""
    numbers, size = w.numbers, w.numbers[row, SIZES].real
    w.counts[CREDIT] -= 1
    for end in range(2):
        bound = numbers[j, LOWER + end if entry.real > 0 else UPPER - end]
        if not is_finite(bound):
            w.lines[row, OPEN_BELOW + end] += way
        elif bound.real:
            term = times(entry if way > 0 else -entry, bound)
            numbers[row, LEAST + end] = plus(numbers[row, LEAST + end], term)
            size += abs(term.real)
    numbers[row, SIZES] = complex(size, max(numbers[row, SIZES].imag, abs(entry.real)))
    touch(w, row)


@kernel_part
def add_entry(w: Work, row: int, j: int, value: complex) -> None:
    entry = w.counts[ENTRIES]
    w.counts[ENTRIES], w.entries[entry] = entry + 1, value
    for end in range(2):
        node, k = 2 * entry + end, j if end else row
        head = w.lines[k, HEAD]
        w.nodes[node, ACROSS], w.nodes[node, NEXT], w.nodes[node, BEFORE] = row + j - k, head, -1
        if head >= 0:
            w.nodes[head, BEFORE] = node
        w.lines[k, HEAD] = node
        w.lines[k, LENGTH] += 1
    count_term(w, row, j, value, 1)


@kernel_part
def remove_entry(w: Work, entry: int) -> None:
    """Its nodes keep their links, so a walk along either list can go on from them."""
    row, j = w.nodes[2 * entry + 1, ACROSS], w.nodes[2 * entry, ACROSS]
    for end in range(2):
        node, k = 2 * entry + end, j if end else row
        after, before = w.nodes[node, NEXT], w.nodes[node, BEFORE]
        if after >= 0:
            w.nodes[after, BEFORE] = before
        if before >= 0:
            w.nodes[before, NEXT] = after
        else:
            w.lines[k, HEAD] = after
        w.lines[k, LENGTH] -= 1
    count_term(w, row, j, w.entries[entry], -1)
    touch(w, j)


@kernel_part
def set_sides(w: Work, k: int, lower: complex, upper: complex) -> None:
    for way in (-1, 1):
        node = w.lines[k, HEAD] if k < w.counts[WIDTH] else -1
        while node >= 0:
            count_term(w, w.nodes[node, ACROSS], k, w.entries[node >> 1], way)
            node = w.nodes[node, NEXT]
        w.numbers[k, LOWER], w.numbers[k, UPPER] = lower, upper
    touch(w, k)
