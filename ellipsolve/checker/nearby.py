"""The problem that a result with `nearby` is about."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from gmpy2 import mpq

from ellipsolve.allowances import LARGEST_TOLERANCE
from ellipsolve.checker.claims import known, require
from ellipsolve.model import Model, Row, Terms, Variable
from ellipsolve.result import Interval, Nearby

_Sided = TypeVar("_Sided", Row, Variable)


def nearby_model(model: Model, nearby: Nearby, tolerance: float = LARGEST_TOLERANCE) -> Model:
    """The model with the moves made. Raises `Rejected` for one that is past its allowance."""
    # A float stands for its shortest decimal, as it does in a problem.
    share = mpq(str(tolerance))

    def moved(was: mpq, now: Fraction | None, least_unit: mpq, what: str) -> mpq:
        allowed = abs(mpq(now) - was) <= share * max(abs(was), least_unit)
        require(allowed, f"nearby moves {what} by more than the tolerance of {tolerance:g} allows")
        return mpq(now)

    def widened(old: _Sided, new: Interval, least_unit: mpq, what: str) -> _Sided:
        sides = []
        for was, now, outwards in ((old.lower, new[0], -1), (old.upper, new[1], 1)):
            require((was is None) == (now is None), f"nearby adds or drops a side in {what}")
            require(was is None or outwards * (mpq(now) - was) >= 0, f"nearby moves {what} inwards")
            sides.append(None if was is None else moved(was, now, least_unit, what))
        return replace(old, lower=sides[0], upper=sides[1])

    rows, variables = list(model.rows), list(model.variables)
    positions = {row.name: i for i, row in enumerate(rows)}
    columns = {variable.name: j for j, variable in enumerate(variables)}
    for name, sides in known(nearby.rows, positions, "nearby", "row").items():
        row = rows[i := positions[name]]
        require(not row.strict, f"nearby moves the strict row {name!r}")
        rows[i] = widened(row, sides, min(1, _largest([row.terms])), f"row {name!r}")
    for name, sides in known(nearby.bounds, columns, "nearby", "variable").items():
        j = columns[name]
        variables[j] = widened(variables[j], sides, 1, f"a bound of {name!r}")
    model = replace(model, variables=variables, rows=rows)
    if nearby.c:
        require(model.cost is not None, "nearby moves a cost, but there is no objective")
        cost = dict(model.cost or {})
        unit = min(1, _largest([cost]))
        for name, value in known(nearby.c, columns, "nearby", "variable").items():
            j = columns[name]
            cost[j] = moved(cost.get(j, 0), value, unit, f"the cost of {name!r}")
        model = replace(model, cost=_nonzero(cost))
    if nearby.Q:
        q = {i: dict(terms) for i, terms in model.quadratic.items()}
        unit = _largest(q.values())
        for first, entries in known(nearby.Q, columns, "nearby", "variable").items():
            terms = q.setdefault(columns[first], {})
            for second, value in known(entries, columns, "nearby", "variable").items():
                j, what = columns[second], f"Q's entry ({first!r}, {second!r})"
                terms[j] = moved(terms.get(j, 0), value, unit, what)
                mirror = nearby.Q.get(second, {}).get(first)
                require(mirror == value, f"nearby does not move {what} and its mirror alike")
        model = replace(model, quadratic={i: _nonzero(q[i]) for i in q if any(q[i].values())})
    return model


def _largest(rows: Iterable[Terms]) -> mpq:
    return max((abs(value) for terms in rows for value in terms.values()), default=0)


def _nonzero(terms: Terms) -> Terms:
    return {j: value for j, value in terms.items() if value}
