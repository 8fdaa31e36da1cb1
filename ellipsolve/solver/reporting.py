"""Outcomes, written as results in the user's names and with the user's signs."""

from collections.abc import Sequence

from gmpy2 import gcd, mpq

from ellipsolve.checker.tangent import Tangent, tangent_at
from ellipsolve.model import Model, Terms
from ellipsolve.rational import to_fraction
from ellipsolve.result import Result, Vector
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.program import Empty, Optimum, Outcome, Unbounded, same
from ellipsolve.solver.strict import Unattained


def result_of(model: Model, outcome: Outcome | Unattained) -> Result:
    if isinstance(outcome, Empty):
        return Result("infeasible", farkas=by_row(model, whole_weights(outcome.duals), -1))
    x = point(model, outcome.x)
    if model.cost is None:
        return Result("feasible", x=x)
    if isinstance(outcome, Unbounded):
        return Result("unbounded", x=x, ray=by_variable(model, dict(enumerate(outcome.ray))))
    optimum = outcome if isinstance(outcome, Optimum) else outcome.limit
    tangent = tangent_at(model, optimum.x)
    return Result(
        "optimal" if optimum is outcome else "unattained",
        x=x,
        limit_point=None if optimum is outcome else point(model, optimum.x),
        objective=to_fraction(tangent.objective),
        duals=by_row(model, optimum.duals, model.sign),
        reduced_costs=by_variable(model, _reduced_costs(model, optimum, tangent)),
    )


def objective_at(model: Model, x: Sequence[mpq]) -> mpq:
    return tangent_at(model, x).objective


def point(model: Model, x: Sequence[mpq]) -> Vector:
    return {v.name: to_fraction(value) for v, value in zip(model.variables, x, strict=True)}


def by_variable(model: Model, terms: Terms) -> Vector:
    return {model.variables[j].name: to_fraction(terms[j]) for j in sorted(terms) if terms[j]}


def by_row(model: Model, terms: Terms, sign: int) -> Vector:
    return {model.rows[i].name: to_fraction(sign * terms[i]) for i in sorted(terms) if terms[i]}


def whole_weights(weights: Terms) -> Terms:
    """Farkas weights hold at any scale, and read best as coprime whole numbers."""
    scale = denominator_of(weights.values())
    unit = mpq(scale, gcd(*(weight.numerator for weight in weights.values())) or 1)
    return {i: weight * unit for i, weight in weights.items()}


def _reduced_costs(model: Model, optimum: Optimum, tangent: Tangent) -> Terms:
    """At an optimum, only a variable that is on a bound can have one."""
    duals = {i: model.sign * dual * tangent.scale for i, dual in optimum.duals.items()}
    x, scale = optimum.x, denominator_of(duals.values())
    reduced = {
        j: tangent.gradient.get(j, 0) * scale
        for j, variable in enumerate(model.variables)
        if same(x[j], variable.lower) or same(x[j], variable.upper)
    }
    for i, dual in duals.items():
        terms, weight = model.rows[i].terms, dual * scale
        for j in terms.keys() & reduced.keys():
            reduced[j] -= weight * terms[j]
    return {j: mpq(value, scale * tangent.scale) for j, value in reduced.items() if value}
