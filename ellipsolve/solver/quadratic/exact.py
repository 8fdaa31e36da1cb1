"""The optimality conditions in rationals."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from ellipsolve.solver.arrays.matrix import Matrix, starts_of
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.shared import Shared
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.linear.square import SquareSystem
from ellipsolve.solver.program import Optimum, Program
from ellipsolve.solver.quadratic.staircase import Flags, Staircases, basic_unknowns

_BITS_PER_POLL = 30_000_000


@dataclass(frozen=True)
class Partition:
    """By quantity: whether its value or its price is given, and what that is."""

    held: Flags
    given: Rationals

    def is_same(self, other: "Partition") -> bool:
        same_unknowns = np.array_equal(self.held, other.held)
        return same_unknowns and not self.given.compared_with(other.given).any()

    def after(self, stairs: Staircases, program: Program) -> "Partition":
        """Where a path from here has ended. What is given there is at a corner, or never moved."""
        values, prices = np.split(stairs.unknowns, 2)
        held, (lower, upper) = stairs.held, program.sides
        given = _where(~held & (prices == stairs.neutral), _zeros(len(held)), self.given)
        given = _where(held & (values == stairs.upper), upper.values, given)
        return Partition(held, _where(held & (values == stairs.lower), lower.values, given))


@dataclass(frozen=True)
class Solved:
    """`basic` holds each quantity's unknown that is not given."""

    program: Program
    partition: Partition
    basic: Shared

    @cached_property
    def distances(self) -> tuple[Rationals, Rationals, Rationals]:
        """From each value to its two sides, and from each price to zero; times the scale."""
        held, (basic, scale) = self.partition.held, self.basic
        given = self.partition.given.times(scale)
        values, prices = _where(held, given, basic), _where(held, basic, given)
        lower, upper = (side.values.times(scale) - values for side in self.program.sides)
        return lower, upper, -prices

    @cached_property
    def violations(self) -> tuple[Integers, Rationals]:
        """The unknowns that are out of their ranges, and how far, times the scale."""
        held, (lower, upper) = self.partition.held, self.program.sides
        to_lower, to_upper, to_neutral = self.distances
        under = np.where(lower.present, to_lower.signs(), -1)
        over = np.where(upper.present, -to_upper.signs(), -1)
        lean = -to_neutral.signs()
        off_lower, off_upper = (
            (under > 0) | (lean > 0) & (under < 0),
            (over > 0) | (lean < 0) & (over < 0),
        )
        wrong = np.flatnonzero(off_lower | off_upper)
        misses = _where(held, to_neutral, _where(off_lower, to_lower, to_upper))
        return basic_unknowns(held)[wrong], misses[wrong]

    @property
    def is_optimal(self) -> bool:
        return not len(self.violations[0])

    def optimum(self, poll: Callable[[], None]) -> Optimum:
        """Only the variables' values and the rows' prices are brought to lowest terms."""
        held, n, (basic, scale) = self.partition.held, self.program.width, self.basic
        wanted = np.flatnonzero(held == (np.arange(len(held)) >= n))
        found = self.partition.given.tolist()
        for part in np.array_split(wanted, 1 + len(wanted) * scale.bit_length() // _BITS_PER_POLL):
            poll()
            for k, value in zip(part.tolist(), Shared(basic[part], scale).tolist(), strict=True):
                found[k] = value
        return optimum_of(found[:n], found[n:])


def optimum_of(x: list[mpq], duals: list[mpq]) -> Optimum:
    return Optimum(x, {i: dual for i, dual in enumerate(duals) if dual})


class Conditions:
    """For each variable, price + Aᵀ·prices − Qx = cost; then for each row, Ax − value = 0."""

    def __init__(self, program: Program, poll: Callable[[], None]) -> None:
        self.program, self.poll = program, poll
        n, count, a = program.width, len(program.lower), program.matrix
        q = Matrix.of([program.quadratic.get(j, {}) for j in range(n)], n)
        own = np.arange(count)
        signs = Rationals(np.where(own < n, 1, -1), np.ones(count, np.int64))
        self.matrix = assembled(
            (count, 2 * count),
            np.concatenate((q.rows, n + a.rows, a.columns, own)),
            np.concatenate((q.columns, a.columns, count + n + a.rows, basic_unknowns(own < n))),
            (-q.entries).followed_by(a.entries).followed_by(a.entries).followed_by(signs),
        )
        self.sides = program.costs.spread(own[:n], count)

    def solved(self, partition: Partition) -> Solved:
        """Raises `Singular` if the partition is no basis."""
        self.poll()
        held, equations = partition.held, np.arange(self.matrix.height)
        live = np.flatnonzero(partition.given.signs())
        taken = self.matrix.part(equations, basic_unknowns(~held)[live]).times(
            partition.given[live]
        )
        system = SquareSystem(self.matrix.part(equations, basic_unknowns(held)), self.poll)
        return Solved(self.program, partition, system.solution(self.sides - taken))


def assembled(
    shape: tuple[int, int], rows: Integers, columns: Integers, entries: Rationals
) -> Matrix:
    order = np.argsort(rows, kind="stable")
    starts = starts_of(np.bincount(rows, minlength=shape[0]))
    return Matrix(starts, columns[order], entries[order], shape[1])


def _zeros(count: int) -> Rationals:
    return Rationals(np.zeros(count, np.int64), np.ones(count, np.int64))


def _where(chosen: Flags, these: Rationals, others: Rationals) -> Rationals:
    return Rationals(
        np.where(chosen, these.numerators, others.numerators),
        np.where(chosen, these.denominators, others.denominators),
    )
