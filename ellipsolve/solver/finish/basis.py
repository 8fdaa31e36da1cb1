"""A basis in exact arithmetic: n independent quantities, the nonbasic ones, fix the point."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ellipsolve.model import Terms
from ellipsolve.rational import ONE
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.arrays.wholes import is_short, objects_of
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.finish.system import BasisSystem
from ellipsolve.solver.linear.square import Solution
from ellipsolve.solver.program import Program, add_multiple, same
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER, BASIC, BETWEEN

# Given the variables, the rows that may be broken. It spares the exact sums of all others.
Screen = Callable[[Shared], Integers]


class Basis:
    """`nonbasic` gives those quantities' values: at a side, or between sides until pushed to one.

    Raises `Singular` if they are not independent.
    """

    def __init__(
        self,
        program: Program,
        nonbasic: Terms,
        poll: Callable[[], None],
        screen: Screen | None = None,
    ) -> None:
        self.program, self.nonbasic, self.poll, self._screen = program, nonbasic, poll, screen
        count = len(program.lower)
        self.is_held = np.zeros(count, bool)
        self.is_held[np.fromiter(nonbasic, np.int64, len(nonbasic))] = True
        self._held = Rationals.of_terms(nonbasic, count)
        self.system = system = BasisSystem(program.matrix, self.is_held, poll)
        self._tight_rows, self._basic_columns = system.tight_rows, system.basic_columns
        self._held_columns = system.held_columns

    def exchanged(self, entering: int, leaving: int, value: mpq) -> "Basis":
        """The basis in which `leaving` is held at `value` in place of `entering`."""
        nonbasic = {k: held for k, held in self.nonbasic.items() if k != entering}
        return Basis(self.program, nonbasic | {leaving: value}, self.poll, self._screen)

    @cached_property
    def values(self) -> Shared:
        """Of every quantity."""
        return self._with_rows(self._variables, self._held)

    @cached_property
    def point(self) -> Solution:
        return Solution(self.values.values.tolist(), self.values.scale)

    @cached_property
    def variables(self) -> list[mpq]:
        (values, scale), x = self._variables, np.empty(self.program.width, object)
        x[self._basic_columns] = objects_of(
            Shared(values[self._basic_columns], scale).tolist(self.poll)
        )
        x[self._held_columns] = objects_of([self.nonbasic[j] for j in self._held_columns.tolist()])
        return list(x.tolist())

    @property
    def cost_value(self) -> mpq:
        return self.program.costs.dot(self._variables.values) / self._variables.scale

    @cached_property
    def violations(self) -> Terms:
        """For each quantity past a side, the move that would bring it back, times the scale."""
        program, n, (x, scale) = self.program, self.program.width, self._variables
        rows = np.flatnonzero(~self.is_held[n:])
        if self._screen is not None and not is_short(
            x.numerators, program.matrix.entries.numerators
        ):
            rows = np.intersect1d(rows, self._screen(self._variables), assume_unique=True)
        quantities = np.concatenate((self._basic_columns, n + rows))
        values = x[self._basic_columns].followed_by(program.matrix.part(rows).times(x))
        moves: Terms = {}
        for (sides, present), way in zip(program.sides, (1, -1), strict=True):
            bounded = np.flatnonzero(present[quantities])
            gaps = sides[quantities[bounded]].times(scale) - values[bounded]
            broken = np.flatnonzero(gaps.signs() == way)
            moves.update(
                zip(quantities[bounded[broken]].tolist(), gaps[broken].tolist(), strict=True)
            )
        return moves

    @cached_property
    def all_prices(self) -> Shared:
        """Of every quantity."""
        return self.expressed(self.program.costs)

    @cached_property
    def prices(self) -> tuple[Terms, mpq]:
        return self.all_prices.values.terms(), self.all_prices.scale

    def duals_and_reduced_costs(self) -> tuple[Terms, Terms]:
        (prices, scale), n = self.all_prices, self.program.width
        live = np.flatnonzero(prices.numerators)
        exact, first_row = Shared(prices[live], scale).tolist(self.poll), np.searchsorted(live, n)
        return (
            dict(zip((live[first_row:] - n).tolist(), exact[first_row:], strict=True)),
            dict(zip(live[:first_row].tolist(), exact[:first_row], strict=True)),
        )

    def edge(self, k: int) -> Shared:
        """How every quantity changes as nonbasic k grows by 1."""
        held = Rationals.of_terms({k: ONE}, len(self.is_held))
        return self._with_rows(self.system.variables(held), held)

    def express(self, form: Terms) -> tuple[Terms, mpq]:
        """A linear form in the variables, rewritten in the nonbasic quantities; and its scale."""
        values, scale = self.expressed(Rationals.of_terms(form, self.program.width))
        return values.terms(), scale

    def expressed(self, form: Rationals) -> Shared:
        return self.system.expressed(form)

    def as_form(self, terms: Terms) -> Terms:
        """The opposite of `express`: a sum of quantities, written in the variables."""
        form: Terms = {}
        for k, value in terms.items():
            add_multiple(form, value, self.program.normal(k))
        return form

    def row_part(self, terms: Terms, scale: mpq) -> Terms:
        n = self.program.width
        return {k - n: value / scale for k, value in terms.items() if k >= n}

    def can_move(self, k: int, direction: mpq) -> bool:
        """Whether nonbasic k has room in the direction of that sign."""
        side = self.program.upper[k] if direction > 0 else self.program.lower[k]
        return not same(self.nonbasic[k], side)

    @cached_property
    def room(self) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """The nonbasic quantities that can fall, and those that can rise."""
        # All are in lowest terms.
        held, (below, above) = self._held, self.program.sides
        falling, rising = (
            ~present | (held.numerators != at.numerators) | (held.denominators != at.denominators)
            for at, present in (below, above)
        )
        return self.is_held & falling, self.is_held & rising

    @property
    def places(self) -> Integers:
        falling, rising = self.room
        sides = np.where(falling, np.where(rising, BETWEEN, AT_UPPER), AT_LOWER)
        return np.where(self.is_held, sides, BASIC)

    def wrong_prices(self) -> Terms:
        """The prices that say the cost would fall if their quantity moved, where it can."""
        prices, (falling, rising) = self.all_prices.values, self.room
        signs = prices.signs()
        wrong = np.flatnonzero((falling & (signs > 0)) | (rising & (signs < 0)))
        return dict(zip(wrong.tolist(), prices[wrong].tolist(), strict=True))

    @cached_property
    def _variables(self) -> Shared:
        return self.system.variables(self._held)

    def _with_rows(self, variables: Shared, held: Rationals) -> Shared:
        (x, scale), n = variables, self.program.width
        slack = np.flatnonzero(~self.is_held[n:])
        rows = (
            held[n + self._tight_rows]
            .times(scale)
            .followed_by(self.program.matrix.part(slack).times(x))
        )
        places = np.concatenate((self._tight_rows, slack))
        return Shared(x.followed_by(rows.spread(places, len(places))), scale)
