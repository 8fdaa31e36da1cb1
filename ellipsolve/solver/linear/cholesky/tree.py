"""The elimination tree of an order, and the dense panels into which it cuts the factor."""

from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Integers, kernel
from ellipsolve.solver.linear.cholesky.graph import Graph, Indices, inverse_of, starts_of

WIDEST_PANEL = 96
# Predicted times are in nanoseconds of an ordinary core, though only their ratios matter: for an
# operation in BLAS, and for adding a number at an indexed place.
PER_OPERATION, PER_SCATTER = 0.04, 1.0
# An entry or a panel of the factor is made once in a step, and read twice in each of its solves.
PER_ENTRY, PER_PANEL = 4.0, 30.0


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
    """Panel p has columns first[p]…first[p+1]−1, and rows[starts[p]:starts[p+1]], its own first.

    `order` and `parents` are as in a tree, but the parents are those of panels.
    """

    order: Integers
    first: Integers
    parents: Integers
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
    tops, widths = np.arange(size + 1), np.ones(size + 1, np.int64)
    _gather(tree, tops, widths)
    moved, is_top = np.argsort(tops[:size], kind="stable"), tops == np.arange(size + 1)
    numbers = np.cumsum(is_top) - 1
    widths, own = widths[is_top][:-1], is_top[:size]
    starts = starts_of(widths + tree.counts[own])
    outline = Outline(
        order=tree.order[moved],
        first=starts_of(widths).astype(np.int64),
        parents=numbers[tops[tree.parents[own]]],
        starts=starts,
        rows=np.empty(starts[-1], np.uint32),
    )
    panel_of = numbers[tops[moved]]
    _list_rows(pattern, outline, inverse_of(outline.order), panel_of, starts.astype(np.int64))
    return outline


@kernel
def _gather(tree: Tree, tops: Integers, widths: Integers) -> None:
    """Find each column's panel, by its last column. A panel joins its parent's if the zeros that
    this adds cost less than scattering its update would."""
    _, parents, counts = tree
    for j in range(len(parents)):
        parent = parents[j]
        if parent < len(parents) and widths[j] + widths[parent] <= WIDEST_PANEL:
            height, joined = counts[j], counts[parent] + widths[parent]
            per_zero = PER_ENTRY + PER_OPERATION * (joined + height + widths[j])
            if widths[j] * (joined - height) * per_zero <= PER_PANEL + PER_SCATTER * height**2 / 2:
                tops[j], widths[parent] = parent, widths[parent] + widths[j]
    for j in range(len(parents) - 1, -1, -1):
        tops[j] = tops[tops[j]]


@kernel
def _list_rows(
    pattern: Graph, outline: Outline, rank: Integers, panel_of: Integers, ends: Integers
) -> None:
    order, _, parents, _, rows = outline
    for i in range(len(order)):
        rows[ends[panel_of[i]]] = i
        ends[panel_of[i]] += 1
        for at in range(pattern.starts[order[i]], pattern.starts[order[i] + 1]):
            p = panel_of[rank[pattern.nodes[at]]]
            while p < panel_of[i] and rows[ends[p] - 1] != i:
                rows[ends[p]] = i
                ends[p] += 1
                p = parents[p]
