"""The arrays of one search. They are sized once: pages that are never touched cost nothing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.integer.simplex.state import Lp, Records, Vertex, new_vertex, record

LOWER, UPPER = 0, 1
# A node is not yet solved, has duals, has Farkas weights, or has defeated the floats.
OPEN, BOUNDED, REFUTED, FAILED = range(4)
# In place of a row as the reason for a narrowing: the reduced costs of its node.
BY_COST = -1
# How to choose a branch: by trials and pseudo-costs, or, in a dive, the nearest or highest value.
RELIABILITY, NEAREST, HIGHEST = range(3)

_MOST_WEIGHTS, _MOST_NARROWINGS, _MOST_BASIS_BYTES = 16_000_000, 4_000_000, 2**26


# A branch holds quantity `on` to at most `at` in node `child`, and above `at` in the next node.
# `value` is the quantity's before the branch. Weights and narrowings are ranges of their pools.
NODE = record(
    "kind parent child on depth basis first_weight last_weight first_narrowing last_narrowing",
    "bound at value",
)
WEIGHT = np.dtype([("value", "f8"), ("row", "i4")])
# A side of quantity `on` moves to `value`, or else the row `reason`, times `sign`, is broken.
NARROWING = record("on side reason sign", "value")
_QUEUED = record("node", "key")
_STATE = record(
    "nodes weights narrowings queued bases solved current sibling loaded is_offered pivots_here "
    "rule reliable has_point most_solved most_work last_on proof_work",
    # A node is closed above `cutoff`, and left aside above `enough`, which a gap lowers.
    "cutoff enough least_left_aside fixing_margin",
)


class Propagator(NamedTuple):
    # By quantity.
    is_integer: NDArray[np.bool_]
    # By row: 0 if it takes no part, 1 if it does, 2 while it waits in `queue`.
    marks: NDArray[np.int8]
    queue: Integers
    narrowings: Records


class Tree(NamedTuple):
    state: Records
    nodes: Records
    weights: Records
    propagator: Propagator
    # A heap of the open nodes.
    heap: Records
    # A ring of recent bases. A node whose own is overwritten starts from the one at hand.
    bases: NDArray[np.int8]
    root_sides: Floats
    # The integer quantities, and their ranks: a fractional one of a higher rank goes first.
    integers: Integers
    ranks: Floats
    # By direction and quantity: summed gains per unit, their number, and how many were endless.
    history: Floats
    # Scratch for choosing a branch, and for the path to a node.
    saved: Vertex
    scores: Floats
    path: Integers


def new_propagator(lp: Lp, is_integer: NDArray[np.bool_], rows: int, room: int) -> Propagator:
    """Only the first `rows` take part."""
    height = len(lp.ray)
    marks = (np.arange(height) < rows).astype(np.int8)
    return Propagator(is_integer, marks, np.zeros(height + 1, np.int64), np.empty(room, NARROWING))


def new_tree(lp: Lp, is_integer: NDArray[np.bool_], propagated_rows: int, most_nodes: int) -> Tree:
    width, height = len(lp.cost), len(lp.ray)
    size, integers = width + height, np.flatnonzero(is_integer)
    state = np.zeros(1, _STATE)
    state["nodes"], state["sibling"], state["loaded"], state["last_on"] = 1, -1, -1, -1
    state["cutoff"] = state["enough"] = state["least_left_aside"] = np.inf
    nodes = np.empty(most_nodes + 2, NODE)
    nodes[0] = 0
    nodes[0]["parent"], nodes[0]["bound"] = -1, -np.inf
    narrowings = min(_MOST_NARROWINGS, 100 * most_nodes) + 8 * size + 400
    return Tree(
        state,
        nodes,
        np.empty(min(_MOST_WEIGHTS, most_nodes * height) + 2 * height + 2, WEIGHT),
        new_propagator(lp, is_integer, propagated_rows, narrowings),
        np.empty(most_nodes + 2, _QUEUED),
        np.empty((max(1, min(most_nodes, _MOST_BASIS_BYTES // size)), size), np.int8),
        np.stack([lp.lower, lp.upper]),
        integers,
        np.zeros(size),
        np.zeros((3, 2, size)),
        new_vertex(width, height),
        np.zeros((2, len(integers))),
        np.empty(most_nodes + 2, np.int64),
    )
