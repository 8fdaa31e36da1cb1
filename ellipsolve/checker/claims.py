"""The facts that proofs are made of: a point is feasible, a ray stays so, weights give a bound."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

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


class Claims:
    """Tests claims about one model. A tree narrows `lower` and `upper`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self.rows = {row.name: row for row in model.rows}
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
        for name, row in self.rows.items():
            terms, lower, upper = row.terms.items(), row.lower, row.upper
            if in_wholes:
                whole = self._whole_row(name, field)
                terms = zip(whole.columns, whole.coefficients, strict=True)  # type: ignore[assignment]
                lower, upper = (side and side * scale for side in (whole.lower, whole.upper))
            value = sum([a * given[j] for j, a in terms if j in given])
            if not _within(value, lower, upper):
                raise Rejected(f"{field} breaks row {name!r}")
            if row.strict and not closed and value in (lower, upper):
                raise Rejected(f"{field} is on strict row {name!r}")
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
        names = [self.model.rows[i].name for i in duals]
        reduced: list[Number] = [ZERO] * len(self.columns)
        if over == 1 and not any_long(duals.values()):
            for j, value in cost.items():
                reduced[j] = value
            rows = map(row_as_written, map(self.rows.__getitem__, names))
            bound, scale = self._add_up(zip(names, rows, duals.values(), strict=True), reduced), 1
        else:
            reduced, row = [0] * len(reduced), whole_row(Row("", cost))
            weights = dict(zip(names, duals.values(), strict=True))
            bound, scale = self._weigh(
                row._replace(scale=row.scale * over), weights, 1, reduced, "duals"
            )
        return bound, {j: value for j, value in enumerate(reduced) if value}, scale

    def contradiction(self, farkas: Vector | None) -> None:
        """Farkas weights, negated, are duals that prove 0·x > 0."""
        if farkas is None:
            raise Rejected("the result has no farkas")
        bound, _ = self._weigh(_NO_COST, farkas, -1, defaultdict(int), "farkas")
        require(
            bound > 0 or (bound == 0 and any(y and self.rows[i].strict for i, y in farkas.items())),
            "the weighted sum of the rows can hold within the bounds",
        )

    def _weigh(
        self, cost: WholeRow, weights: Vector, sign: int, reduced: Any, field: str
    ) -> tuple[Number, Number]:
        """The bound, and a denominator that serves `reduced` too: zeros by column, to fill."""
        rows = [self._whole_rows.get(name) or self._whole_row(name, field) for name in weights]
        ratios = [weight.as_integer_ratio() for weight in weights.values()]
        ratios = [(sign * n, d * row.scale) for (n, d), row in zip(ratios, rows, strict=True)]
        (unit, *numerators), scale = over_one_denominator([(1, cost.scale), *ratios])
        for j, coefficient in zip(cost.columns, cost.coefficients, strict=True):
            reduced[j] = unit * coefficient
        return self._add_up(zip(weights, rows, numerators, strict=True), reduced), scale

    def _add_up(self, weighted: Iterable[tuple[str, WholeRow, Number]], reduced: Any) -> Number:
        """Take the weighted rows from the cost in `reduced`. Returns the bound that this gives."""
        bound = 0
        for name, row, weight in weighted:
            if weight:
                side = row.lower if weight > 0 else row.upper
                if side is None:
                    raise Rejected(f"the weight on row {name!r} leans on a side that it lacks")
                if side:
                    bound += weight * side
                for j, coefficient in zip(row.columns, row.coefficients, strict=True):
                    reduced[j] -= weight * coefficient
        entries = enumerate(reduced) if isinstance(reduced, list) else reduced.items()
        return bound + self.least_within_bounds(entries)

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

    def _whole_row(self, name: str, field: str) -> WholeRow:
        if name not in self._whole_rows:
            if name not in self.rows:
                raise Rejected(f"{field} names {name!r}, which is no row of the problem")
            self._whole_rows[name] = whole_row(self.rows[name])
        return self._whole_rows[name]


_NO_COST = whole_row(Row("", {}))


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
