"""Confirms an optimum that differs in part from one that is confirmed.

An optimum of a linear model is proved by conditions that each concern one row or one variable: it
is within its sides, it is on the side that its price leans on, and a variable's price is its cost
less the duals' weight on it. A condition whose numbers are the very same objects as before still
holds. All others are tested here, exactly, and from the two models and answers alone.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import compress, count
from operator import attrgetter, is_not, methodcaller, mul, not_
from typing import Any, NamedTuple, Self

from gmpy2 import mpq

from ellipsolve.checker.whole import Number, over_one_denominator
from ellipsolve.model import Model, Row, Terms, Variable
from ellipsolve.rational import ZERO
from ellipsolve.result import Result, Vector

_NOUGHT = Fraction()


class Answer(NamedTuple):
    """To a linear model with closed rows. `x` is in the order of the variables."""

    model: Model
    x: Vector
    duals: Vector
    reduced_costs: Vector
    # The objective without its offset.
    cost_value: mpq

    @classmethod
    def of(cls, model: Model, result: Result) -> Self:
        """With copies of the vectors, which no caller can change."""
        value = ZERO if result.objective is None else mpq(result.objective) - model.offset
        x, duals, reduced = (dict(v or {}) for v in (result.x, result.duals, result.reduced_costs))
        return cls(model, x, duals, reduced, value)


def follows(new: Answer, confirmed: Answer) -> bool:
    """Whether `new` is an optimum too. False also where the models are too unlike to say."""
    return _are_alike(new, confirmed) and _Recheck(new, confirmed).holds()


def _are_alike(new: Answer, old: Answer) -> bool:
    model, before = new.model, old.model
    return (
        list(new.x) == list(old.x)
        and len(model.variables) == len(before.variables)
        and model.maximize == before.maximize
        and not model.quadratic
        and all(
            model.variables[j].name == before.variables[j].name and not model.variables[j].integer
            for j in _other_places(model.variables, before.variables)
        )
    )


class _Recheck:
    def __init__(self, new: Answer, old: Answer) -> None:
        self._new, self._old, self._model = new, old, new.model
        self._names, self._x = list(new.x), list(new.x.values())
        self._moved = set(_other_places(self._x, list(old.x.values())))
        cost, old_cost = new.model.cost or {}, old.model.cost or {}
        self._cost_change = {
            j: cost.get(j, ZERO) - old_cost.get(j, ZERO) for j in _other_keys(cost, old_cost)
        }
        self._other_rows = _other_rows(new.model, old.model)
        self._repriced_rows = _other_keys(new.duals, old.duals)
        self._repriced = _other_keys(new.reduced_costs, old.reduced_costs)

    def holds(self) -> bool:
        rows, weighed = self._model.row_positions, self._new.duals
        return (
            all(name in rows for name in (self._other_rows | self._repriced_rows) & weighed.keys())
            and self._repriced <= self._new.x.keys()
            and self._variables_stand()
            and self._rows_stand()
            and self._prices_add_up()
            and self._value_adds_up()
        )

    def _variables_stand(self) -> bool:
        model, prices, names = self._model, self._new.reduced_costs, self._names
        turned = _turned(self._repriced, prices, self._old.reduced_costs)
        doubtful = self._moved.union(
            _other_places(model.variables, self._old.model.variables),
            (model.variable_positions[name] for name in turned),
        )
        return all(
            _stands(
                model.variables[j], *self._x[j].as_integer_ratio(), self._lean(prices, names[j])
            )
            for j in doubtful
        )

    def _rows_stand(self) -> bool:
        model, duals, x = self._model, self._new.duals, self._x
        names = self._other_rows.union(_turned(self._repriced_rows, duals, self._old.duals))
        places = {model.row_positions[name] for name in names if name in model.row_positions}
        if self._moved:
            keys = map(dict.keys, map(attrgetter("terms"), model.rows))
            apart = map(methodcaller("isdisjoint", self._moved), keys)
            places.update(compress(count(), map(not_, apart)))
        rows = [model.rows[i] for i in places]
        columns = [j for j in set().union(*[row.terms for row in rows]) if x[j]]
        wholes, scale = _wholes(map(x.__getitem__, columns))
        values = dict(zip(columns, wholes, strict=True))
        return all(
            not row.strict
            and _stands(row, _product(row.terms, values), scale, self._lean(duals, row.name))
            for row in rows
        )

    def _prices_add_up(self) -> bool:
        """cost − Aᵀ·duals − reduced costs was zero, so it has to change by zero."""
        new, old, cost_change = self._new, self._old, self._cost_change
        rows, variables = list(self._other_rows | self._repriced_rows), list(self._repriced)
        if 2 * len(rows) > len(new.duals):
            # It is as sure, and then quicker, to start from no cost and no prices.
            old, cost_change = old._replace(duals={}, reduced_costs={}), new.model.cost or {}
            rows, variables = list(new.duals), list(new.reduced_costs)
        wholes, scale = _wholes(
            [answer.duals.get(name, _NOUGHT) for name in rows for answer in (new, old)]
            + [
                answer.reduced_costs.get(name, _NOUGHT)
                for name in variables
                for answer in (new, old)
            ]
        )
        pairs = zip(wholes[::2], wholes[1::2], strict=True)
        rest = {j: change * scale for j, change in cost_change.items()}
        for name, (dual, old_dual) in zip(rows, pairs, strict=False):
            terms = new.model.rows[new.model.row_positions[name]].terms if dual else {}
            old_terms = old.model.rows[old.model.row_positions[name]].terms if old_dual else {}
            if terms is old_terms:
                dual, old_terms = dual - old_dual, {}
            for weight, weighed in ((-dual, terms), (old_dual, old_terms)):
                for j, coefficient in weighed.items():
                    rest[j] = rest.get(j, 0) + weight * coefficient
        columns = map(new.model.variable_positions.__getitem__, variables)
        for j, (price, old_price) in zip(columns, pairs, strict=True):
            if rest.pop(j, 0) != price - old_price:
                return False
        return not any(rest.values())

    def _value_adds_up(self) -> bool:
        """The new cost at the new point, less the old cost at the old one."""
        cost, old_x, names = self._model.cost or {}, self._old.x, self._names
        moved = list(self._moved & cost.keys())
        if 2 * len(moved) > len(cost):
            wholes, scale = _wholes(map(self._x.__getitem__, cost))
            return bool(self._new.cost_value * scale == sum(map(mul, cost.values(), wholes)))
        wholes, scale = _wholes(
            [self._x[j] for j in moved] + [old_x[names[j]] for j in (*moved, *self._cost_change)]
        )
        costs = [cost[j] for j in moved]
        weights = [*costs, *[-c for c in costs], *self._cost_change.values()]
        change = sum(map(mul, weights, wholes), ZERO) / scale
        return bool(self._new.cost_value == self._old.cost_value + change)

    def _lean(self, prices: Vector, name: str) -> int:
        """Positive if the price leans on the lower side, and negative if on the upper."""
        return self._model.sign * prices[name].numerator if name in prices else 0


def _stands(part: Row | Variable, value: Number, scale: Number, lean: int) -> bool:
    """value/scale is within the sides, and on the one that the price leans on."""
    above = 1 if part.lower is None else value - part.lower * scale
    below = 1 if part.upper is None else part.upper * scale - value
    return bool(
        (above == 0 if lean > 0 else above >= 0) and (below == 0 if lean < 0 else below >= 0)
    )


def _product(terms: Terms, values: dict[int, Number]) -> Number:
    shared = terms.keys() & values.keys()
    return sum(map(mul, map(terms.__getitem__, shared), map(values.__getitem__, shared)))


def _wholes(values: Iterable[Fraction]) -> tuple[list[Number], Number]:
    return over_one_denominator(list(map(Fraction.as_integer_ratio, values)))


def _turned(names: Iterable[str], new: Vector, old: Vector) -> list[str]:
    """Those whose price may lean on a side that it did not lean on before."""
    return [
        name
        for name in names
        if name in new
        and not ((was := old.get(name)) and (was.numerator > 0) == (new[name].numerator > 0))
    ]


def _other_places(new: Sequence[object], old: Sequence[object]) -> list[int]:
    return [] if new is old else list(compress(count(), map(is_not, new, old)))


def _other_keys(new: Mapping[Any, object], old: Mapping[Any, object]) -> set[Any]:
    if new is old:
        return set()
    others = set(compress(new, map(is_not, new.values(), map(old.get, new))))
    if len(new) - len(others) + sum(map(old.__contains__, others)) < len(old):
        others |= old.keys() - new.keys()
    return others


def _other_rows(new: Model, old: Model) -> set[str]:
    """The names of the rows that only one of the two has, or that the two have differently."""
    if len(new.rows) == len(old.rows):
        return {m.rows[i].name for i in _other_places(new.rows, old.rows) for m in (new, old)}
    by_name = ({row.name: row for row in model.rows} for model in (new, old))
    return _other_keys(*by_name)
