"""The facts that proofs are made of: a point is feasible, a ray stays so, weights give a bound."""

from collections.abc import Iterable, Mapping

from gmpy2 import lcm, mpq, mpz

from ellipsolve.model import Limit, Model, Terms, dot
from ellipsolve.rational import ZERO
from ellipsolve.result import Vector


class Rejected(Exception):
    """The proof does not hold, for the reason given."""


def require(holds: object, reason: str) -> None:
    if not holds:
        raise Rejected(reason)


def common_denominator(values: Iterable[mpq]) -> mpz:
    """A positive scale that makes sums of the values cheap. Any scale gives the same verdict."""
    denominators = {value.denominator for value in values}
    worthwhile_bits = 2 * max(denominators, default=mpz(1)).bit_length() + 64
    scale = mpz(1)
    for denominator in denominators:
        scale = lcm(scale, denominator)
        if scale.bit_length() > worthwhile_bits:
            return mpz(1)
    return scale


class Claims:
    """Tests claims about one model. Branching narrows `lower` and `upper`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self._rows = {row.name: i for i, row in enumerate(model.rows)}
        self.lower = [variable.lower for variable in model.variables]
        self.upper = [variable.upper for variable in model.variables]

    def by_row(self, vector: Vector | None, field: str) -> Terms:
        return _positioned(vector, self._rows, field, "row")

    def by_variable(self, vector: Vector | None, field: str) -> Terms:
        return _positioned(vector, self.columns, field, "variable")

    def bounds_cross(self, j: int) -> bool:
        lower, upper = self.lower[j], self.upper[j]
        return lower is not None and upper is not None and lower > upper

    def feasible_point(
        self, vector: Vector | None, field: str, *, closed: bool = False
    ) -> list[mpq]:
        """The point, once it is seen to meet everything; `closed` lets strict rows be tight."""
        given = self.by_variable(vector, field)
        point = [given.get(j, ZERO) for j in range(len(self.columns))]
        for variable, value in zip(self.model.variables, point, strict=True):
            name = variable.name
            require(name in (vector or {}), f"{field} has no value for {name!r}")
            inside = _within(value, variable.lower, variable.upper)
            require(inside, f"{field} is outside the bounds of {name!r}")
            whole = not variable.integer or value.denominator == 1
            require(whole, f"{field} is not whole in {name!r}")
        scale = common_denominator(point)
        scaled = [value * scale for value in point]
        for row in self.model.rows:
            value = dot(row.terms, scaled)
            lower = None if row.lower is None else row.lower * scale
            upper = None if row.upper is None else row.upper * scale
            require(_within(value, lower, upper), f"{field} breaks row {row.name!r}")
            if row.strict and not closed:
                require(value not in (lower, upper), f"{field} is on strict row {row.name!r}")
        return point

    def recession_ray(self, vector: Vector | None) -> list[mpq]:
        """The ray, once it is seen to move towards no row's side and no bound."""
        given = self.by_variable(vector, "ray")
        ray = [given.get(j, ZERO) for j in range(len(self.columns))]
        for variable, step in zip(self.model.variables, ray, strict=True):
            blocked = step and (variable.upper if step > 0 else variable.lower) is not None
            require(not blocked, f"the ray leaves the bounds of {variable.name!r}")
        for row in self.model.rows:
            step = dot(row.terms, ray)
            blocked = step and (row.upper if step > 0 else row.lower) is not None
            require(not blocked, f"the ray leaves row {row.name!r}")
        return ray

    def lower_bound(self, cost: Terms, duals: Terms) -> tuple[mpq, Terms]:
        """The least that cost·x can be, by cost·x = duals·Ax + reduced·x; and `reduced`."""
        scale = common_denominator(duals.values())
        reduced = {j: value * scale for j, value in cost.items()}
        bound = ZERO
        for i, dual in duals.items():
            row, weight = self.model.rows[i], dual * scale
            side = row.lower if weight > 0 else row.upper
            if side is None:
                raise Rejected(f"the weight on row {row.name!r} leans on a side that it lacks")
            bound += weight * side
            for j, coefficient in row.terms.items():
                reduced[j] = reduced.get(j, ZERO) - weight * coefficient
        reduced = {j: value for j, value in reduced.items() if value}
        for j, value in reduced.items():
            side = self.lower[j] if value > 0 else self.upper[j]
            if side is None:
                name = self.model.variables[j].name
                raise Rejected(f"the weights lean on a bound that {name!r} lacks")
            bound += value * side
        return bound / scale, {j: value / scale for j, value in reduced.items()}

    def contradiction(self, farkas: Terms) -> None:
        """Farkas weights, negated, are duals that prove 0·x > 0."""
        bound, _ = self.lower_bound({}, {i: -weight for i, weight in farkas.items()})
        strict = any(self.model.rows[i].strict for i in farkas)
        require(
            bound > 0 or (strict and bound == 0),
            "the weighted sum of the rows can hold within the bounds",
        )


def _within(value: mpq, lower: Limit, upper: Limit) -> bool:
    return (lower is None or value >= lower) and (upper is None or value <= upper)


def _positioned(
    vector: Vector | None, positions: Mapping[str, int], field: str, kind: str
) -> Terms:
    if vector is None:
        raise Rejected(f"the result has no {field}")
    for name in vector:
        require(name in positions, f"{field} names {name!r}, which is no {kind} of the problem")
    return {positions[name]: mpq(value) for name, value in vector.items() if value}
