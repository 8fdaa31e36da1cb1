"""Which order to factor in: the one with the least predicted time, counting the time to find it."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.linear.cholesky.graph import Flags, Graph, remainder
from ellipsolve.solver.linear.cholesky.minimum_fill import TooSlow, minimum_fill
from ellipsolve.solver.linear.cholesky.tree import PER_ENTRY, PER_OPERATION, Tree, tree_of

# In the units of `PER_OPERATION`.
_TO_ORDER_A_NODE, _TO_ORDER_AN_EDGE = 200.0, 25.0
_TO_DISSECT_A_NODE, _TO_DISSECT_AN_EDGE = 3000.0, 200.0
_TO_SCAN_AN_ENTRY = 8.0
_STEPS = 25
# The greedy order is often the better one, so it may cost this many times as much as dissection.
_PATIENCE = 3.0
# What another order can be hoped to save.
_LIKELY_SAVING = 0.4
_FAR_DENSER = 4.0


class Form(NamedTuple):
    """Nodes to eliminate ahead of all others, no two of them neighbours. A form that rounds worse
    has a `handicap` above 1, and has to be that many times faster."""

    leading: Flags
    handicap: float = 1.0


class Plan(NamedTuple):
    """`pattern` and `tree` are of the nodes that do not lead. `time` is that of one step."""

    leading: Flags
    pattern: Graph
    tree: Tree
    time: float


def best_plan(graph: Graph, forms: Sequence[Form], poll: Callable[[], None]) -> Plan:
    lengths = np.diff(graph.starts).astype(float)
    sized = [(_Size(lengths, form.leading), form) for form in forms]
    sized.sort(key=lambda pair: pair[0].likely_time * pair[1].handicap)
    best, least, densest, is_dissected = None, math.inf, math.inf, False
    for size, (leading, handicap) in sized:
        allowed = least / handicap
        if size.least_time > allowed or size.ordering_time > _LIKELY_SAVING * _STEPS * allowed:
            continue
        if size.ordering_time * handicap > densest:
            continue
        poll()
        pattern = remainder(graph, leading)
        try:
            tree, by_dissection = _greedy_tree(pattern, allowed, poll), False
        except TooSlow:
            tree, by_dissection = _dissected_tree(pattern, allowed), True
        if tree is not None and (time := size.forming_time + _time_of(tree)) < allowed:
            best, least = Plan(leading, pattern, tree, time), time * handicap
            is_dissected = by_dissection
            # Unless its own cliques are what costs, a far denser form will fill in no less.
            if size.least_time < time / 4:
                densest = _FAR_DENSER * size.ordering_time * handicap
    assert best is not None
    poll()
    return best if is_dissected else _improved(best)


class _Size:
    """What a form's time can be told to be before it is ordered."""

    def __init__(self, lengths: Floats, leading: Flags) -> None:
        cliques, nodes = lengths[leading], len(lengths) - int(leading.sum())
        products, longest = float(cliques @ cliques), cliques.max(initial=0.0)
        edges = min(nodes**2, products + lengths.sum() - 2 * cliques.sum())
        self.forming_time = min(products / 2, PER_OPERATION * nodes**2 * len(cliques))
        self.ordering_time = _TO_ORDER_A_NODE * nodes + _TO_ORDER_AN_EDGE * edges
        self.least_time = self.forming_time + _time(longest**3 / 3, longest**2 / 2 + nodes)
        self.likely_time = self.least_time + self.ordering_time / 5


def _time(work: float, entries: float) -> float:
    return PER_OPERATION * work + PER_ENTRY * entries


def _time_of(tree: Tree) -> float:
    return _time(tree.work, int(tree.counts.sum()) + 4 * len(tree.counts))


def _time_to_dissect(pattern: Graph) -> float:
    return _TO_DISSECT_A_NODE * (len(pattern.starts) - 1) + _TO_DISSECT_AN_EDGE * len(pattern.nodes)


def _greedy_tree(pattern: Graph, rival: float, poll: Callable[[], None]) -> Tree | None:
    """None if a step would take longer than the `rival` time. Raises `TooSlow` once ordering has
    cost what it is likely to save on such steps, or far more than dissection would."""
    budget = min(_LIKELY_SAVING * _STEPS * rival, _PATIENCE * _time_to_dissect(pattern))
    order, work = minimum_fill(pattern, rival / PER_OPERATION, budget / _TO_SCAN_AN_ENTRY, poll)
    return tree_of(pattern, order) if work < math.inf else None


def _dissected_tree(pattern: Graph, rival: float) -> Tree | None:
    """None if that costs more than it is likely to save on steps of the `rival` time."""
    if _time_to_dissect(pattern) >= _LIKELY_SAVING * _STEPS * rival or not len(pattern.nodes):
        return None
    return tree_of(pattern, _nested_dissection(pattern))


def _improved(plan: Plan) -> Plan:
    """With nested dissection in place of the greedy order, if that is worth trying and better."""
    greedy = _time_of(plan.tree)
    tree = _dissected_tree(plan.pattern, greedy)
    if tree is None or (saving := greedy - _time_of(tree)) <= 0:
        return plan
    return plan._replace(tree=tree, time=plan.time - saving)


def _nested_dissection(pattern: Graph) -> Integers:
    # Few problems get here, and the others need not wait for the import.
    import pymetis

    whole = pymetis.zero_copy_dtype()
    adjacency = pymetis.CSRAdjacency(pattern.starts.astype(whole), pattern.nodes.astype(whole))
    return np.array(pymetis.nested_dissection(adjacency)[0], np.int64)
