"""One compiled search, run a stretch at a time, with each whole point confirmed on the way."""

import math

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.tree.loop import CLOSED, WHOLE, explore
from ellipsolve.solver.integer.tree.state import OPEN, RELIABILITY, new_tree

# Between two looks at the clock and the observer.
_WORK_AT_A_TIME = 20_000_000
# A variable's pseudo-costs are trusted after this many observations each way. Checking a leaf
# costs as much as dozens of pivots, so trials that spare nodes pay for a long time.
_RELIABLE = 500
# A fixing by reduced cost that some leaf leans on is a whole leaf of the proof itself. One that
# passes the cutoff by this many times the root's gap is hardly ever leant on.
_FIXING_MARGIN = 20


class Search:
    """It works on a fork of the relaxation, whose bounds are those of its root."""

    def __init__(
        self,
        relaxation: Relaxation,
        incumbent: Incumbent,
        most_nodes: int,
        rule: int = RELIABILITY,
    ) -> None:
        self.root, self.node, self._incumbent = relaxation, relaxation.fork(), incumbent
        rows = relaxation.height - relaxation.combinations
        self.tree = new_tree(self.node.lp, relaxation.is_integer, rows, most_nodes)
        self.state = self.tree.state[0]
        self.state["rule"], self.state["reliable"] = rule, _RELIABLE
        self.state["fixing_margin"] = _FIXING_MARGIN

    @property
    def work(self) -> int:
        return int(self.node.tally["work"])

    @property
    def open_bounds(self) -> Floats:
        nodes = self.tree.nodes[: self.state["nodes"]]
        return np.asarray(nodes["bound"][nodes["kind"] == OPEN])

    @property
    def least_bound(self) -> float:
        """Of the open nodes, to within the heap's order; infinite if there are none."""
        state, tree = self.state, self.tree
        least = float(state["least_left_aside"])
        if state["queued"]:
            least = min(least, tree.nodes[tree.heap[0]["node"]]["bound"])
        if state["current"] >= 0:
            least = min(least, tree.nodes[state["current"]]["bound"])
        return least

    def advance(self, most_nodes: int, most_work: float = math.inf) -> int:
        state, incumbent, unit = self.state, self._incumbent, self.root.units.cost
        if incumbent.x is not None:
            if incumbent.model.cost is None:
                return CLOSED
            state["has_point"], state["cutoff"] = 1, incumbent.cutoff(unit)
            state["enough"] = state["cutoff"]
            if (within_gap := incumbent.least_bound_within_gap) < incumbent.cost:
                level = incumbent.threshold(within_gap, unit)
                state["enough"] = min(state["cutoff"], level + 1e-6 * (1 + abs(level)))
        state["most_solved"] = state["solved"] + most_nodes
        state["most_work"] = self.work + min(most_work, _WORK_AT_A_TIME)
        ending = explore(self.node.lp, self.tree)
        if ending == WHOLE:
            incumbent.propose(self.node.x)
        return ending
