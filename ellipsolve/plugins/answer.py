"""An exact result as the floats and the message that a modelling tool hands on."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from gmpy2 import mpq

from ellipsolve.model import Model, dot
from ellipsolve.problem import Problem
from ellipsolve.rational import ZERO, to_float
from ellipsolve.result import Result, Vector
from ellipsolve.tables.lines import activities
from ellipsolve.tables.moves import model_of, moves, summary_of


def nearest_float(value: Fraction | mpq) -> float:
    nearest = to_float(value)
    if nearest is None:
        return math.inf if value > 0 else -math.inf
    return nearest


@dataclass(frozen=True)
class Answer:
    problem: Problem
    result: Result

    @cached_property
    def model(self) -> Model:
        """The one that the result is about."""
        return model_of(self.problem, self.result)

    @property
    def has_solution(self) -> bool:
        """The point of `unbounded` is only where its ray starts."""
        return self.result.x is not None and self.result.verdict != "unbounded"

    @property
    def stopped_at_gap(self) -> bool:
        return self.result.verdict == "feasible" and self.result.bound is not None

    @property
    def objective(self) -> float:
        """At the result's x, where a solve that was stopped may not state it."""
        if self.result.objective is not None:
            return nearest_float(self.result.objective)
        model, x = self.model, self._point()
        curvature = sum((x[j] * dot(terms, x) for j, terms in model.quadratic.items()), ZERO)
        return nearest_float(model.offset + dot(model.cost or {}, x) + curvature / 2)

    @property
    def bound(self) -> float | None:
        """What no point can beat."""
        result = self.result
        bound = result.objective if result.verdict == "optimal" else result.bound
        return None if bound is None else nearest_float(bound)

    @property
    def message(self) -> str:
        result = self.result
        reason = f" ({result.reason})" if result.reason else ""
        figures = (("objective", result.objective), ("bound", result.bound))
        known = [f"{name} {nearest_float(value)}" for name, value in figures if value is not None]
        outcome = ", ".join([f"ellipsolve: {result.verdict}{reason}", *known])
        notes = [summary_of(list(moves(self.problem, result)))] if result.nearby else []
        return (
            " ".join([f"{outcome}.", *notes, *result.warnings])
            if notes or result.warnings
            else outcome
        )

    def by_variable(self, vector: Vector) -> list[float]:
        return _floats(vector, (variable.name for variable in self.model.variables))

    def by_row(self, vector: Vector) -> list[float]:
        return _floats(vector, (row.name for row in self.model.rows))

    def row_sum(self, weights: Vector) -> list[float]:
        """The weighted rows' coefficients, added up exactly so that what cancels is 0."""
        total = [ZERO] * len(self.model.variables)
        for row in self.model.rows:
            if weight := mpq(weights.get(row.name, 0)):
                for j, coefficient in row.terms.items():
                    total[j] += weight * coefficient
        return list(map(nearest_float, total))

    def slacks(self) -> list[float]:
        """Each row's right side less its value, rounded only at the end: a tight row has 0."""
        sides = (row.lower if row.upper is None else row.upper for row in self.model.rows)
        values = zip(sides, activities(self.model, self.result.x or {}), strict=True)
        return [nearest_float((side or ZERO) - value) for side, value in values]

    def _point(self) -> list[mpq]:
        x = self.result.x or {}
        return [mpq(x[variable.name]) for variable in self.model.variables]


def _floats(vector: Vector, names: Iterable[str]) -> list[float]:
    return [nearest_float(vector.get(name, ZERO)) for name in names]
