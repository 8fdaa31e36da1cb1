"""The signs that an optimum is an artefact of rounding, read without a pass over the matrix.

To first order, an error e in row i changes the optimum by |dualᵢ|·e, and an error e in column j by
|xⱼ|·e. Rows or columns that are dependent but for rounding need vast duals or values to have any
effect, so it is enough to look at the few largest.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, count
from math import sqrt
from operator import attrgetter
from typing import Any

import numpy as np
from gmpy2 import mpq

from ellipsolve.allowances import least_unit, quadratic_unit, unit
from ellipsolve.model import Model, Row, Variable
from ellipsolve.rational import ONE, ZERO
from ellipsolve.result import Result
from ellipsolve.solver.nearby.digits import DOUBLE, SINGLE, typical_noise
from ellipsolve.solver.nearby.levels import levels_up_to, most_noise

_EXAMINED = 6
# The size of zero.
_NIL = -(2**62)
# A change in the optimum, relative to its size, below which nobody would notice.
VISIBLE = 1e-7
# Below this, the optimum reacts to a move as any sound one does.
_LEAST_LEVERAGE = 100
_GRAVE = {DOUBLE: 1e-4, SINGLE: 0.1}
_COLLAPSE = 30
_MARGIN, _LEVEL_FOR_ANY_DOUBLE = 100, mpq(1, 10**9)


@dataclass(frozen=True)
class Sign:
    """A row with its dual, or a variable with its value."""

    name: str
    value: mpq
    noise: float
    # The relative change in the optimum that errors of that size would make.
    effect: mpq
    # The share of its unit that they amount to.
    drift: mpq

    @property
    def threshold(self) -> float:
        """For a change in the optimum: any data passes on its errors."""
        return max(VISIBLE, 10 * self.noise)

    @property
    def strength(self) -> mpq:
        """Above 1, the optimum has lost half of the data's digits or more."""
        return self.effect / mpq(max(VISIBLE, sqrt(self.noise)))

    @property
    def is_strong(self) -> bool:
        return bool(self.strength > 1)

    @property
    def is_grave(self) -> bool:
        """Shorter numbers may be meant exactly, but no one means a float's last digit."""
        return self.noise in _GRAVE and bool(self.effect > _GRAVE[self.noise])

    def levels(self, tolerance: mpq) -> list[mpq]:
        """Those of about the size of the last digits. Many sides can make up for a smaller one."""
        least = max(self.drift / _MARGIN, min(self.drift / 2, tolerance))
        most = max(_MARGIN * self.drift, _LEVEL_FOR_ANY_DOUBLE)
        return [level for level in levels_up_to(tolerance) if least <= level <= most]

    def persists_as(self, later: "Sign | None") -> bool:
        """An artefact collapses once its sides give. A merely sensitive optimum fades slowly."""
        return later is not None and bool(later.strength > min(1, self.strength / _COLLAPSE))


def is_plainly_sound(model: Model, result: Result, tolerance: mpq) -> bool:
    if result.verdict in ("infeasible", "unbounded") or result.tree is not None:
        return False
    signs = (find(model, result, tolerance) for find in (strongest_in_rows, strongest_in_columns))
    return not any(sign and sign.is_strong for sign in signs)


def objective_size(model: Model, objective: Fraction) -> mpq:
    """What a change in the objective is measured against, even where its terms cancel."""
    size = abs(_roughly(objective) - model.offset)
    if size >= 1:
        return size
    return max(size, least_unit(model.cost or {})) or min(ONE, quadratic_unit(model)) or ONE


def strongest_in_rows(model: Model, result: Result, tolerance: mpq) -> Sign | None:
    if result.objective is None or not result.duals:
        return None
    duals, x = _largest(result.duals), result.limit_point or result.x or {}
    size, signs = objective_size(model, result.objective), []
    for row in map(model.rows.__getitem__, _places(duals, model.rows)):
        dual, sides = duals[row.name], [side for side in (row.lower, row.upper) if side is not None]
        if noise := typical_noise([*sides, *row.terms.values()], most_noise(tolerance)):
            reach = unit(max(map(abs, sides)), least_unit(row.terms))
            terms = (a * _roughly(x[model.variables[j].name]) for j, a in row.terms.items())
            signs.append(_sign(row.name, dual, noise, reach / size, sum(map(abs, terms)) / size))
    return max(signs, key=lambda sign: sign.strength, default=None)


def strongest_in_columns(model: Model, result: Result, tolerance: mpq) -> Sign | None:
    if result.objective is None or not model.cost or result.verdict == "unknown":
        return None
    size, cost, duals = objective_size(model, result.objective), model.cost, result.duals
    values, signs = _largest(result.limit_point or result.x or {}), []
    for j in _places(values, model.variables):
        variable = model.variables[j]
        value, own = values[variable.name], cost.get(j, ZERO)
        curvature = model.quadratic.get(j, {})
        if abs(value) * max(unit(own), abs(curvature.get(j, 0) * value)) < _LEAST_LEVERAGE * size:
            continue
        rows = [row for row in model.rows if j in row.terms]
        column = {row.name: row.terms[j] for row in rows if duals is None or row.name in duals}
        if noise := typical_noise(
            [own, *column.values(), *curvature.values()], most_noise(tolerance)
        ):
            reach = unit(own, least_unit(cost))
            terms = sum(abs(a * _roughly(duals[name])) for name, a in column.items() if duals)
            terms += abs(curvature.get(j, 0) * value)
            signs.append(_sign(variable.name, value, noise, reach / size, terms / size))
    return max(signs, key=lambda sign: sign.strength, default=None)


def _sign(name: str, value: mpq, noise: float, reach: mpq, terms: mpq) -> Sign:
    error = max(reach, terms) * mpq(noise)
    return Sign(name, value, noise, abs(value) * error, error / (reach or ONE))


def _places(names: Container[str], parts: Sequence[Row | Variable]) -> Iterator[int]:
    return compress(count(), map(names.__contains__, map(attrgetter("name"), parts)))


def _largest(vector: Mapping[str, Any]) -> dict[str, mpq]:
    """By binary exponent. This runs on every solve, and a fraction's public properties are written
    in Python and take five times as long."""
    sizes = [
        value._numerator.bit_length() - value._denominator.bit_length()
        if value._numerator
        else _NIL
        for value in vector.values()
    ]
    places = np.argsort(-np.fromiter(sizes, np.int64, len(sizes)), kind="stable")[:_EXAMINED]
    names = list(vector)
    return {names[k]: _roughly(vector[names[k]]) for k in places.tolist() if sizes[k] != _NIL}


def _roughly(value: Fraction) -> mpq:
    """To some 60 bits, since an exact optimum may have thousands."""
    n, d = value.as_integer_ratio()
    excess = min(n.bit_length(), d.bit_length()) - 64
    return mpq(n >> excess, d >> excess) if excess > 0 else mpq(n, d)
