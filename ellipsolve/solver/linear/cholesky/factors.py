"""The factors of one matrix, renewed each time that its diagonal changes."""

from collections.abc import Callable, Sequence

import numpy as np

from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.linear.cholesky.elimination import Pivots, eliminate, room_for
from ellipsolve.solver.linear.cholesky.graph import Graph, multiply
from ellipsolve.solver.linear.cholesky.layout import layout_of
from ellipsolve.solver.linear.cholesky.plan import Form, best_plan
from ellipsolve.solver.linear.cholesky.substitution import substitute

_MOST_REFINEMENTS = 8


class Factors:
    """Vectors are by node in the order `order`, in which the `leading` nodes come first."""

    def __init__(self, graph: Graph, forms: Sequence[Form], poll: Callable[[], None]) -> None:
        plan = best_plan(graph, forms, poll)
        self.order, self._layout = layout_of(graph, plan)
        self.lower, panels = self._layout.lower, self._layout.panels
        self.leading = int(panels.first[panels.sheets])
        # About how many solves take as long as one factorisation.
        solving = 2.0 * len(graph.nodes) + 12 * len(self.order) + len(panels.values)
        self.solves_per_factorisation = plan.time / solving
        count = len(panels.first) - 1
        diagonal, added, inverses = np.zeros((3, len(self.order)))
        self._pivots = Pivots(
            diagonal, added, inverses, np.empty(count, np.int64), np.empty(count, np.bool_)
        )
        # The caller writes the diagonal here. The factors are those of `diagonal + added`.
        self.diagonal, self.added = diagonal, added
        self._room = room_for(panels)

    def factor(self) -> None:
        pivots, panels = self._pivots, self._layout.panels
        np.reciprocal(self.diagonal[: self.leading], out=pivots.inverses[: self.leading])
        pivots.progress.fill(-1)
        eliminate(self._layout, pivots, self._room, panels.sheets, len(panels.first) - 1)

    def solve(self, side: Floats) -> None:
        """In place."""
        substitute(self._layout, self._pivots.inverses, side, self._room.product)

    def refine(self, side: Floats, solution: Floats, tolerances: Floats) -> bool:
        """Bring each residual within its tolerance, if need be. Returns whether `solution` changed.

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
            correction = np.zeros(len(side))
            correction[rest] = residual
            self.solve(correction)
            before, product = product, residual @ correction[rest]
            direction = correction + product / before * direction
            multiply(self.lower, self.diagonal, direction, response)
            length = product / (direction[rest] @ response[rest])
            trial, residual = trial + length * direction, residual - length * response[rest]
            if (error := np.abs(residual / tolerances).max()) < least:
                solution[:], least = trial, error
        return bool(least < at_first)

    def log_determinant(self) -> float:
        """Of its absolute value."""
        return -float(np.log(np.abs(self._pivots.inverses)).sum())
