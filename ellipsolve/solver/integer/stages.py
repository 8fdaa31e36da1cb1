"""The course of a search: plain branching while that is cheap, and then everything else."""

import math
from collections.abc import Callable

import numpy as np
from gmpy2 import mpq

from ellipsolve.solver.integer import presolve
from ellipsolve.solver.integer.cuts.rounds import with_cuts
from ellipsolve.solver.integer.facts import Facts
from ellipsolve.solver.integer.heuristics.diving import dive
from ellipsolve.solver.integer.heuristics.neighbourhood import search_near_best, search_roundings
from ellipsolve.solver.integer.heuristics.pump import pump
from ellipsolve.solver.integer.heuristics.rounding import round_point
from ellipsolve.solver.integer.heuristics.scout import Scout
from ellipsolve.solver.integer.heuristics.start import Start
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.lattice import thin_combinations
from ellipsolve.solver.integer.probing import probe
from ellipsolve.solver.integer.progress import Progress
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.search import Search
from ellipsolve.solver.integer.simplex.dual import OPTIMAL
from ellipsolve.solver.integer.simplex.state import AT_LOWER, AT_UPPER, BASIC
from ellipsolve.solver.integer.tree.loop import CLOSED, FULL
from ellipsolve.solver.monitor import Undecided
from ellipsolve.solver.program import Optimum, same

# Work is counted in about nanoseconds.
PLAIN_NODES, _PLAIN_WORK = 1000, 4e7
_LATTICE_NODES, _LATTICE_WORK = 20_000, 2e8
# Heuristics get this share of the search's work, and more while they succeed.
_SCOUTING_SHARE = 0.1


class Stages:
    def __init__(self, facts: Facts, incumbent: Incumbent, progress: Progress) -> None:
        self._facts, self._incumbent, self._progress = facts, incumbent, progress
        self._scout, self._poll = Scout(incumbent, progress), progress.monitor.poll
        # The search that has come farthest, and how many lemmas it rests on.
        self.search: Search | None = None
        self.known = 0

    def run(self, optimum: Optimum, start: Start) -> None:
        """Until the search is closed, in floats. Raises `Refuted` if presolve or a cut ends it."""
        facts = self._facts
        root = Relaxation(facts, facts.model.rows)
        _adopt_basis(root, optimum)
        self._incumbent.complete_with(root.fork())
        presolve.round_bounds(facts)
        root = root.changed(np.ones(root.height, bool)) if facts.lemmas else root
        root.solve(self._poll)
        start.complete(self._scout, root)
        if PLAIN_NODES and self._closes(self._searching(root), PLAIN_NODES, _PLAIN_WORK):
            return
        root = self._presolved(root)
        if root.solve(self._poll) == OPTIMAL:
            self._scout_from(root)
            if facts.version > 1:
                if self._closes_on_lattice(root):
                    return
                base = root.height
                root = with_cuts(root, self._incumbent, self._progress)
                self._progress.count("cuts", root.height - base)
                if root.height > base:
                    self._scout_from(root)
        if not self._closes(self._searching(root), math.inf, math.inf):
            raise Undecided("tree_limit")

    def _presolved(self, root: Relaxation) -> Relaxation:
        for _ in range(3):
            known = len(self._facts.lemmas)
            root = root.fork()
            presolve.tighten_bounds(root, self._poll)
            probe(root, self._poll)
            presolve.tighten_bounds(root, self._poll)
            root = presolve.tightened_rows(root)
            if len(self._facts.lemmas) - known <= root.width // 100:
                break
        return root

    def _scout_from(self, root: Relaxation) -> None:
        scout, incumbent = self._scout, self._incumbent
        # About the work of a few thousand pivots.
        work = 1e7 + 3000 * (root.matrix.nnz + 10 * root.height)
        heuristics: list[Callable[[], None]] = [
            lambda: round_point(scout, root),
            lambda: dive(scout, root, work),
            lambda: pump(scout, root, work) if incumbent.x is None else None,
            lambda: search_roundings(scout, root, root.x, work),
            lambda: search_near_best(scout, root, root.x, work),
        ]
        for heuristic in heuristics:
            if root.objective <= incumbent.cutoff(root.units.cost):
                heuristic()

    def _closes_on_lattice(self, root: Relaxation) -> bool:
        """The thinnest direction first, which is worth a try where some variable has a long way."""
        spans = (root.lp.upper - root.lp.lower)[root.is_integer]
        if spans.max() <= 1:
            return False
        rows, widths = thin_combinations(root, self._incumbent, self._poll)
        if not rows:
            return False
        search = self._searching(root.changed(np.ones(root.height, bool), rows, len(rows)))
        search.tree.ranks[:] = -np.ceil(np.log2(np.clip(widths, 0.5, 1e9)))
        return self._closes(search, _LATTICE_NODES, _LATTICE_WORK)

    def _searching(self, root: Relaxation) -> Search:
        search = Search(root, self._incumbent, 2 * self._progress.nodes_left)
        if self._scout.history is not None:
            # What earlier searches learnt counts for a little.
            earlier = self._scout.history[:, :, : root.width]
            search.tree.history[:, :, : root.width] = earlier / np.maximum(earlier[1], 1)
        self._scout.history = search.tree.history
        self.search, self.known = search, len(self._facts.lemmas)
        return search

    def _closes(self, search: Search, most_nodes: float, most_work: float) -> bool:
        progress, scout, state, root = self._progress, self._scout, search.state, search.root
        next_scouting, ending = 5e7, None
        while ending != FULL and state["solved"] < most_nodes and search.work < most_work:
            solved, pivots = int(state["solved"]), int(search.node.tally["pivots"])
            allowed = int(min(progress.allowed_nodes(), most_nodes - solved))
            ending = search.advance(allowed, most_work - search.work)
            progress.count_nodes(state["solved"] - solved)
            progress.count("node_pivots", search.node.tally["pivots"] - pivots)
            # About half of the nodes will be leaves. A bound can do with fewer.
            progress.reserve_for_leaves(state["proof_work"] / 2, most_share=0.3)
            if 0 <= state["last_on"] < root.width:
                progress.last_branch = self._facts.model.variables[state["last_on"]].name
            if ending == CLOSED:
                return True
            progress.raise_estimate(search.least_bound * root.units.cost)
            if search.work > next_scouting and most_work == math.inf:
                before, best = scout.work, self._incumbent.x
                budget = 3e7 + 0.05 * search.work
                if best is None:
                    dive(scout, search.node, budget)
                search_near_best(scout, root, search.node.x, budget)
                share = _SCOUTING_SHARE * (1 if self._incumbent.x is best else 10)
                next_scouting = search.work + (scout.work - before) / share
        return False


def _adopt_basis(relaxation: Relaxation, optimum: Optimum) -> None:
    """Without a basis, the variables between their bounds and the rows with no dual make one."""
    facts, n, status = relaxation.facts, relaxation.width, relaxation.lp.vertex.status
    uppers = facts.upper + [row.upper for row in relaxation.rows]
    nonbasic = optimum.nonbasic
    if nonbasic is None:
        nonbasic = {
            j: x for j, x in enumerate(optimum.x) if same(x, facts.lower[j]) or same(x, uppers[j])
        }
        nonbasic |= dict.fromkeys((n + i for i in optimum.duals), mpq(0))
    status[:] = BASIC
    status[list(nonbasic)] = [
        AT_UPPER if same(value, uppers[k]) else AT_LOWER for k, value in nonbasic.items()
    ]
