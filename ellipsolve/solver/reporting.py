"""Outcomes, written as results in the user's names and with the user's signs."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import compress
from operator import attrgetter, neg

from gmpy2 import gcd, mpq

from ellipsolve.model import Model, Row, Terms, Variable
from ellipsolve.rational import to_fraction
from ellipsolve.result import Result, Vector
from ellipsolve.solver.arrays.rationals import pooled
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.program import Empty, Optimum, Outcome, Unbounded, same
from ellipsolve.solver.strict import Unattained
from ellipsolve.solver.tangent import Tangent, tangent_at

_name = attrgetter("name")


def result_of(model: Model, outcome: Outcome | Unattained) -> Result:
    if isinstance(outcome, Empty):
        return Result("infeasible", farkas=by_row(model, whole_weights(outcome.duals), -1))
    x = point(model, outcome.x)
    if model.cost is None:
        return Result("feasible", x=x)
    if isinstance(outcome, Unbounded):
        return Result("unbounded", x=x, ray=by_variable(model, dict(enumerate(outcome.ray))))
    optimum = outcome if isinstance(outcome, Optimum) else outcome.limit
    if optimum.reduced_costs is None or optimum.cost_value is None:
        tangent = tangent_at(model, optimum.x)
        objective = tangent.objective
        reduced_costs = by_variable(model, _reduced_costs(model, optimum, tangent))
    else:
        objective = model.offset + model.sign * optimum.cost_value
        reduced_costs = by_variable(model, optimum.reduced_costs, model.sign)
    return Result(
        "optimal" if optimum is outcome else "unattained",
        x=x,
        limit_point=None if optimum is outcome else point(model, optimum.x),
        objective=to_fraction(objective),
        duals=by_row(model, optimum.duals, model.sign),
        reduced_costs=reduced_costs,
    )


def objective_at(model: Model, x: Sequence[mpq]) -> mpq:
    return tangent_at(model, x).objective


def point(model: Model, x: Sequence[mpq]) -> Vector:
    return dict(zip(map(_name, model.variables), fractions_of(x), strict=True))


def by_variable(model: Model, terms: Terms, sign: int = 1) -> Vector:
    return _named(model.variables, terms, sign)


def by_row(model: Model, terms: Terms, sign: int) -> Vector:
    return _named(model.rows, terms, sign)


def _named(owners: Sequence[Row | Variable], terms: Terms, sign: int) -> Vector:
    places = sorted(compress(terms, terms.values()))
    names, values = map(_name, map(owners.__getitem__, places)), map(terms.__getitem__, places)
    return dict(zip(names, fractions_of(list(values), sign), strict=True))


def fractions_of(values: Sequence[mpq], sign: int = 1) -> list[Fraction]:
    """Equal values often share one object, and so can their fractions."""
    pool, codes = pooled(values)
    fractions = list(map(to_fraction, pool if sign > 0 else map(neg, pool)))
    return list(map(fractions.__getitem__, codes.tolist()))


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
