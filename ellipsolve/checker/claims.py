"""The facts that proofs are made of: a point is feasible, a ray stays so, weights give a bound."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import compress, count, repeat
from operator import neg
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from ellipsolve.checker.whole import Multiples, Number, over_one_denominator
from ellipsolve.model import Model
from ellipsolve.result import Vector

_Named = TypeVar("_Named", bound=Mapping[str, object])
_WholeRow = tuple[Iterable[tuple[int, Number]], Number | None, Number | None]


class Rejected(Exception):
    """The proof does not hold, for the reason given."""


def require(holds: object, reason: str) -> None:
    if not holds:
        raise Rejected(reason)


def known(vector: _Named | None, names: Mapping[str, object], field: str, kind: str) -> _Named:
    if vector is None:
        raise Rejected(f"the result has no {field}")
    if not vector.keys() <= names.keys():
        name = next(name for name in vector if name not in names)
        raise Rejected(f"{field} names {name!r}, which is no {kind} of the problem")
    return vector


class Scaled(NamedTuple):
    """A value for each variable, times the positive `scale`."""

    values: list[Number]
    scale: Number


class Claims:
    """Tests claims about one model. A tree adds to `rows`, and narrows `lower` and `upper`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self.rows = {row.name: row for row in model.rows}
        bounds = Multiples(1)
        self.lower = [bounds[variable.lower] for variable in model.variables]
        self.upper = [bounds[variable.upper] for variable in model.variables]
        cost, rows = model.cost or {}, [row.terms for row in model.rows]
        # Every coefficient and side is taken from here, and so is times `whole.factor`.
        self.whole = Multiples.for_data([cost, *model.quadratic.values(), *rows])
        # Lower is better, whatever the sense.
        self.cost, sign = Scaled([0] * len(model.variables), 1), model.sign
        for j, c in cost.items():
            self.cost.values[j] = sign * self.whole[c]
        # The leaves of a tree weigh the same rows again and again.
        self.in_tree = False
        self._whole_rows: dict[str, _WholeRow] = {}

    def remove_row(self, name: str) -> None:
        del self.rows[name]
        self._whole_rows.pop(name, None)

    def bounds_cross(self, j: int) -> bool:
        lower, upper = self.lower[j], self.upper[j]
        return lower is not None and upper is not None and lower > upper

    def _by_variable(self, vector: Vector | None, field: str) -> Scaled:
        given = known(vector, self.columns, field, "variable")
        values = list(map(given.get, self.columns, repeat(0)))
        # Converting is slow, and equal values often share one object.
        identities = list(map(id, values))
        distinct = dict(zip(identities, values, strict=True))
        wholes, scale = over_one_denominator([v.as_integer_ratio() for v in distinct.values()])
        converted = dict(zip(distinct, wholes, strict=True))
        return Scaled([converted[identity] for identity in identities], scale)

    def products(self, rows: Iterable[dict[int, mpq]], x: list[Number]) -> list[Number]:
        """Each row times x, times `whole.factor`."""
        whole, totals = self.whole, []
        for terms in rows:
            total = 0
            for j in terms:
                if x[j]:
                    total += whole[terms[j]] * x[j]
            totals.append(total)
        return totals

    def feasible_point(self, vector: Vector | None, field: str, *, closed: bool = False) -> Scaled:
        """The point, once it is seen to meet everything; `closed` lets strict rows be tight."""
        x, scale = point = self._by_variable(vector, field)
        named, whole, rows = vector or {}, self.whole, self.model.rows
        for variable, value, lower, upper in zip(
            self.model.variables, x, self.lower, self.upper, strict=True
        ):
            if variable.name not in named:
                raise Rejected(f"{field} has no value for {variable.name!r}")
            if (lower is not None and value < lower * scale) or (
                upper is not None and value > upper * scale
            ):
                raise Rejected(f"{field} is outside the bounds of {variable.name!r}")
            if variable.integer and value % scale:
                raise Rejected(f"{field} is not whole in {variable.name!r}")
        for row, value in zip(rows, self.products([row.terms for row in rows], x), strict=True):
            lower = None if row.lower is None else whole[row.lower] * scale
            upper = None if row.upper is None else whole[row.upper] * scale
            if (lower is not None and value < lower) or (upper is not None and value > upper):
                raise Rejected(f"{field} breaks row {row.name!r}")
            if row.strict and not closed and value in (lower, upper):
                raise Rejected(f"{field} is on strict row {row.name!r}")
        return point

    def recession_ray(self, vector: Vector | None) -> list[Number]:
        """A positive multiple of the ray, once it is seen to move towards no side and no bound."""
        ray, rows = self._by_variable(vector, "ray").values, self.model.rows
        for variable, step in zip(self.model.variables, ray, strict=True):
            if step and (variable.upper if step > 0 else variable.lower) is not None:
                raise Rejected(f"the ray leaves the bounds of {variable.name!r}")
        for row, step in zip(rows, self.products([row.terms for row in rows], ray), strict=True):
            if step and (row.upper if step > 0 else row.lower) is not None:
                raise Rejected(f"the ray leaves row {row.name!r}")
        return ray

    def lower_bound(
        self, cost: Scaled | None, weights: Vector | None, field: str, sign: int
    ) -> tuple[mpq, Scaled]:
        """The least that cost·x can be, by cost·x = y·Ax + reduced·x; and `reduced`.

        y is `sign` times the weights. `cost` is times `whole.factor`, as well as its own scale.
        """
        weights, whole_rows = known(weights, self.rows, field, "row"), self._whole_rows
        ratios = [y.as_integer_ratio() for y in weights.values()]
        (unit, *duals), scale = over_one_denominator([(1, cost.scale if cost else 1), *ratios])
        # Most leaves have no cost, and touch few of the variables.
        reduced: Any = [unit * c for c in cost.values] if cost else defaultdict(int)
        bound = 0
        for name, y in zip(weights, duals if sign > 0 else map(neg, duals), strict=True):
            terms, lower, upper = whole_rows.get(name) or self._whole_row(name)
            if side := lower if y > 0 else upper:
                bound += y * side
            elif side is None and y:
                raise Rejected(f"the weight on row {name!r} leans on a side that it lacks")
            for j, a in terms:
                reduced[j] -= y * a
        lower, upper = self.lower, self.upper
        for j in compress(count(), reduced) if cost else compress(reduced, reduced.values()):
            if side := lower[j] if reduced[j] > 0 else upper[j]:
                bound += reduced[j] * side
            elif side is None:
                name = self.model.variables[j].name
                raise Rejected(f"the weights lean on a bound that {name!r} lacks")
        scale *= self.whole.factor
        return mpq(bound) / scale, Scaled(reduced, scale)

    def contradiction(self, farkas: Vector | None) -> None:
        """Farkas weights, negated, are duals that prove 0·x > 0."""
        bound, _ = self.lower_bound(None, farkas, "farkas", -1)
        is_empty = bound > 0 or (bound == 0 and self.weighs_strict_row(farkas))
        require(is_empty, "the weighted sum of the rows can hold within the bounds")

    def weighs_strict_row(self, weights: Vector | None) -> bool:
        return any(self.rows[name].strict and y for name, y in (weights or {}).items())

    def _whole_row(self, name: str) -> _WholeRow:
        row, whole = self.rows[name], self.whole
        terms = zip(row.terms, map(whole.__getitem__, row.terms.values()), strict=True)
        sides = whole[row.lower], whole[row.upper]
        if self.in_tree:
            return self._whole_rows.setdefault(name, (list(terms), *sides))
        return terms, *sides
