"""What is known while the oracle has accepted no answer: a point that it did accept, and a bound.

Leaving rows out can only improve the optimum, so each round's bound holds for the whole problem.
"""

from collections import deque
from dataclasses import replace
from fractions import Fraction

from gmpy2 import mpq

from ellipsolve.allowances import exactly
from ellipsolve.checker import check_result
from ellipsolve.model import Model, dot
from ellipsolve.options import Options
from ellipsolve.rational import to_fraction
from ellipsolve.result import Leaf, Node, Reason, Result, Vector

# The very best centres may miss a known row by a rounding error, so earlier ones are kept too.
_POINTS_KEPT = 100


class Standing:
    def __init__(self, model: Model) -> None:
        self.bound: Fraction | None = None
        self._model = model
        self._tree: list[Node] | None = None
        # Each is better than the one before.
        self._points: deque[Result] = deque(maxlen=_POINTS_KEPT)

    def note_accepted(self, x: Vector) -> None:
        model, objective = self._model, None
        if any(v.integer and x[v.name].denominator != 1 for v in model.variables):
            return
        if model.cost is not None:
            point = [mpq(x[variable.name]) for variable in model.variables]
            curved = sum(point[i] * dot(terms, point) / 2 for i, terms in model.quadratic.items())
            objective = to_fraction(model.offset + dot(model.cost, point) + curved)
        if not self._points or not self._is_better(self._points[-1].objective, objective):
            self._points.append(Result("feasible", objective=objective, x=x))

    def note_bound(self, result: Result) -> None:
        has_optimum = result.verdict in ("optimal", "unattained")
        bound, tree = result.objective if has_optimum else result.bound, result.tree
        if bound is None or result.nearby is not None or self._is_better(bound, self.bound):
            return
        if tree is None and result.duals is not None and not self._model.quadratic:
            tree = [Leaf(duals=result.duals)]
        self.bound, self._tree = bound, tree

    def best(self, model: Model) -> Result | None:
        """`feasible`, with the best accepted point that meets the model exactly."""
        while self._points and not check_result(model, self._points[-1]):
            self._points.pop()
        return self._points[-1] if self._points else None

    def within_gap(self, model: Model, options: Options) -> Result | None:
        if not (options.gap or options.absolute_gap) or self.bound is None or self._tree is None:
            return None
        if (best := self.best(model)) is None or best.objective is None:
            return None
        relative = exactly(options.gap) * max(1, abs(best.objective))
        if abs(best.objective - self.bound) > max(relative, exactly(options.absolute_gap)):
            return None
        result = replace(best, bound=self.bound, tree=self._tree)
        return result if check_result(model, result) else None

    def undecided(self, model: Model, reason: Reason) -> Result:
        result = replace(self.best(model) or Result("unknown"), verdict="unknown", reason=reason)
        bounded = replace(result, bound=self.bound, tree=self._tree)
        return bounded if check_result(model, bounded) else result

    def _is_better(self, value: Fraction | None, other: Fraction | None) -> bool:
        return value is not None and other is not None and self._model.sign * (value - other) < 0
