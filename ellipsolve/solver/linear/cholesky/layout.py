"""Where the numbers of the matrix and of its factor lie, once the order is known.

Nodes are numbered afresh. First come the leading nodes that stay sparse columns, then those that
fill *sheets*, and then the rest. A sheet is a panel of constant columns with no rows of its own.
"""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel
from ellipsolve.solver.linear.cholesky.graph import Graph, Indices, inverse_of, starts_of
from ellipsolve.solver.linear.cholesky.plan import Plan
from ellipsolve.solver.linear.cholesky.tree import WIDEST_PANEL, Outline

# BLAS pays for at least so many leading columns, this long, that fill this share of a panel's rows.
_FEWEST_IN_SHEET, _SHORTEST_IN_SHEET, _SPARSEST_IN_SHEET = 8, 12, 0.2


class Panels(NamedTuple):
    """As an `Outline`, with panel p's part of LD column after column from values[offsets[p]]."""

    first: Integers
    starts: Indices
    rows: Indices
    offsets: Integers
    values: Floats
    sheets: int


class Sources(NamedTuple):
    """What updates target t: origins[starts[t]:starts[t+1]], each from its entry `tops` on down."""

    starts: Indices
    origins: Indices
    tops: Indices


class Layout(NamedTuple):
    # The matrix's columns below the diagonal.
    lower: Graph
    panels: Panels
    # Sparse columns by the node that they update, and panels by the panel.
    columns: Sources
    updates: Sources


def layout_of(graph: Graph, plan: Plan, outline: Outline) -> tuple[Integers, Layout]:
    """The nodes in their new order, and the layout."""
    leading, kept = np.flatnonzero(plan.leading), np.flatnonzero(~plan.leading)[outline.order]
    sheets = _sheets(graph, leading, kept, outline)
    plain = plan.leading.copy()
    for _, members in sheets:
        plain[members] = False
    order = np.concatenate((np.flatnonzero(plain), *(members for _, members in sheets), kept))
    panels = _panels(outline, sheets, len(leading))

    size, entries = len(order), len(graph.nodes) // 2
    lower = Graph(np.zeros(size + 1, np.uint32), np.empty(entries, np.uint32), np.empty(entries))
    columns = Sources(np.zeros(size + 1, np.uint32), *np.empty((2, entries), np.uint32))
    layout = Layout(lower, panels, columns, _updates(panels))
    _renumber(graph, order, inverse_of(order), layout, np.empty(size, np.int64))
    return order, layout


def _sheets(
    graph: Graph, leading: Integers, kept: Integers, outline: Outline
) -> list[tuple[int, Integers]]:
    """Long leading columns, by the first panel that they update, whose rows hold all of theirs."""
    lengths = np.diff(graph.starts)
    long = leading[lengths[leading] >= _SHORTEST_IN_SHEET]
    if len(long) < _FEWEST_IN_SHEET:
        return []
    panel_of = np.zeros(len(lengths), np.uint32)
    panel_of[kept] = np.repeat(np.arange(len(outline.first) - 1), np.diff(outline.first))
    spans = np.column_stack((graph.starts[long], graph.starts[long + 1])).ravel()
    homes = np.minimum.reduceat(np.append(panel_of[graph.nodes], np.uint32(0)), spans)[::2]
    full = lengths[long] >= _SPARSEST_IN_SHEET * np.diff(outline.starts)[homes]
    long, counts = long[full][np.argsort(homes[full], kind="stable")], np.bincount(homes[full])
    ends = np.cumsum(counts)
    return [
        (home, long[begin : min(begin + WIDEST_PANEL, ends[home])])
        for home in np.flatnonzero(counts >= _FEWEST_IN_SHEET).tolist()
        for begin in range(ends[home] - counts[home], ends[home], WIDEST_PANEL)
    ]


def _panels(outline: Outline, sheets: list[tuple[int, Integers]], leading: int) -> Panels:
    _, first, _, starts, rows = outline
    sheet_rows = [rows[starts[home] : starts[home + 1]] for home, _ in sheets]
    widths = np.concatenate(([len(members) for _, members in sheets], np.diff(first))).astype(int)
    heights = np.concatenate(([len(own) for own in sheet_rows], np.diff(starts))).astype(int)
    offsets = np.concatenate(([0], np.cumsum(widths * heights)))
    return Panels(
        first=starts_of(widths).astype(np.int64) + leading - widths[: len(sheets)].sum(),
        starts=starts_of(heights),
        rows=np.concatenate((*sheet_rows, rows)) + np.uint32(leading),
        offsets=offsets,
        values=np.zeros(offsets[-1]),
        sheets=len(sheets),
    )


def _updates(panels: Panels) -> Sources:
    """A panel updates each later panel that has one of its rows for a column."""
    numbers = np.arange(len(panels.first) - 1)
    targets = np.repeat(numbers, np.diff(panels.first))[panels.rows - panels.first[0]]
    origins = np.repeat(numbers, np.diff(panels.starts))
    pairs = targets * len(numbers) + origins
    tops = np.flatnonzero((np.diff(pairs, prepend=-1) != 0) & (targets != origins))
    tops = tops[np.argsort(pairs[tops])]
    starts = starts_of(np.bincount(targets[tops], minlength=len(numbers)))
    return Sources(starts, origins[tops].astype(np.uint32), tops.astype(np.uint32))


@kernel
def _renumber(
    graph: Graph, order: Integers, rank: Integers, layout: Layout, ends: Integers
) -> None:
    """Fill in `lower`, each column sorted by row, and `columns` and the sheets."""
    starts, nodes, values = graph
    lower, panels, columns, _ = layout
    count = 0
    for j in range(len(order)):
        ends[j] = count
        for at in range(starts[order[j]], starts[order[j] + 1]):
            count += rank[nodes[at]] > j
        lower.starts[j + 1] = count
    count = 0
    for i in range(len(order)):
        for at in range(starts[order[i]], starts[order[i] + 1]):
            j = rank[nodes[at]]
            if j < i:
                lower.nodes[ends[j]], lower.values[ends[j]] = i, values[at]
                if j < panels.first[0]:
                    columns.origins[count], columns.tops[count] = j, ends[j]
                    count += 1
                ends[j] += 1
        columns.starts[i + 1] = count
    for p in range(panels.sheets):
        begin, height = panels.starts[p], panels.starts[p + 1] - np.int64(panels.starts[p])
        for i in range(height):
            ends[panels.rows[begin + i]] = panels.offsets[p] + i
        for j in range(panels.first[p], panels.first[p + 1]):
            for at in range(lower.starts[j], lower.starts[j + 1]):
                place = ends[lower.nodes[at]] + (j - panels.first[p]) * height
                panels.values[place] = lower.values[at]
