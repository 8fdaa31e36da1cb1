"""The search's part of the proof: runs the compiled walk, and puts its entries into names."""

import math
from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from ellipsolve.result import Branch, Leaf, Node, Split
from ellipsolve.solver.integer.exact import ExactLp
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.progress import Progress
from ellipsolve.solver.integer.proof import walk as walking
from ellipsolve.solver.integer.proof.certify import new_sums
from ellipsolve.solver.integer.proof.leftovers import Leftovers
from ellipsolve.solver.integer.proof.lemmas import Subproof
from ellipsolve.solver.integer.proof.repairs import repairs_for
from ellipsolve.solver.integer.search import Search
from ellipsolve.solver.integer.tree.state import WEIGHT
from ellipsolve.solver.monitor import Undecided
from ellipsolve.solver.reporting import by_variable

# These bound the size of a result.
_MOST_ENTRIES, _MOST_WEIGHTS = 1_500_000, 6_000_000
_ENTRIES_AT_A_TIME = 500


class Writer:
    """For one `target`: a bound on the cost, or None if there is no whole point."""

    def __init__(
        self, search: Search, target: mpq | None, incumbent: Incumbent, progress: Progress
    ) -> None:
        self._search, self._target, self._progress = search, target, progress
        self._at = at = search.root.fork()
        self._facts, size, kept = at.facts, at.width + at.height, search.state
        exact = ExactLp(at.width, at.rows, at.facts.cost, at, progress.monitor)
        self._leftovers = Leftovers(at.facts, exact, at, incumbent, progress)
        self._supplied: dict[int, list[Node]] = {}
        steps = kept["nodes"] + kept["narrowings"]
        entries = min(_MOST_ENTRIES, 2 * steps + 4)
        self._walk = walking.Walk(
            np.zeros(1, walking.STATE),
            np.empty(steps + 2 * size + 104, walking.STEP),
            np.full((2, size), -1),
            np.zeros((2, size), np.int64),
            np.empty(entries, walking.ENTRY),
            np.empty(min(_MOST_WEIGHTS, (entries + 1) * at.height), WEIGHT),
            np.zeros(1, WEIGHT),
            new_sums(size),
            repairs_for(at),
        )
        self._state = state = self._walk.state[0]
        state["leaf_bound"], state["needed"] = 1e300, math.inf
        if target is not None:
            needed = float(target - incumbent.spacing) / at.units.cost
            state["needed"] = math.nextafter(needed, math.inf) if needed else 0.0
            state["leaf_bound"] = incumbent.threshold(target, at.units.cost)

    def write(self) -> Subproof:
        tree, state, walk = self._search.tree, self._state, self._walk
        while True:
            self._progress.reserve_for_leaves(state["work"])
            self._progress.monitor.poll()
            state["most_entries"] = state["entries"] + _ENTRIES_AT_A_TIME
            ending = walking.write_down(
                self._at.lp, tree.nodes, tree.weights, tree.propagator.narrowings, walk
            )
            if ending == walking.IN_DOUBT:
                self._supply()
            elif ending == walking.TOO_LARGE:
                raise Undecided("tree_limit")
            elif ending == walking.FINISHED:
                sides = np.argwhere(walk.leant_on[:, : self._at.width]).tolist()
                return Subproof(self._nodes(), {(side, j) for side, j in sides})

    def _supply(self) -> None:
        at, walk, facts = self._at, self._walk, self._facts
        sides = (
            facts.lower + [row.lower for row in at.rows],
            facts.upper + [row.upper for row in at.rows],
        )
        for side, k in np.argwhere(walk.holders >= 0).tolist():
            sides[side][k] = mpq(float((at.lp.lower, at.lp.upper)[side][k]))
        self._restore_basis(int(walk.entries[self._state["result"]]["on"]))
        nodes, leant_on = self._leftovers.close(sides, self._target, self._row_name)
        self._progress.count("exact_leaves", 1)
        self._supplied[int(self._state["result"])] = nodes
        for side, k in leant_on:
            if walk.holders[side, k] >= 0:
                walk.steps[walk.holders[side, k]]["is_needed"] = 1
            else:
                walk.leant_on[side, k] = 1

    def _restore_basis(self, number: int) -> None:
        tree = self._search.tree
        if (parent := tree.nodes[number]["parent"]) >= 0:
            basis = tree.nodes[parent]["basis"]
            if basis + len(tree.bases) >= self._search.state["bases"]:
                self._at.lp.vertex.status[:] = tree.bases[basis % len(tree.bases)]
                self._at.forget_prices()

    def _row_name(self, side: int, k: int) -> str:
        holder = int(self._walk.holders[side, k])
        at = self._at
        return at.rows[k - at.width].name if holder < 0 else self._facts.name("branch", holder)

    def _nodes(self) -> list[Node]:
        at, model, state = self._at, self._facts.model, self._state
        entries = self._walk.entries[: state["entries"]].tolist()
        names, values = self._weights()
        nodes: list[Node] = []
        stack, fractions = [int(state["result"])], _Fractions()
        while stack:
            number = stack.pop()
            kind, on, low, high, step, side = entries[number]
            if kind == walking.BRANCH:
                stack += high, low
                if on < at.width:
                    nodes.append(Branch(model.variables[on].name, fractions[side]))
                else:
                    terms = by_variable(model, at.rows[on - at.width].terms)
                    nodes.append(Split(terms, fractions[side], self._facts.name("branch", step)))
            elif kind == walking.SUPPLIED:
                nodes += self._supplied[number]
            else:
                weights = map(fractions.__getitem__, values[low:high].tolist())
                vector = dict(zip(names[low:high].tolist(), weights, strict=True))
                nodes.append(Leaf(duals=vector) if kind == walking.DUALS else Leaf(farkas=vector))
            if number % _ENTRIES_AT_A_TIME == 0:
                self._progress.monitor.poll()
        return nodes

    def _weights(self) -> tuple[np.ndarray, np.ndarray]:
        """Each weight's row by name, and its value in the user's units and signs."""
        at, state = self._at, self._state
        entries, weights = self._walk.entries[: state["entries"]], self._walk.weights
        rows, values = weights["row"][: state["weights"]], weights["value"][: state["weights"]]
        steps = range(-1 - int(rows.min(initial=0)), -1, -1)
        names = [row.name for row in at.rows] + [self._facts.name("branch", s) for s in steps]
        leaves = entries[(entries["kind"] == walking.DUALS) | (entries["kind"] == walking.FARKAS)]
        lengths, is_duals = leaves["high"] - leaves["low"], leaves["kind"] == walking.DUALS
        values = values / np.concatenate([at.row_units, np.ones(len(steps))])[rows]
        # Farkas weights hold at any scale, and a lone one reads best as ±1.
        factors = np.where(is_duals, self._facts.model.sign * at.units.cost, -1.0)
        is_lone = ~is_duals & (lengths == 1)
        values *= np.repeat(factors, lengths)
        values[leaves["low"][is_lone]] = np.sign(values[leaves["low"][is_lone]])
        return np.array(names, object)[rows], values


class _Fractions(dict[float, Fraction]):
    """Short weights recur, and a `Fraction` is slow to make."""

    def __missing__(self, value: float) -> Fraction:
        self[value] = fraction = Fraction(value)
        return fraction
