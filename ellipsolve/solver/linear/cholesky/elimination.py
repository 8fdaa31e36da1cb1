"""The factorisation. Each panel gathers what earlier ones owe it, and is then factored itself.

Only its own task writes to a panel, so threads need no locks and change no result.
"""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.cholesky.blas import Arguments, new_arguments, subtract_product
from ellipsolve.solver.linear.cholesky.graph import Flags, Indices
from ellipsolve.solver.linear.cholesky.layout import Layout, Panels
from ellipsolve.solver.linear.cholesky.tree import WIDEST_PANEL

# A pivot that cancels to below this share of its diagonal entry is rounding, and is raised.
# So is the rest of its column, which a small pivot would magnify.
_LOST, _RAISED = 1e-14, 1e-3
# Within a panel, BLAS takes this many columns at a time.
_BLOCK = 8
# An update with fewer multiplications is not worth a call of BLAS.
_FEWEST_FOR_BLAS = 150


class Pivots(NamedTuple):
    # The matrix's diagonal, whose signs are the pivots', and what was added to it to keep them so.
    diagonal: Floats
    added: Floats
    inverses: Floats


class Progress(NamedTuple):
    # By panel: the task that factors it, and its next update, or −1 before its first.
    tasks: Integers
    updates: Integers
    # By task. One more, always finished, stands for the sheets.
    finished: Flags


class Room(NamedTuple):
    """One thread's scratch space."""

    # Each row's place in the panel at hand.
    places: Indices
    # The places of the rows of one update.
    targets: Indices
    scaled: Floats
    product: Floats
    arguments: Arguments


def room_for(panels: Panels) -> Room:
    tallest = int(np.diff(panels.starts).max(initial=0))
    return Room(
        np.empty(panels.first[-1], np.uint32),
        np.empty(tallest, np.uint32),
        np.empty(WIDEST_PANEL * WIDEST_PANEL),
        np.empty(WIDEST_PANEL * tallest),
        new_arguments(),
    )


@kernel
def eliminate(layout: Layout, pivots: Pivots, state: Progress, room: Room, task: Integers) -> int:
    """Factor a task's panels and return −1, or stop where they need a task that is not finished,
    and return its number. Another call then carries on."""
    panels, updates, (tasks, progress, finished) = layout.panels, layout.updates, state
    for number in range(len(task)):
        p = task[number]
        if progress[p] > updates.starts[p + 1]:
            continue
        rows = panels.rows[panels.starts[p] : panels.starts[p + 1]]
        block = panels.values[panels.offsets[p] : panels.offsets[p + 1]]
        first, width = panels.first[p], panels.first[p + 1] - panels.first[p]
        for i in range(len(rows)):
            room.places[rows[i]] = i
        if progress[p] < 0:
            _assemble(layout, pivots, room.places, block, first, width)
            progress[p] = updates.starts[p]
        for at in range(progress[p], np.int64(updates.starts[p + 1])):
            origin = updates.origins[at]
            if tasks[origin] != tasks[p] and not finished[tasks[origin]]:
                progress[p] = at
                return int(tasks[origin])
            for i in range(_update(panels, pivots.inverses, room, p, origin, updates.tops[at])):
                j = room.targets[i]
                pivots.added[first + j] = max(
                    pivots.added[first + j], abs(block[j * len(rows) + j])
                )
        _factor_panel(pivots, room, block, first, width)
        progress[p] = updates.starts[p + 1] + 1
    return -1


@kernel_part
def _assemble(
    layout: Layout, pivots: Pivots, places: Indices, block: Floats, first: int, width: int
) -> None:
    """The matrix's own entries, less what the sparse leading columns take."""
    (starts, nodes, values), columns, height = layout.lower, layout.columns, len(block) // width
    for i in range(len(block)):
        block[i] = 0.0
    for j in range(first, first + width):
        column = block[(j - first) * height :]
        column[j - first] = pivots.diagonal[j]
        for at in range(starts[j], starts[j + 1]):
            column[places[nodes[at]]] = values[at]
        for source in range(columns.starts[j], columns.starts[j + 1]):
            origin, top = columns.origins[source], columns.tops[source]
            factor = values[top] * pivots.inverses[origin]
            for at in range(top, starts[origin + 1]):
                column[places[nodes[at]]] -= factor * values[at]
        # Until the pivot is known, this holds the largest size on the way, to judge it by.
        pivots.added[j] = abs(column[j - first])


@kernel_part
def _update(panels: Panels, inverses: Floats, room: Room, p: int, origin: int, top: int) -> int:
    """Returns how many of p's columns it changed: the first of `room.targets`."""
    first, starts, all_rows, offsets, values, _ = panels
    rows, places = all_rows[top : starts[origin + 1]], room.targets
    for i in range(len(rows)):
        places[i] = room.places[rows[i]]
    source = values[offsets[origin] + top - np.int64(starts[origin]) :]
    step, depth = starts[origin + 1] - np.int64(starts[origin]), first[origin + 1] - first[origin]
    block, height = values[offsets[p] :], starts[p + 1] - np.int64(starts[p])
    inverses, span = inverses[first[origin] :], 1
    while span < len(rows) and rows[span] < first[p + 1]:
        span += 1
    if depth == 1 or depth * span * len(rows) < _FEWEST_FOR_BLAS:
        for k in range(depth):
            for j in range(span):
                column, entries = block[places[j] * height :], source[k * step :]
                factor = entries[j] * inverses[k]
                for i in range(np.uint32(j), np.uint32(len(rows))):
                    column[places[i]] -= factor * entries[i]
        return span
    _scale(source, step, span, depth, inverses, room.scaled)
    in_place = len(rows) == height
    out = (block, height) if in_place else (room.product, len(rows))
    sizes = len(rows), span, depth
    subtract_product(sizes, (source, step), room.scaled, out, in_place, room.arguments)
    for j in range(0 if in_place else span):
        column, entries = block[places[j] * height :], room.product[j * len(rows) :]
        for i in range(np.uint32(j), np.uint32(len(rows))):
            column[places[i]] += entries[i]
    return span


@kernel_part
def _scale(source: Floats, step: int, span: int, depth: int, inverses: Floats, out: Floats) -> None:
    """The top `span` rows of LD, as rows of L."""
    for k in range(depth):
        entries, scaled, inverse = source[k * step :], out[k * span :], inverses[k]
        for j in range(span):
            scaled[j] = entries[j] * inverse


@kernel_part
def _factor_panel(pivots: Pivots, room: Room, block: Floats, first: int, width: int) -> None:
    height, inverses = len(block) // width, pivots.inverses[first:]
    for j in range(width):
        column = block[j * height + j : (j + 1) * height]
        if j and not j % _BLOCK:
            span = min(_BLOCK, width - j)
            _scale(block[j:], height, span, j, inverses, room.scaled)
            sizes, left, out = (height - j, span, j), (block[j:], height), (column, height)
            subtract_product(sizes, left, room.scaled, out, j > 0, room.arguments)
        for k in range(j - j % _BLOCK, j):
            earlier = block[k * height + j :]
            factor = earlier[0] * inverses[k]
            for i in range(len(column)):
                column[i] -= factor * earlier[i]
        size, sign = pivots.added[first + j], 1.0 if pivots.diagonal[first + j] > 0 else -1.0
        pivot = column[0]
        if not sign * pivot > _LOST * size:
            pivot = sign * (_RAISED * size + abs(pivot))
        pivots.added[first + j], inverses[j] = pivot - column[0], 1 / pivot
