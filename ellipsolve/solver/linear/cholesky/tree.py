"""The elimination tree of an order, and the dense panels into which it cuts the factor."""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Integers, kernel
from ellipsolve.solver.linear.cholesky.graph import Graph, Indices, inverse_of, starts_of

WIDEST_PANEL = 96
# A panel may be padded with this share of zeros, and a few more.
_PADDING, _FEW = 0.12, 2


class Tree(NamedTuple):
    """Column j of the factor is node order[j]'s. Below its diagonal it has counts[j] entries, of
    which the first is in row parents[j]. A root's parent is the number of columns."""

    order: Integers
    parents: Integers
    counts: Integers

    @property
    def work(self) -> float:
        """Twice the multiplications of a factorisation."""
        counts = self.counts.astype(float)
        return float(counts @ counts)


class Outline(NamedTuple):
    """Panel p has columns first[p]…first[p+1]−1, and rows[starts[p]:starts[p+1]], its own first."""

    first: Integers
    starts: Indices
    rows: Indices


def tree_of(pattern: Graph, order: Integers) -> Tree:
    """Reordered so that each subtree is a run of columns, which changes no fill."""
    size = len(order)
    tree = Tree(order, np.full(size, size), np.zeros(size, np.int64))
    places = np.full(size + 1, -1)
    _grow(pattern, tree, inverse_of(order), places, np.ones(size + 1, np.int64))
    moved = inverse_of(places[:size])
    return Tree(order[moved], places[tree.parents[moved]], tree.counts[moved])


@kernel
def _grow(pattern: Graph, tree: Tree, rank: Integers, places: Integers, sizes: Integers) -> None:
    """Row i of the factor holds the paths from i's earlier neighbours up to i."""
    order, parents, counts = tree
    size, seen = len(order), places
    for i in range(size):
        for at in range(pattern.starts[order[i]], pattern.starts[order[i] + 1]):
            j = rank[pattern.nodes[at]]
            while j < i and seen[j] != i:
                seen[j], counts[j] = i, counts[j] + 1
                if parents[j] == size:
                    parents[j] = i
                j = parents[j]
    for j in range(size):
        sizes[parents[j]] += sizes[j]
    # From here on, a placed node's entry in `sizes` is where its next child's subtree ends.
    places[size] = sizes[size] = size
    for j in range(size - 1, -1, -1):
        places[j] = sizes[parents[j]] - 1
        sizes[parents[j]] -= sizes[j]
        sizes[j] = places[j]


def outline_of(pattern: Graph, tree: Tree) -> Outline:
    size = len(tree.order)
    panel_of = np.zeros(size + 1, np.int64)
    _cut(tree, panel_of)
    first = np.flatnonzero(np.diff(panel_of, prepend=-1))
    starts = starts_of(np.diff(first) + tree.counts[first[1:] - 1])
    outline = Outline(first, starts, np.empty(starts[-1], np.uint32))
    _list_rows(pattern, tree, inverse_of(tree.order), panel_of, outline, starts.astype(np.int64))
    return outline


@kernel
def _cut(tree: Tree, panel_of: Integers) -> None:
    _, parents, counts = tree
    width, zeros = 1, 0
    for j in range(1, len(parents) + 1):
        joins = j < len(parents) and parents[j - 1] == j and width < WIDEST_PANEL
        if joins:
            zeros += width * (counts[j] + 1 - counts[j - 1])
            joins = zeros <= _FEW + _PADDING * (width + 1) * (counts[j] + width / 2)
        panel_of[j] = panel_of[j - 1] + (not joins)
        width, zeros = (width + 1, zeros) if joins else (1, 0)


@kernel
def _list_rows(
    pattern: Graph, tree: Tree, rank: Integers, panel_of: Integers, outline: Outline, ends: Integers
) -> None:
    order, parents, _ = tree
    first, _, rows = outline
    for i in range(len(order)):
        rows[ends[panel_of[i]]] = i
        ends[panel_of[i]] += 1
        for at in range(pattern.starts[order[i]], pattern.starts[order[i] + 1]):
            p = panel_of[rank[pattern.nodes[at]]]
            while p < panel_of[i] and rows[ends[p] - 1] != i:
                rows[ends[p]] = i
                ends[p] += 1
                p = panel_of[parents[first[p + 1] - 1]]
