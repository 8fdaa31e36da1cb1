"""A basis in exact arithmetic: n independent quantities, the nonbasic ones, fix the point."""

from collections.abc import Callable, Iterable
from functools import cached_property

from gmpy2 import mpq

from ellipsolve.model import Terms, dot
from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.linear.square import Solution, SquareSystem
from ellipsolve.solver.program import Program, add_multiple, nonzero, same

# Given the variables, the rows that may be broken. It spares the exact sums of all others.
Screen = Callable[[list[mpq]], Iterable[int]]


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
        n = program.width
        self._tight_rows = [k - n for k in nonbasic if k >= n]
        self._basic_columns = [j for j in range(n) if j not in nonbasic]
        place = {j: at for at, j in enumerate(self._basic_columns)}
        rows = [program.rows[i] for i in self._tight_rows]
        if len(place) < n:
            rows = [{place[j]: value for j, value in row.items() if j in place} for row in rows]
        self._system = SquareSystem(rows, poll)

    def exchanged(self, entering: int, leaving: int, value: mpq) -> "Basis":
        """The basis in which `leaving` is held at `value` in place of `entering`."""
        nonbasic = {k: held for k, held in self.nonbasic.items() if k != entering}
        return Basis(self.program, nonbasic | {leaving: value}, self.poll, self._screen)

    @cached_property
    def point(self) -> Solution:
        """The value of every quantity."""
        return self._with_rows(self._scaled_variables, self.nonbasic)

    @cached_property
    def violations(self) -> Terms:
        """For each quantity past a side, the move that would bring it back, times the scale."""
        program, n, (x, scale) = self.program, self.program.width, self._scaled_variables
        if self._screen is None:
            values = dict(enumerate(self.point.values))
        else:
            rows = (i for i in map(int, self._screen(self.variables)) if n + i not in self.nonbasic)
            values = dict(enumerate(x)) | {n + i: dot(program.rows[i], x) for i in rows}
        moves = {}
        for k in values.keys() - self.nonbasic.keys():
            value, lower, upper = values[k], program.lower[k], program.upper[k]
            if lower is not None and value < lower * scale:
                moves[k] = lower * scale - value
            elif upper is not None and value > upper * scale:
                moves[k] = upper * scale - value
        return moves

    @cached_property
    def prices(self) -> tuple[Terms, mpq]:
        return self.express(self.program.cost)

    @cached_property
    def variables(self) -> list[mpq]:
        values, scale = self._scaled_variables
        held = self.nonbasic
        return [held[j] if j in held else value / scale for j, value in enumerate(values)]

    @cached_property
    def _scaled_variables(self) -> Solution:
        return self._follow(self.nonbasic)

    def edge(self, k: int) -> Solution:
        """How every quantity changes as nonbasic k grows by 1."""
        return self._with_rows(self._follow({k: ONE}), {k: ONE})

    def express(self, form: Terms) -> tuple[Terms, mpq]:
        """A linear form in the variables, rewritten in the nonbasic quantities; and its scale."""
        n = self.program.width
        side = [form.get(j, ZERO) for j in self._basic_columns]
        weights, scale = self._system.solve_transposed(side)
        terms = {j: value * scale for j, value in form.items() if j in self.nonbasic}
        nonbasic, get = self.nonbasic, terms.get
        for i, weight in zip(self._tight_rows, weights, strict=True):
            if weight:
                terms[n + i], row = weight, self.program.rows[i]
                for j in row.keys() & nonbasic.keys():
                    terms[j] = get(j, ZERO) - weight * row[j]
        return nonzero(terms), scale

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

    def wrong_prices(self) -> Terms:
        """The prices that say the cost would fall if their quantity moved, where it can."""
        return {k: price for k, price in self.prices[0].items() if self.can_move(k, -price)}

    def _follow(self, held: Terms) -> Solution:
        """The variables when the nonbasic quantities are as `held`, or zero if not in it."""
        n, rows = self.program.width, self.program.rows
        moved = {j: value for j, value in held.items() if j < n and value}
        side = [held.get(n + i, ZERO) for i in self._tight_rows]
        if moved:
            for at, i in enumerate(self._tight_rows):
                side[at] -= sum(rows[i][j] * moved[j] for j in rows[i].keys() & moved.keys())
        solved, scale = self._system.solve(side)
        values = [ZERO] * n
        for j, value in moved.items():
            values[j] = value * scale
        for j, value in zip(self._basic_columns, solved, strict=True):
            values[j] = value
        return Solution(values, scale)

    def _with_rows(self, variables: Solution, held: Terms) -> Solution:
        x, scale = variables
        rows = [
            held.get(k, ZERO) * scale if k in self.nonbasic else dot(row, x)
            for k, row in enumerate(self.program.rows, len(x))
        ]
        return Solution(x + rows, scale)
