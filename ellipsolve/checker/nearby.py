"""The problem that a result with `nearby` is about."""

from dataclasses import replace

from gmpy2 import mpq

from ellipsolve.allowances import LARGEST_TOLERANCE, exactly, least_unit, quadratic_unit, unit
from ellipsolve.checker.claims import require
from ellipsolve.model import Limit, Model, Row, Terms, Variable
from ellipsolve.rational import ONE, ZERO
from ellipsolve.result import Interval, Nearby


def nearby_model(model: Model, nearby: Nearby, tolerance: float = LARGEST_TOLERANCE) -> Model:
    """The model with the moves made. Raises `Rejected` for one that is past its allowance."""
    moves = _Moves(model, tolerance)
    rows, variables = list(model.rows), list(model.variables)
    positions = {row.name: i for i, row in enumerate(rows)}
    for name, sides in nearby.rows.items():
        require(name in positions, f"nearby names {name!r}, which is no row of the problem")
        row = rows[positions[name]]
        require(not row.strict, f"nearby moves the strict row {name!r}")
        lower, upper = moves.sides(row, sides, least_unit(row.terms), f"row {name!r}")
        rows[positions[name]] = Row(name, row.terms, lower, upper)
    for name, sides in nearby.bounds.items():
        j = moves.column(name)
        lower, upper = moves.sides(variables[j], sides, ONE, f"a bound of {name!r}")
        variables[j] = Variable(name, lower, upper, variables[j].integer)
    cost, quadratic = moves.cost(nearby), moves.quadratic(nearby)
    return replace(model, variables=variables, rows=rows, cost=cost, quadratic=quadratic)


class _Moves:
    def __init__(self, model: Model, tolerance: float) -> None:
        self._model, self._tolerance = model, tolerance
        self._columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self._exact_tolerance = exactly(tolerance)

    def column(self, name: str) -> int:
        known = name in self._columns
        require(known, f"nearby names {name!r}, which is no variable of the problem")
        return self._columns[name]

    def sides(self, old: Row | Variable, new: Interval, least: mpq, what: str) -> list[Limit]:
        for was, now, outwards in ((old.lower, new[0], -1), (old.upper, new[1], 1)):
            require((was is None) == (now is None), f"nearby adds or drops a side in {what}")
            if was is not None:
                require(outwards * (mpq(now) - was) >= 0, f"nearby moves {what} inwards")
                self._allow(was, mpq(now), unit(was, least), what)
        return [None if side is None else mpq(side) for side in new]

    def cost(self, nearby: Nearby) -> Terms | None:
        if not nearby.c:
            return self._model.cost
        require(self._model.cost is not None, "nearby moves a cost, but there is no objective")
        cost = dict(self._model.cost or {})
        least = least_unit(cost)
        for name, value in nearby.c.items():
            was = cost.get(j := self.column(name), ZERO)
            self._allow(was, mpq(value), unit(was, least), f"the cost of {name!r}")
            cost[j] = mpq(value)
        return _nonzero(cost)

    def quadratic(self, nearby: Nearby) -> dict[int, Terms]:
        if not nearby.Q:
            return self._model.quadratic
        rows = {i: dict(terms) for i, terms in self._model.quadratic.items()}
        largest = quadratic_unit(self._model)
        for first, entries in nearby.Q.items():
            terms = rows.setdefault(self.column(first), {})
            for second, value in entries.items():
                j, what = self.column(second), f"Q's entry ({first!r}, {second!r})"
                self._allow(terms.get(j, ZERO), mpq(value), largest, what)
                mirror = nearby.Q.get(second, {}).get(first)
                require(mirror == value, f"nearby does not move {what} and its mirror alike")
                terms[j] = mpq(value)
        return {i: _nonzero(terms) for i, terms in rows.items() if any(terms.values())}

    def _allow(self, was: mpq, now: mpq, unit: mpq, what: str) -> None:
        require(
            abs(now - was) <= self._exact_tolerance * unit,
            f"nearby moves {what} by more than the tolerance of {self._tolerance:g} allows",
        )


def _nonzero(terms: Terms) -> Terms:
    return {j: value for j, value in terms.items() if value}
