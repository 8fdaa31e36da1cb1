"""The objective and its gradient at a point, summed in whole numbers.

A quadratic optimum can have tens of thousands of digits, where a sum of fractions would spend
nearly all its time on common divisors.
"""

from collections.abc import Sequence
from itertools import chain, islice
from operator import attrgetter, mul
from typing import NamedTuple

from gmpy2 import mpq

from ellipsolve.checker.whole import Number, over_one_denominator
from ellipsolve.model import Model, Terms
from ellipsolve.rational import ZERO

# Below this, a sum of fractions costs less than making its terms whole for a single use.
_LONG = 2**600
_ratio = attrgetter("numerator", "denominator")


class Tangent(NamedTuple):
    """`gradient` is c + Qx times the positive `scale`, and `height` is `gradient`·x."""

    objective: mpq
    gradient: Terms
    height: mpq
    scale: Number


def tangent_at(model: Model, x: Sequence[mpq]) -> Tangent:
    cost, rows = model.cost or {}, model.quadratic
    if not rows:
        return _linear(model, {j: x[j] for j in cost if x[j]})
    columns = list(cost.keys() | rows.keys())
    numerators, unit = over_one_denominator([_ratio(x[j]) for j in columns])
    point = dict(zip(columns, numerators, strict=True))
    data = chain(cost.values(), *(terms.values() for terms in rows.values()))
    whole, scale = over_one_denominator(list(map(_ratio, data)))
    entries = iter(whole)
    gradient = dict(zip(cost, entries, strict=False))
    linear = mpq(sum(value * point[j] for j, value in gradient.items()), unit)
    gradient = {j: value * unit for j, value in gradient.items()}
    for j, terms in rows.items():
        products = map(mul, islice(entries, len(terms)), map(point.__getitem__, terms))
        gradient[j] = sum(products, gradient.get(j, 0))
    height = mpq(sum(value * point[j] for j, value in gradient.items()), unit)
    objective = model.offset + (linear + height / unit) / (2 * scale)
    return Tangent(
        objective, {j: mpq(value) for j, value in gradient.items()}, height, scale * unit
    )


def _linear(model: Model, point: Terms) -> Tangent:
    cost, values, unit = model.cost or {}, list(point.values()), 1
    if max(map(attrgetter("denominator"), values), default=1) > _LONG:
        values, unit = over_one_denominator(list(map(_ratio, values)))
    height = sum(map(mul, map(cost.__getitem__, point), values), ZERO) / unit
    return Tangent(model.offset + height, cost, height, 1)
