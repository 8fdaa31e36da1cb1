"""The factors of one matrix, renewed each time that its diagonal changes."""

from collections.abc import Callable, Sequence

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.linear.cholesky.elimination import Pivots
from ellipsolve.solver.linear.cholesky.graph import Graph, multiply
from ellipsolve.solver.linear.cholesky.layout import layout_of
from ellipsolve.solver.linear.cholesky.plan import Form, best_plan
from ellipsolve.solver.linear.cholesky.schedule import Schedule
from ellipsolve.solver.linear.cholesky.substitution import substitute
from ellipsolve.solver.linear.cholesky.tree import outline_of

_MOST_REFINEMENTS = 8


class Factors:
    """Vectors are by node in the order `order`, in which the `leading` nodes come first."""

    def __init__(self, graph: Graph, forms: Sequence[Form], poll: Callable[[], None]) -> None:
        plan = best_plan(graph, forms, poll)
        outline = outline_of(plan.pattern, plan.tree)
        self.order, self._layout = layout_of(graph, plan, outline)
        self.lower, panels = self._layout.lower, self._layout.panels
        self.leading = int(panels.first[panels.sheets])
        self._pivots = Pivots(*np.zeros((3, len(self.order))))
        # The caller writes the diagonal here. The factors are those of `diagonal + added`.
        self.diagonal, self.added, _ = self._pivots
        self._schedule = Schedule(self._layout, outline.parents, plan.time, poll)
        self._gathered = np.empty(len(self.order))
        # About how many solves take as long as one factorisation.
        solving = 2.0 * len(graph.nodes) + 12 * len(self.order) + len(panels.values)
        self.solves_per_factorisation = plan.time / solving

    def factor(self) -> None:
        np.reciprocal(self.diagonal[: self.leading], out=self._pivots.inverses[: self.leading])
        self._schedule.run(self._pivots)

    def solve(self, side: Floats) -> None:
        """In place."""
        substitute(self._layout, self._pivots.inverses, side, self._gathered)

    def refine(
        self, side: Floats, solution: Floats, tolerances: Floats, poll: Callable[[], None]
    ) -> tuple[float, float]:
        """Bring each residual within its tolerance. Returns their worst ratio, before and after.

        Conjugate gradients recover the few directions that rounding took from the factors. The
        leading nodes' equations hold by construction.
        """
        rest, response = slice(self.leading, None), np.empty(len(side))
        multiply(self.lower, self.diagonal, solution, response)
        residual, tolerances = side[rest] - response[rest], tolerances[rest]
        at_first = least = np.abs(residual / tolerances).max(initial=0.0)
        trial, direction, product = solution, np.zeros(len(side)), np.float64(1)
        for _ in range(_MOST_REFINEMENTS):
            if not least > 1:
                break
            poll()
            correction = np.zeros(len(side))
            correction[rest] = residual
            self.solve(correction)
            before, product = product, np.float64(residual @ correction[rest])
            direction = correction + product / before * direction
            multiply(self.lower, self.diagonal, direction, response)
            length = product / (direction[rest] @ response[rest])
            trial, residual = trial + length * direction, residual - length * response[rest]
            if (error := np.abs(residual / tolerances).max()) < least:
                solution[:], least = trial, error
        return float(at_first), float(least)

    def log_determinant(self) -> float:
        """Of its absolute value."""
        return -float(np.log(np.abs(self._pivots.inverses)).sum())
