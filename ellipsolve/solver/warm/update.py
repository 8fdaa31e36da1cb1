"""Corrects an exact answer by what a change alters, at a cost that follows the size of that.

The nonbasic quantities that have to move, and the prices that have to vanish, are few, and each
kind is the sparse side of one exact solve. Prices have the user's signs. Nothing is tested here.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import compress

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.rational import ONE, ZERO, to_fraction
from ellipsolve.result import Vector
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.finish.system import BasisSystem
from ellipsolve.solver.program import Empty, add_multiple, nonzero
from ellipsolve.solver.reporting import fractions_of
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC, BETWEEN
from ellipsolve.solver.warm.difference import Difference, quantity
from ellipsolve.solver.warm.recheck import Answer

# A solve for a side with longer denominators than this takes more digits than one from nothing.
_LONG_BITS = 1000
# Up to this length a gcd costs next to nothing.
_SHORT_BITS = 200


class Update:
    """For the basis `places`. Its methods raise `Singular` if that is none."""

    def __init__(self, change: Difference, places: Integers, poll: Callable[[], None]) -> None:
        self._change, self._places, self._poll = change, places, poll
        self._model, self._old, self._width = (
            change.model,
            change.kept.answer,
            len(change.variables),
        )
        self._is_held = places != BASIC
        self._is_same_basis = np.array_equal(self._is_held, change.places != BASIC)

    @property
    def needs_solving(self) -> bool:
        return bool(self._moves) or not self._is_held[list(self._change.cost)].all()

    @property
    def is_vertex(self) -> bool:
        """A nonbasic quantity is on a side, or else lay along a whole line already."""
        change, places, floats = self._change, self._places, self._change.kept.floats
        loose = np.where(places == AT_UPPER, np.isinf(floats.upper), np.isinf(floats.lower))
        if not (self._is_held & (loose | (places == BETWEEN))).any():
            return True
        return not (change.altered or change.removed) and np.array_equal(places, change.places)

    @property
    def system_at_hand(self) -> BasisSystem | None:
        """If there was one already, or one was needed."""
        return vars(self).get("_system") or (
            self._change.kept.system if self._is_same_basis else None
        )

    def answer(self) -> Answer:
        x, value = self._point()
        reduced_costs, duals = self._prices()
        return Answer(self._model, x, duals, reduced_costs, value)

    def contradiction(self, k: int, *, is_below: bool) -> Empty:
        """From the row of basic k, which no pivot can bring back within its sides."""
        n = self._width
        row, scale = self._system.expressed(Rationals.of_terms(self._normal(k), n))
        weights = row[n:].terms() | ({k - n: mpq(-scale)} if k >= n else {})
        return Empty({i: -weight if is_below else weight for i, weight in weights.items()})

    @cached_property
    def _system(self) -> BasisSystem:
        kept = self._change.kept
        if kept.system is not None and self._is_same_basis:
            return kept.system.polling(self._poll)
        return BasisSystem(kept.matrix, self._is_held, self._poll)

    @cached_property
    def _moves(self) -> Terms:
        to_move = self._places != self._change.places
        to_move[self._change.altered] = True
        places = np.flatnonzero(self._is_held & to_move).tolist()
        return nonzero({k: self._side(k) - self._value(k) for k in places})

    def _point(self) -> tuple[Vector, mpq]:
        """And the new cost there."""
        moves, x, names = self._moves, self._old.x, self._change.variables
        value = self._old.cost_value
        value += sum(change * self._value(j) for j, change in self._change.cost.items())
        if _are_long(moves):
            moves = nonzero({k: self._side(k) for k in np.flatnonzero(self._is_held).tolist()})
            x, value = dict.fromkeys(names, Fraction()), ZERO
        if not moves:
            return x, value
        steps, scale = self._system.variables(Rationals.of_terms(moves, len(self._places)))
        moved, cost = np.flatnonzero(steps.numerators), self._model.cost or {}
        steps, columns = steps[moved], moved.tolist()
        value += Rationals.of_each([cost.get(j, 0) for j in columns]).dot(steps) / scale
        return x | _added(x, [names[j] for j in columns], Shared(steps, scale)), value

    def _prices(self) -> tuple[Vector, Vector]:
        """The old prices make up the old cost. Those of quantities that are now basic or gone are
        rewritten in the nonbasic ones, together with the change in the cost."""
        change, n = self._change, self._width
        form, reduced, duals = dict(change.cost), self._old.reduced_costs, self._old.duals
        freed = np.flatnonzero(~self._is_held & (change.places != BASIC)).tolist()
        if freed or change.removed:
            reduced, duals = dict(reduced), dict(duals)
        for row in change.removed:
            add_multiple(form, mpq(duals.pop(row.name, 0)), row.terms)
        for k in freed:
            price = (reduced if k < n else duals).pop(quantity(self._model, k).name, 0)
            add_multiple(form, mpq(price), self._normal(k))
        if _are_long(form := nonzero(form)):
            form, reduced, duals = self._model.cost or {}, {}, {}
        if self._is_held[list(form)].all():
            names = [change.variables[j] for j in sorted(form)]
            sums = (
                mpq(reduced.get(name, 0)) + form[j]
                for name, j in zip(names, sorted(form), strict=True)
            )
            return _merged(
                reduced, dict(zip(names, map(to_fraction, sums), strict=True)), change.variables
            ), duals
        steps, scale = self._system.expressed(Rationals.of_terms(form, n))
        moved = np.flatnonzero(steps.numerators)

        def corrected(vector: Vector, names: list[str], places: Integers, first: int) -> Vector:
            named = [names[k - first] for k in places.tolist()]
            return _merged(vector, _added(vector, named, Shared(steps[places], scale)), names)

        return (
            corrected(reduced, change.variables, moved[moved < n], 0),
            corrected(duals, change.rows, moved[moved >= n], n),
        )

    def _normal(self, k: int) -> Terms:
        return {k: ONE} if k < self._width else self._model.rows[k - self._width].terms

    def _value(self, k: int) -> mpq:
        """In the old answer."""
        x, names = self._old.x, self._change.variables
        values = ((a, x[names[j]]) for j, a in self._normal(k).items())
        return sum((a * mpq(value) for a, value in values if value), ZERO)

    def _side(self, k: int) -> mpq:
        """Where nonbasic k is held. One that is between its sides is simplest at zero."""
        part, place = quantity(self._model, k), self._places[k]
        side = part.lower if place == AT_LOWER else part.upper if place == AT_UPPER else None
        return ZERO if side is None else side


def _are_long(terms: Terms) -> bool:
    return any(value.denominator.bit_length() > _LONG_BITS for value in terms.values())


def _added(vector: Vector, names: list[str], steps: Shared) -> Vector:
    """The new values at those names."""
    (values, scale), olds = steps, [vector.get(name, 0).as_integer_ratio() for name in names]
    if scale.bit_length() < _SHORT_BITS:
        pairs = zip(values.numerators.tolist(), values.denominators.tolist(), strict=True)
        sums = (mpq(*old) + mpq(n, d * scale) for old, (n, d) in zip(olds, pairs, strict=True))
        return dict(zip(names, map(to_fraction, sums), strict=True))
    if vector:
        # Over the steps' scale, each takes one long gcd at most.
        values -= Rationals.of_each([-n * mpq(scale, d) for n, d in olds])
    return dict(zip(names, fractions_of(Shared(values, scale).tolist()), strict=True))


def _merged(vector: Vector, values: Vector, names: list[str]) -> Vector:
    """Without zeros, and in the order of the names."""
    if not values:
        return vector
    merged = vector | values
    is_in_order = not vector or len(merged) == len(vector)
    for name in [name for name, value in values.items() if not value]:
        del merged[name]
    if is_in_order:
        return merged
    present = list(compress(names, map(merged.__contains__, names)))
    return dict(zip(present, map(merged.__getitem__, present), strict=True))
