"""What the plug-ins share: solving here or on a service, and answers as floats."""

import math
from collections.abc import Iterable
from fractions import Fraction

from gmpy2 import mpq

from ellipsolve.model import dot
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import Observer
from ellipsolve.rational import ZERO, to_float
from ellipsolve.result import Result, Vector


def solve_at(
    url: str | None,
    api_key: str | None,
    problem: Problem,
    options: Options,
    observer: Observer | None = None,
) -> Result:
    """On the service at `url`, or with none, in this process. Only what is used gets loaded."""
    if url is None:
        from ellipsolve.functions.solve import solve

        return solve(problem, options, observer=observer)
    from ellipsolve.client import Client

    with Client(url, api_key) as client:
        return client.solve(problem, options, observer=observer)


def nearest_float(value: Fraction | mpq) -> float:
    nearest = to_float(value)
    if nearest is None:
        return math.inf if value > 0 else -math.inf
    return nearest


def floats(vector: Vector, names: Iterable[str]) -> list[float]:
    return [nearest_float(vector.get(name, Fraction())) for name in names]


def variable_names(problem: Problem) -> list[str]:
    return [variable.name for variable in problem.model.variables]


def row_names(problem: Problem) -> list[str]:
    return [row.name for row in problem.model.rows]


def slacks(problem: Problem, x: Vector) -> list[float]:
    """Each row's right-hand side less its value, rounded only at the end: a tight row has 0."""
    point = _point(problem, x)
    sides = ((row, row.lower if row.upper is None else row.upper) for row in problem.model.rows)
    return [nearest_float((side or ZERO) - dot(row.terms, point)) for row, side in sides]


def objective_at(problem: Problem, result: Result) -> float:
    """The objective at the result's x, which a solve that was stopped may not state."""
    if result.objective is not None:
        return nearest_float(result.objective)
    model, x = problem.model, _point(problem, result.x or {})
    curvature = sum((x[j] * dot(terms, x) for j, terms in model.quadratic.items()), ZERO)
    return nearest_float(model.offset + dot(model.cost or {}, x) + curvature / 2)


def _point(problem: Problem, x: Vector) -> list[mpq]:
    return [mpq(x[name]) for name in variable_names(problem)]


def summary(result: Result) -> str:
    reason = f" ({result.reason})" if result.reason else ""
    value = "" if result.objective is None else f", objective {nearest_float(result.objective)}"
    return f"ellipsolve: {result.verdict}{reason}{value}"
