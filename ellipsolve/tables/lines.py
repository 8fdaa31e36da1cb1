"""The exact figures of each variable and row at the answer's point."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from gmpy2 import mpq

from ellipsolve.checker.whole import over_one_denominator
from ellipsolve.model import Limit, Model, Row, Variable, dot
from ellipsolve.problem import Problem
from ellipsolve.rational import ZERO, to_text
from ellipsolve.result import Interval, Result, Vector
from ellipsolve.tables.moves import model_of, moves


class Line(NamedTuple):
    """A figure that the result does not give is None, and so is an absent side."""

    name: str
    # A row's value is its activity.
    value: mpq | None
    lower: Limit
    upper: Limit
    # The distance to the nearer side.
    slack: mpq | None
    # A row's shadow price, or a variable's reduced cost.
    price: Fraction | None
    cost: mpq | None
    # Of a row's side, or a variable's cost.
    range: Interval | None


def variable_lines(problem: Problem, result: Result) -> Iterator[Line]:
    model = model_of(problem, result)
    prices = _prices(result, result.reduced_costs or {})
    ranges = result.ranges.c if result.ranges else {}
    for j, variable in enumerate(model.variables):
        value = None if result.x is None else mpq(result.x[variable.name])
        cost = None if model.cost is None else model.cost.get(j, ZERO)
        yield _line(variable, value, prices, cost, ranges)


def row_lines(problem: Problem, result: Result) -> Iterator[Line]:
    model = model_of(problem, result)
    prices = _prices(result, result.duals or {})
    ranges = result.ranges.b if result.ranges else {}
    values = [None] * len(model.rows) if result.x is None else activities(model, result.x)
    for row, value in zip(model.rows, values, strict=True):
        yield _line(row, value, prices, None, ranges)


def activities(model: Model, x: Vector) -> list[mpq]:
    """Over one denominator, since adding long fractions one by one takes a gcd for each."""
    ratios = [mpq(x[variable.name]).as_integer_ratio() for variable in model.variables]
    numerators, scale = over_one_denominator(ratios)
    return [dot(row.terms, numerators) / scale for row in model.rows]


def solution_json(problem: Problem, result: Result) -> dict[str, list[dict[str, Any]]]:
    """Both tables and the moves, with exact numbers as strings, and without what is None."""
    return {
        "variables": list(map(_encoded, variable_lines(problem, result))),
        "rows": list(map(_encoded, row_lines(problem, result))),
        "moves": [
            {"datum": datum, "name": name, "written": to_text(written), "used": to_text(used)}
            for datum, name, written, used in moves(problem, result)
        ],
    }


def _prices(result: Result, prices: Vector) -> Vector | None:
    """Those of `unattained` belong to its limit point, and a tree has none for the whole."""
    return prices if result.verdict == "optimal" and result.duals is not None else None


def _line(
    part: Row | Variable,
    value: mpq | None,
    prices: Vector | None,
    cost: mpq | None,
    ranges: dict[str, Interval],
) -> Line:
    name, lower, upper = part.name, part.lower, part.upper
    slack = None
    if value is not None:
        slack = min(
            (abs(value - side) for side in (lower, upper) if side is not None), default=None
        )
    price = None if prices is None else prices.get(name, Fraction())
    return Line(name, value, lower, upper, slack, price, cost, ranges.get(name))


def _encoded(line: Line) -> dict[str, Any]:
    figures = zip(Line._fields[1:-1], line[1:-1], strict=True)
    encoded: dict[str, Any] = {"name": line.name}
    encoded |= {field: to_text(value) for field, value in figures if value is not None}
    if line.range is not None:
        encoded["range"] = [None if end is None else to_text(end) for end in line.range]
    return encoded
