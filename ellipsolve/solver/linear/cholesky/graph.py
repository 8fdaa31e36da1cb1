"""A symmetric matrix without its diagonal, as a graph."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.compiled import Floats, Integers, kernel

# numba tests a signed index for wrapping round at each use, which unsigned ones are spared.
Indices: TypeAlias = NDArray[np.uint32]
Flags: TypeAlias = NDArray[np.bool_]


class Graph(NamedTuple):
    """Node i's neighbours are nodes[starts[i]:starts[i+1]]."""

    starts: Indices
    nodes: Indices
    values: Floats


def starts_of(lengths: Integers | Indices) -> Indices:
    starts = np.zeros(len(lengths) + 1, np.uint32)
    np.cumsum(lengths, out=starts[1:], dtype=np.uint32)
    return starts


def inverse_of(order: Integers) -> Integers:
    rank = np.empty(len(order), np.int64)
    rank[order] = np.arange(len(order))
    return rank


def remainder(graph: Graph, leading: Flags) -> Graph:
    """The pattern among the other nodes, numbered afresh, once the `leading` ones are eliminated.

    No two leading nodes may be neighbours.
    """
    kept, lengths = np.flatnonzero(~leading), np.diff(graph.starts).astype(np.int64)
    size, number = len(kept), np.full(len(leading), -1)
    number[kept] = np.arange(size)
    most = min(size * size, int(np.where(leading, lengths * lengths, lengths).sum()))
    pattern = Graph(np.zeros(size + 1, np.uint32), np.empty(most + 1, np.uint32), np.empty(0))
    _join_neighbours(graph, kept, number, pattern, np.full(len(leading), -1))
    return pattern._replace(nodes=pattern.nodes[: pattern.starts[-1]])


@kernel
def _join_neighbours(
    graph: Graph, kept: Integers, number: Integers, pattern: Graph, seen: Integers
) -> None:
    starts, nodes, _ = graph
    count = 0
    for i in range(len(kept)):
        node, full = kept[i], count + len(kept) - 1
        seen[node] = i
        for at in range(starts[node], starts[node + 1]):
            if count == full:
                break
            begin, end = at, at + 1
            if number[nodes[at]] < 0:
                begin, end = starts[nodes[at]], starts[nodes[at] + 1]
            for place in range(begin, end):
                other = nodes[place]
                pattern.nodes[count] = number[other]
                count += seen[other] != i
                seen[other] = i
        pattern.starts[i + 1] = count


@kernel
def multiply(lower: Graph, diagonal: Floats, x: Floats, out: Floats) -> None:
    """out = Kx, where `lower` holds K's columns below the diagonal."""
    starts, nodes, values = lower
    for j in range(len(x)):
        out[j] = diagonal[j] * x[j]
    for j in range(len(x)):
        total, own = 0.0, x[j]
        for at in range(starts[j], starts[j + 1]):
            total += values[at] * x[nodes[at]]
            out[nodes[at]] += values[at] * own
        out[j] += total
