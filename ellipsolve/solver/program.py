"""The solver's form of a problem, and the three ways in which one can end."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ellipsolve.model import Limit, Model, RowArrays, Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.arrays.matrix import Matrix
from ellipsolve.solver.arrays.rationals import Rationals

if TYPE_CHECKING:
    from ellipsolve.solver.finish.workings import Workings


@dataclass(frozen=True)
class Frame:
    """How a program relates to the user's problem, so that the log can speak in their terms."""

    goal: str
    # Each of the user's variables is either in a column of the program or fixed.
    columns: Mapping[int, int]
    fixed: Terms = field(default_factory=dict)
    # The user's objective is sign·(cost·x + offset); sign is 0 if the program has another.
    sign: int = 0
    offset: mpq = ZERO
    # After presolve no column need be a user's variable. This then gives them all from the columns.
    restore: Callable[[Callable[[int], mpq]], list[mpq]] | None = None

    def seeking(self, goal: str) -> "Frame":
        return Frame(goal, self.columns, self.fixed)

    def point(self, value_of_column: Callable[[int], mpq]) -> list[mpq]:
        """The user's variables at a point of the program."""
        if self.restore is not None:
            return self.restore(value_of_column)
        point = self.fixed | {j: value_of_column(at) for j, at in self.columns.items()}
        return [point[j] for j in range(len(point))]


class Sides(NamedTuple):
    """The lower or the upper sides of all quantities. `values` is zero where there is none."""

    values: Rationals
    present: NDArray[np.bool_]


@dataclass(frozen=True)
class Program:
    """Minimise cost·x + ½ xᵀQx over closed rows and bounds that do not cross.

    Variables and rows are both *quantities* that have a lower and an upper side: quantity j < n is
    xⱼ, and quantity n + i is row i's value. `lower`, `upper` and `names` cover all of them.

    Programs are built and changed as lists and dicts. Solving works on their arrays: `matrix`,
    `sides` and `costs`.
    """

    rows: list[Terms]
    lower: list[Limit]
    upper: list[Limit]
    names: list[str]
    cost: Terms
    frame: Frame
    quadratic: dict[int, Terms] = field(default_factory=dict)

    @classmethod
    def from_model(cls, model: Model) -> "Program":
        """The model with its strict rows closed and its integer variables relaxed."""
        sign, variables, rows = model.sign, model.variables, model.rows
        columns, cost = {j: j for j in range(len(variables))}, model.cost or {}
        program = cls(
            rows=[row.terms for row in rows],
            lower=[v.lower for v in variables] + [row.lower for row in rows],
            upper=[v.upper for v in variables] + [row.upper for row in rows],
            names=[v.name for v in variables] + [row.name for row in rows],
            cost=dict(cost) if sign > 0 else {j: -value for j, value in cost.items()},
            frame=Frame("feasible point", columns)
            if model.cost is None
            else Frame("optimum", columns, sign=sign, offset=sign * model.offset),
            quadratic={
                i: {j: sign * value for j, value in terms.items()}
                for i, terms in model.quadratic.items()
            },
        )
        if model.arrays is not None:
            program._adopt(model.arrays, sign)
        return program

    def _adopt(self, arrays: RowArrays, sign: int) -> None:
        """Take the reader's arrays as `matrix` and `costs`, to spare a walk through the rows."""
        starts, columns, codes, pool = arrays
        entries, end = Rationals.of_each(pool)[codes], starts[-2]
        vars(self)["matrix"] = Matrix(starts[:-1], columns[:end], entries[:end], self.width)
        vars(self)["costs"] = entries[end:].times(sign).spread(columns[end:], self.width)

    @cached_property
    def width(self) -> int:
        """The number of variables."""
        return len(self.lower) - len(self.rows)

    @cached_property
    def matrix(self) -> Matrix:
        return Matrix.of(self.rows, self.width)

    @cached_property
    def sides(self) -> tuple[Sides, Sides]:
        return Sides(*Rationals.of_limits(self.lower)), Sides(*Rationals.of_limits(self.upper))

    @cached_property
    def costs(self) -> Rationals:
        return Rationals.of_terms(self.cost, self.width)

    def with_rows(
        self, rows: list[Terms], lower: Sequence[Limit], upper: Sequence[Limit]
    ) -> "Program":
        """With more rows, which come from the objective and go by its name in the log."""
        return replace(
            self,
            rows=self.rows + rows,
            lower=[*self.lower, *lower],
            upper=[*self.upper, *upper],
            names=self.names + ["objective"] * len(rows),
        )

    def normal(self, k: int) -> Terms:
        """Quantity k as a linear form in the variables."""
        return {k: mpq(1)} if k < self.width else self.rows[k - self.width]

    def prices(self, duals: Terms, cost: Terms) -> Terms:
        """The weights that write `cost` as a sum of quantities: the duals, and cost − Aᵀ·duals."""
        prices = dict(cost)
        for i, dual in duals.items():
            add_multiple(prices, -dual, self.rows[i])
        return nonzero(prices | {self.width + i: dual for i, dual in duals.items()})

    def is_fixed(self, k: int) -> bool:
        return same(self.lower[k], self.upper[k])

    def clamp(self, k: int, value: mpq) -> mpq:
        lower, upper = self.lower[k], self.upper[k]
        if lower is not None and value < lower:
            return lower
        return upper if upper is not None and value > upper else value


@dataclass(frozen=True)
class Optimum:
    x: list[mpq]
    # By row. A positive dual leans on the row's lower side.
    duals: Terms
    # The quantities that are not basic, with their values, where a basis is known.
    nonbasic: Terms | None = None
    # cost − Aᵀ·duals and cost·x, where the finish has them at hand.
    reduced_costs: Terms | None = None
    cost_value: mpq | None = None
    workings: "Workings | None" = field(default=None, compare=False)


@dataclass(frozen=True)
class Empty:
    """`duals` bound the zero objective above zero: they are the Farkas weights, negated."""

    duals: Terms


@dataclass(frozen=True)
class Unbounded:
    x: list[mpq]
    ray: list[mpq]


Outcome = Optimum | Empty | Unbounded
Solve = Callable[[Program], Outcome]


def same(left: Limit, right: Limit) -> bool:
    """Both exist and are equal. gmpy2 is slow to compare a number with None."""
    return left is not None and right is not None and bool(left == right)


def add_multiple(target: Terms, factor: mpq, terms: Terms) -> None:
    """target += factor·terms. Entries that cancel stay, as zeros."""
    get = target.get
    for j, value in terms.items():
        target[j] = get(j, ZERO) + factor * value


def nonzero(terms: Terms) -> Terms:
    return {j: value for j, value in terms.items() if value}
