"""The facts that proofs are made of: a point is feasible, a ray stays so, weights give a bound."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from gmpy2 import mpq

from ellipsolve.checker.whole import (
    Number,
    WholeRow,
    any_long,
    over_one_denominator,
    ratio_of,
    row_as_written,
    whole_row,
)
from ellipsolve.model import Limit, Model, Row, Terms, dot
from ellipsolve.rational import ZERO
from ellipsolve.result import Vector


class Rejected(Exception):
    """The proof does not hold, for the reason given."""


def require(holds: object, reason: str) -> None:
    if not holds:
        raise Rejected(reason)


def require_empty(bound: Number, weighted: Iterable[Row]) -> None:
    """`bound` is what Farkas weights on those rows prove 0·x to be at least."""
    is_empty = bound > 0 or (bound == 0 and any(row.strict for row in weighted))
    require(is_empty, "the weighted sum of the rows can hold within the bounds")


class Claims:
    """Tests claims about one model. A tree narrows `lower` and `upper`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self.lower = [variable.lower for variable in model.variables]
        self.upper = [variable.upper for variable in model.variables]
        self._whole_rows: dict[str, WholeRow] = {}

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {row.name: i for i, row in enumerate(self.model.rows)}

    def by_row(self, vector: Vector | None, field: str) -> Terms:
        return _positioned(vector, self._positions, field, "row")

    def by_variable(self, vector: Vector | None, field: str) -> Terms:
        return _positioned(vector, self.columns, field, "variable")

    def bounds_cross(self, j: int) -> bool:
        lower, upper = self.lower[j], self.upper[j]
        return lower is not None and upper is not None and lower > upper

    def feasible_point(
        self, vector: Vector | None, field: str, *, closed: bool = False
    ) -> list[mpq]:
        """The point, once it is seen to meet everything; `closed` lets strict rows be tight."""
        given, named = self.by_variable(vector, field), vector or {}
        point = [given.get(j, ZERO) for j in range(len(self.columns))]
        for variable, value in zip(self.model.variables, point, strict=True):
            if variable.name not in named:
                raise Rejected(f"{field} has no value for {variable.name!r}")
            if not _within(value, variable.lower, variable.upper):
                raise Rejected(f"{field} is outside the bounds of {variable.name!r}")
            if variable.integer and value.denominator != 1:
                raise Rejected(f"{field} is not whole in {variable.name!r}")
        scale, in_wholes = 1, any_long(given.values())
        if in_wholes:
            numerators, scale = over_one_denominator(list(map(ratio_of, given.values())))
            given = dict(zip(given, numerators, strict=True))
        for row in self.model.rows:
            terms, lower, upper = row.terms.items(), row.lower, row.upper
            if in_wholes:
                whole = self._whole_row(row)
                terms = zip(whole.columns, whole.coefficients, strict=True)  # type: ignore[assignment]
                lower, upper = (side and side * scale for side in (whole.lower, whole.upper))
            value = sum([a * given[j] for j, a in terms if j in given])
            if not _within(value, lower, upper):
                raise Rejected(f"{field} breaks row {row.name!r}")
            if row.strict and not closed and value in (lower, upper):
                raise Rejected(f"{field} is on strict row {row.name!r}")
        return point

    def recession_ray(self, vector: Vector | None) -> list[mpq]:
        """The ray, once it is seen to move towards no row's side and no bound."""
        given = self.by_variable(vector, "ray")
        ray = [given.get(j, ZERO) for j in range(len(self.columns))]
        for variable, step in zip(self.model.variables, ray, strict=True):
            if step and (variable.upper if step > 0 else variable.lower) is not None:
                raise Rejected(f"the ray leaves the bounds of {variable.name!r}")
        for row in self.model.rows:
            step = dot(row.terms, ray)
            if step and (row.upper if step > 0 else row.lower) is not None:
                raise Rejected(f"the ray leaves row {row.name!r}")
        return ray

    def lower_bound(self, cost: Terms, duals: Terms) -> tuple[mpq, Terms]:
        """The least that cost·x can be, by cost·x = duals·Ax + reduced·x; and `reduced`."""
        bound, reduced, scale = self.scaled_bound(cost, 1, duals)
        return mpq(bound, scale), {j: mpq(d, scale) for j, d in reduced.items()}

    def scaled_bound(self, cost: Terms, over: Number, duals: Terms) -> tuple[Number, Terms, Number]:
        """The same for the cost divided by `over`, both times a positive scale; and that scale."""
        rows, weights, scale = [self.model.rows[i] for i in duals], list(duals.values()), 1
        forms = [row_as_written(row) for row in (Row("", cost), *rows)]
        unit, bound = 1, 0
        if over != 1 or any_long(weights):
            forms = [whole_row(Row("", cost)), *map(self._whole_row, rows)]
            ratios = zip([(1, over), *map(ratio_of, weights)], forms, strict=True)
            (unit, *weights), scale = over_one_denominator(
                [(n, d * f.scale) for (n, d), f in ratios]
            )
        reduced: list[Number] = [0] * len(self.columns)
        for j, coefficient in zip(forms[0].columns, forms[0].coefficients, strict=True):
            reduced[j] = unit * coefficient
        for row, form, weight in zip(rows, forms[1:], weights, strict=True):
            side = form.lower if weight > 0 else form.upper
            if side:
                bound += weight * side
            elif side is None and weight:
                raise Rejected(f"the weight on row {row.name!r} leans on a side that it lacks")
            for j, coefficient in zip(form.columns, form.coefficients, strict=True):
                reduced[j] -= weight * coefficient
        terms = {j: value for j, value in enumerate(reduced) if value}
        return bound + self.least_within_bounds(terms.items()), terms, scale

    def contradiction(self, farkas: Vector | None) -> None:
        """Farkas weights, negated, are duals that prove 0·x > 0."""
        duals = {i: -weight for i, weight in self.by_row(farkas, "farkas").items()}
        require_empty(self.scaled_bound({}, 1, duals)[0], map(self.model.rows.__getitem__, duals))

    def least_within_bounds(self, terms: Iterable[tuple[int, Number]]) -> Number:
        lower, upper, least = self.lower, self.upper, 0
        for j, value in terms:
            if value:
                side = lower[j] if value > 0 else upper[j]
                if side:
                    least += value * side
                elif side is None:
                    name = self.model.variables[j].name
                    raise Rejected(f"the weights lean on a bound that {name!r} lacks")
        return least

    def _whole_row(self, row: Row) -> WholeRow:
        if row.name not in self._whole_rows:
            self._whole_rows[row.name] = whole_row(row)
        return self._whole_rows[row.name]


def _within(value: Number, lower: Limit, upper: Limit) -> bool:
    return (lower is None or value >= lower) and (upper is None or value <= upper)


def _positioned(
    vector: Vector | None, positions: Mapping[str, int], field: str, kind: str
) -> Terms:
    if vector is None:
        raise Rejected(f"the result has no {field}")
    if not vector.keys() <= positions.keys():
        name = next(name for name in vector if name not in positions)
        raise Rejected(f"{field} names {name!r}, which is no {kind} of the problem")
    # Converting is slow, and equal values often share one object.
    identities = list(map(id, vector.values()))
    exact = {
        key: mpq(value)
        for key, value in dict(zip(identities, vector.values(), strict=True)).items()
    }
    pairs = zip(vector, map(exact.__getitem__, identities), strict=True)
    return {positions[name]: value for name, value in pairs if value}
