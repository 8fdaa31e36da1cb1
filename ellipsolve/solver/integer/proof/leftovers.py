"""Branch and bound in exact arithmetic, for a node that floats could not close."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count

from gmpy2 import mpq

from ellipsolve.model import Limit, Terms, dot
from ellipsolve.result import Leaf, Node
from ellipsolve.solver.integer.exact import ExactLp
from ellipsolve.solver.integer.facts import Facts, as_vector
from ellipsolve.solver.integer.incumbent import Incumbent
from ellipsolve.solver.integer.progress import Progress
from ellipsolve.solver.integer.relaxation import Relaxation
from ellipsolve.solver.integer.tree.state import LOWER, UPPER
from ellipsolve.solver.program import Empty, Optimum, add_multiple
from ellipsolve.solver.reporting import whole_weights

Sides = tuple[list[Limit], list[Limit]]


class PointFound(Exception):
    """With no objective, the first whole point ends everything."""


@dataclass(slots=True)
class _Box:
    # By side and variable, what branching has narrowed.
    narrowed: dict[tuple[int, int], mpq]
    node: Node | None = None
    children: list["_Box"] = field(default_factory=list)


class Leftovers:
    def __init__(
        self,
        facts: Facts,
        lp: ExactLp,
        guide: Relaxation | None,
        incumbent: Incumbent,
        progress: Progress,
    ) -> None:
        self._facts, self._lp, self._guide = facts, lp, guide
        self._incumbent, self._progress = incumbent, progress
        self._integers = [j for j, is_integer in enumerate(facts.is_integer) if is_integer]

    def close(
        self, sides: Sides, target: mpq | None, row_name: Callable[[int, int], str]
    ) -> tuple[list[Node], set[tuple[int, int]]]:
        """A subtree that proves `target`, or else that the best point is best; and the sides,
        as (side, quantity), that it leans on. `row_name` takes the same."""
        root, arrivals = _Box({}), count()
        leant_on: set[tuple[int, int]] = set()
        waiting = [(mpq(0), 0, next(arrivals), root)]
        while waiting:
            box = heapq.heappop(waiting)[-1]
            self._progress.monitor.poll()
            if box is not root:
                self._progress.allowed_nodes()
                self._progress.count_nodes(1)
            outcome = self._solved(sides, box)
            if isinstance(outcome, Empty):
                box.node = self._leaf(whole_weights(outcome.duals), None, row_name, leant_on)
                continue
            cost = dot(self._lp.cost, outcome.x)
            j = max(self._integers, key=lambda j: min(outcome.x[j] % 1, -outcome.x[j] % 1))
            is_best = outcome.x[j].denominator == 1 and self._incumbent.adopt(outcome.x)
            if is_best and self._facts.model.cost is None:
                raise PointFound
            is_reached = target is not None and self._incumbent.rounded_up(cost) >= target
            if is_reached or self._incumbent.is_beaten(cost):
                box.node = self._leaf(outcome.duals, self._lp.cost, row_name, leant_on)
                continue
            at = mpq(math.floor(outcome.x[j]))
            box.node = self._facts.branch(j, at)
            box.children = [
                _Box(box.narrowed | {(UPPER, j): at}),
                _Box(box.narrowed | {(LOWER, j): at + 1}),
            ]
            for child in box.children:
                heapq.heappush(waiting, (cost, -len(child.narrowed), next(arrivals), child))
        nodes, stack = [], [root]
        while stack:
            box = stack.pop()
            assert box.node is not None
            nodes.append(box.node)
            stack += reversed(box.children)
        return nodes, leant_on

    def _solved(self, sides: Sides, box: _Box) -> Empty | Optimum:
        narrowed = list(sides[LOWER]), list(sides[UPPER])
        for (side, j), value in box.narrowed.items():
            narrowed[side][j] = value
        if self._guide is None:
            return self._lp.solve(*narrowed)
        floats = self._guide.lp.lower, self._guide.lp.upper
        before = {(side, j): floats[side][j] for side, j in box.narrowed}
        for (side, j), value in box.narrowed.items():
            floats[side][j] = float(max(-1e100, min(value, 1e100)))
        try:
            return self._lp.solve(*narrowed)
        finally:
            for (side, j), old in before.items():
                floats[side][j] = old

    def _leaf(
        self,
        duals: Terms,
        cost: Terms | None,
        row_name: Callable[[int, int], str],
        leant_on: set[tuple[int, int]],
    ) -> Leaf:
        prices, n = dict(cost or {}), self._lp.width
        for i, dual in duals.items():
            add_multiple(prices, -dual, self._lp.rows[i].terms)
            prices[n + i] = dual
        leant_on.update((LOWER if price > 0 else UPPER, k) for k, price in prices.items() if price)
        sign = -1 if cost is None else self._facts.model.sign
        weights = {row_name(LOWER if y > 0 else UPPER, n + i): sign * y for i, y in duals.items()}
        return Leaf(farkas=as_vector(weights)) if cost is None else Leaf(duals=as_vector(weights))
