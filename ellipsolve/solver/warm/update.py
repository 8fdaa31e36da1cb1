"""Corrects an exact answer by what a change alters, at a cost that follows the size of that.

Floats say which basis suits the changed model. The nonbasic quantities that have to move, and the
prices that have to vanish, are few, and each kind is the sparse side of one exact solve. Nothing
here tests the outcome: it is a proposal for the checker.
"""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import compress

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Model, Terms
from ellipsolve.rational import ONE, ZERO, to_fraction
from ellipsolve.result import Basis, Result, Vector
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.finish.floating import Repair
from ellipsolve.solver.finish.system import BasisSystem
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Empty, add_multiple, nonzero
from ellipsolve.solver.reporting import fractions_of, result_of
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC
from ellipsolve.solver.warm.difference import Difference, difference, quantity
from ellipsolve.solver.warm.places import basis_of, places_in
from ellipsolve.solver.warm.steering import steered

# A solve for a side with longer denominators than this takes more digits than one from nothing.
_LONG_BITS = 1000


def updated(model: Model, answer: Result, monitor: Monitor) -> Result | None:
    """Its verdict is `unknown` if there is only a better basis to give. Raises `TooChanged`."""
    basis = answer.basis
    if basis is None or basis.kept is None or answer.x is None:
        return None
    with monitor.stage("basis"):
        change = difference(basis, model)
    if change is None or not change.kept.floats.fits_floats:
        return None
    update = _Update(model, answer, basis, change, monitor)
    with monitor.stage("exact"):
        try:
            result = update.result()
        except (Singular, KeyError):  # The caller may have taken entries out of the answer.
            result = Result("unknown")
    return replace(result, basis=basis_of(basis.variables, change.rows, update.places, change.kept))


class _Update:
    """Prices have the user's signs throughout."""

    def __init__(
        self, model: Model, answer: Result, basis: Basis, change: Difference, monitor: Monitor
    ) -> None:
        self._model, self._answer, self._change, self._monitor = model, answer, change, monitor
        self._width, self._x = len(model.variables), answer.x or {}
        self._variables, self._rows = basis.variables, change.rows
        self._old: Model = basis.kept.model
        self._before = places_in(basis, basis.variables, change.rows)
        self._floats, self._ending = steered(change.kept.floats, self._before, monitor)
        self.places = self._floats.standing().places

    def result(self) -> Result:
        if self._ending is Repair.INFEASIBLE:
            return self._contradiction()
        if self._ending is not Repair.OPTIMAL:
            return Result("unknown")
        x, gain = self._point()
        if self._model.cost is None:
            return Result("feasible", x=x)
        reduced_costs, duals = self._prices()
        return Result(
            "optimal",
            x=x,
            objective=to_fraction(self._model.offset + gain),
            duals=duals,
            reduced_costs=reduced_costs,
        )

    @cached_property
    def _system(self) -> BasisSystem:
        return BasisSystem(self._change.kept.matrix, self.places != BASIC, self._monitor.poll)

    def _point(self) -> tuple[Vector, mpq]:
        """And the new cost there."""
        x = self._x
        is_held, to_move = self.places != BASIC, self.places != self._before
        to_move[self._change.altered] = True
        moves = nonzero(
            {k: self._side(k) - self._value(k) for k in np.flatnonzero(is_held & to_move).tolist()}
        )
        if _are_long(moves):
            moves = nonzero({k: self._side(k) for k in np.flatnonzero(is_held).tolist()})
            x, value = dict.fromkeys(self._variables, Fraction()), ZERO
        else:
            x = dict(x)
            value = sum((change * self._value(j) for j, change in self._change.cost.items()), ZERO)
            if self._answer.objective is not None:
                value += mpq(self._answer.objective) - self._old.offset
        if moves:
            steps = self._system.variables(Rationals.of_terms(moves, len(self.places)))
            moved = np.flatnonzero(steps.values.numerators).tolist()
            steps, cost = Shared(steps.values[moved], steps.scale), self._model.cost or {}
            costs = Rationals.of([cost.get(j, ZERO) for j in moved])
            value += costs.dot(steps.values) / steps.scale
            x.update(_added(x, [self._variables[j] for j in moved], steps))
        return x, value

    def _prices(self) -> tuple[Vector, Vector]:
        """The old prices make up the old cost. Those of quantities that are now basic or gone are
        rewritten in the nonbasic ones, together with the change in the cost."""
        n, form = self._width, dict(self._change.cost)
        reduced, duals = dict(self._answer.reduced_costs or {}), dict(self._answer.duals or {})
        for row in self._change.removed:
            add_multiple(form, mpq(duals.pop(row.name, 0)), row.terms)
        for k in np.flatnonzero((self.places == BASIC) & (self._before != BASIC)).tolist():
            price = (reduced if k < n else duals).pop(quantity(self._model, k).name, 0)
            add_multiple(form, mpq(price), self._normal(k))
        if _are_long(form := nonzero(form)):
            form, reduced, duals = self._model.cost or {}, {}, {}
        if not form:
            return reduced, duals
        steps, scale = self._system.expressed(Rationals.of_terms(form, n))
        moved = np.flatnonzero(steps.numerators)
        columns, rows = moved[moved < n], moved[moved >= n]
        return (
            _merged(reduced, self._variables, columns.tolist(), Shared(steps[columns], scale)),
            _merged(duals, self._rows, (rows - n).tolist(), Shared(steps[rows], scale)),
        )

    def _contradiction(self) -> Result:
        """The row of the basic quantity that no pivot can bring back within its sides."""
        k, q, n = self._floats.culprit, self._floats.quantities, self._width
        sign = -1 if q.values[k] < q.lower[k] else 1
        row, scale = self._system.expressed(Rationals.of_terms(self._normal(k), n))
        weights = row[n:].terms() | ({k - n: mpq(-scale)} if k >= n else {})
        return result_of(self._model, Empty({i: sign * weight for i, weight in weights.items()}))

    def _normal(self, k: int) -> Terms:
        return {k: ONE} if k < self._width else self._model.rows[k - self._width].terms

    def _value(self, k: int) -> mpq:
        """In the old answer."""
        x, names = self._x, self._variables
        return sum((a * mpq(x[names[j]]) for j, a in self._normal(k).items()), ZERO)

    def _side(self, k: int) -> mpq:
        """Where nonbasic k is held. One that is between its sides is simplest at zero."""
        part, place = quantity(self._model, k), self.places[k]
        side = part.lower if place == AT_LOWER else part.upper if place == AT_UPPER else None
        return ZERO if side is None else side


def _are_long(terms: Terms) -> bool:
    return any(value.denominator.bit_length() > _LONG_BITS for value in terms.values())


def _added(vector: Vector, names: list[str], steps: Shared) -> Vector:
    """The new values at those names. Over the steps' scale, each takes one long gcd at most."""
    if vector and any(olds := [vector.get(name, 0) for name in names]):
        scaled = Rationals.of_each([mpq(old) * steps.scale for old in olds])
        steps = Shared(steps.values - -scaled, steps.scale)
    return dict(zip(names, fractions_of(steps.tolist()), strict=True))


def _merged(vector: Vector, names: list[str], places: list[int], steps: Shared) -> Vector:
    """Without zeros, and in the order of the names."""
    size, added = len(vector), _added(vector, [names[k] for k in places], steps)
    vector.update(added)
    is_in_order = not size or len(vector) == size
    for name in [name for name, value in added.items() if not value]:
        del vector[name]
    if is_in_order:
        return vector
    present = list(compress(names, map(vector.__contains__, names)))
    return dict(zip(present, map(vector.__getitem__, present), strict=True))
