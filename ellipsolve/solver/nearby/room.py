"""How far each side of a model gives, at each step from the least loosening to the greatest.

As in a `Program`, quantity j < n is a variable and n + i is row i. A `way` is −1 for the lower
side and 1 for the upper.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache, cached_property
from itertools import product

from gmpy2 import gcd, lcm, mpq

from ellipsolve.allowances import least_unit, unit
from ellipsolve.model import Limit, Model, Row, Terms, Variable
from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.nearby.digits import noise, typical_noise

WAYS = (-1, 1)
# What counts as a number's last digits: this many times its noise, and for a double, more.
_LAST_DIGITS, _LEAST_LAST_DIGITS = 20, mpq(1, 10**11)
# Past this share of the step between two whole values, a side is not just off one.
_JUST_OFF = mpq(1, 1000)


class Kind(IntEnum):
    """Sides in the order in which they give: a sign restriction, say, should be the last."""

    ROUNDED = 0
    ROW = 1
    BOUND = 2


@dataclass(frozen=True)
class Step:
    """Sides up to `kind` give `level` times their unit; or with `last_digits`, at most that."""

    level: mpq
    kind: Kind
    last_digits: bool = False


def _last_digits(noise: float) -> mpq:
    return max(_LEAST_LAST_DIGITS, mpq(f"{_LAST_DIGITS * noise:.0e}"))


class Room:
    def __init__(self, model: Model, most_noise: float) -> None:
        self.model, self.width = model, len(model.variables)
        self.quantities: list[Variable | Row] = [*model.variables, *model.rows]
        self._most_noise = most_noise
        self._row_noise = cache(lambda k: typical_noise(self.terms(k).values(), most_noise))
        self._least_unit = cache(lambda k: least_unit(self.terms(k)))
        self._spacing = cache(self._whole_spacing)

    def terms(self, k: int) -> Terms:
        return {k: ONE} if k < self.width else self.model.rows[k - self.width].terms

    def side(self, k: int, way: int) -> Limit:
        return self.quantities[k].upper if way > 0 else self.quantities[k].lower

    def value(self, k: int, way: int) -> mpq:
        """Of a side that exists."""
        return self.side(k, way)

    def unit(self, k: int, way: int) -> mpq:
        return unit(self.side(k, way), self._least_unit(k))

    def greatest_unit(self, k: int, way: int) -> mpq:
        """At least `unit`, without a look at the row."""
        return unit(self.side(k, way))

    def noise(self, k: int, way: int) -> float:
        side = self.side(k, way)
        if side is None:
            return 0.0
        own = noise(side)
        own = own if own <= self._most_noise else 0.0
        return own if k < self.width else max(own, self._row_noise(k))

    def kind(self, k: int, way: int) -> Kind:
        if self.noise(k, way):
            return Kind.ROUNDED
        return Kind.BOUND if k < self.width else Kind.ROW

    def gives(self, k: int, way: int, step: Step) -> mpq:
        side, quantity = self.side(k, way), self.quantities[k]
        if side is None or (isinstance(quantity, Row) and quantity.strict):
            return ZERO
        if step.kind < Kind.BOUND and k < self.width and side.denominator == 1:
            return ZERO
        if step.kind < Kind.BOUND and self.kind(k, way) > step.kind:
            return ZERO
        amount, spacing = step.level * self.unit(k, way), self._spacing(k)
        if step.last_digits:
            share = _last_digits(self.noise(k, way))
            amount = min(amount, max(share * self.unit(k, way), _JUST_OFF * spacing))
        if spacing:
            # Whole points gain nothing from the rest, and whole data so stays as it is.
            amount = max(ZERO, amount - (way * side + amount) % spacing)
        return amount

    def loosened(self, step: Step) -> Model:
        moves = {
            (k, way): self.side(k, way) + way * amount
            for k, way in self._sides
            if (amount := self.gives(k, way, step))
        }
        return self.with_sides(moves)

    def with_sides(self, sides: dict[tuple[int, int], mpq]) -> Model:
        """The very same model if there are none."""
        if not sides:
            return self.model
        variables, rows = list(self.model.variables), list(self.model.rows)
        for k in {k for k, _ in sides}:
            lower, upper = (sides.get((k, way), self.side(k, way)) for way in WAYS)
            if k < self.width:
                variables[k] = Variable(variables[k].name, lower, upper, variables[k].integer)
            else:
                row = rows[k - self.width]
                rows[k - self.width] = Row(row.name, row.terms, lower, upper)
        return replace(self.model, variables=variables, rows=rows)

    def share_moved(self, moved: Model) -> mpq:
        """The least tolerance that allows its sides."""
        other = Room(moved, self._most_noise)
        moves = ((side, abs(other.value(*side) - self.value(*side))) for side in self._sides)
        return max((move / self.unit(*side) for side, move in moves if move), default=ZERO)

    def has_side_just_off_whole(self, step: Step) -> bool:
        return any(
            0 < self.gives(k, way, step) <= _JUST_OFF * self._spacing(k) for k, way in self._sides
        )

    @cached_property
    def last_digits(self) -> mpq:
        """The greatest share of a unit that they amount to."""
        return _last_digits(max((self.noise(*side) for side in self._sides), default=0))

    @cached_property
    def _sides(self) -> list[tuple[int, int]]:
        places = product(range(len(self.quantities)), WAYS)
        return [(k, way) for k, way in places if self.side(k, way) is not None]

    def _whole_spacing(self, k: int) -> mpq:
        """The step between the quantity's values at whole points; 0 if it can take any."""
        terms, variables = self.terms(k), self.model.variables
        if not terms or not all(variables[j].integer for j in terms):
            return ZERO
        numerators, denominators = zip(*(a.as_integer_ratio() for a in terms.values()), strict=True)
        return mpq(gcd(*numerators), lcm(*denominators))
