"""Weighs the leaves of a tree. They share their rows, so each row is made whole once.

Only speed depends on the multiplier: what it leaves fractional stays exact.
"""

from collections import defaultdict
from typing import Any

from gmpy2 import mpq

from ellipsolve.checker.claims import Claims, Rejected, require_empty
from ellipsolve.checker.whole import Number, over_one_denominator, plain
from ellipsolve.model import Row, Terms
from ellipsolve.result import Vector


class Leaves:
    def __init__(self, claims: Claims, cost: Terms) -> None:
        self._claims = claims
        # Those of the problem, and of the nodes above.
        self.rows = {row.name: row for row in claims.model.rows}
        self._whole: dict[str, tuple[list[tuple[int, Number]], Number, Number]] = {}
        values = [
            a for terms in (cost, *(row.terms for row in claims.model.rows)) for a in terms.values()
        ]
        self._multiplier = over_one_denominator([(1, d) for d in {a.denominator for a in values}])[
            1
        ]
        # Cuts on continuous variables have binary fractions.
        self._multiplier <<= 10
        self._cost = [self._times(cost.get(j, mpq(0))) for j in range(len(claims.columns))]

    def remove(self, name: str) -> None:
        del self.rows[name]
        self._whole.pop(name, None)

    def least(self, duals: Vector, sign: int) -> mpq:
        """The least that the cost can be, by `sign` times the duals."""
        numerators, scale = over_one_denominator([y.as_integer_ratio() for y in duals.values()])
        reduced = [scale * cost for cost in self._cost]
        bound = self._weigh(duals, "duals", numerators, sign, reduced)
        bound += self._claims.least_within_bounds(enumerate(reduced))
        return mpq(bound) / (scale * self._multiplier)

    def contradiction(self, farkas: Vector | None) -> None:
        if farkas is None:
            raise Rejected("the result has no farkas")
        numerators, _ = over_one_denominator([y.as_integer_ratio() for y in farkas.values()])
        reduced: dict[int, Number] = defaultdict(int)
        bound = self._weigh(farkas, "farkas", numerators, -1, reduced)
        bound += self._claims.least_within_bounds(reduced.items())
        require_empty(bound, (self.rows[name] for name, weight in farkas.items() if weight))

    def _weigh(
        self, names: Vector, field: str, weights: list[Number], sign: int, reduced: Any
    ) -> Number:
        """Takes the weighted rows from `reduced`, and returns the weighted sum of their sides."""
        bound, whole = 0, self._whole
        for name, weight in zip(names, weights, strict=True):
            terms, lower, upper = whole.get(name) or self._made_whole(name, field)
            weight *= sign
            side = lower if weight > 0 else upper
            if side:
                bound += weight * side
            elif side is None and weight:
                raise Rejected(f"the weight on row {name!r} leans on a side that it lacks")
            for j, coefficient in terms:
                reduced[j] -= weight * coefficient
        return bound

    def _made_whole(self, name: str, field: str) -> Any:
        row: Row | None = self.rows.get(name)
        if row is None:
            raise Rejected(f"{field} names {name!r}, which is no row of the problem")
        terms = [(j, self._times(a)) for j, a in row.terms.items()]
        self._whole[name] = terms, self._times(row.lower), self._times(row.upper)
        return self._whole[name]

    def _times(self, value: mpq | None) -> Number:
        return None if value is None else plain(value * self._multiplier)
