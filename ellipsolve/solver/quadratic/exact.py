"""The optimality conditions in rationals."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from gmpy2 import mpfr, mpq, mpz

from ellipsolve.model import Terms, dot
from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.compiled import Integers, Reals
from ellipsolve.solver.linear.square import SquareSystem
from ellipsolve.solver.program import Optimum, Program
from ellipsolve.solver.quadratic.staircase import Flags, Staircases, basic_unknowns


@dataclass(frozen=True)
class Partition:
    """By quantity: whether its value or its price is given, and what that is."""

    held: Flags
    given: list[mpq]

    def is_same(self, other: "Partition") -> bool:
        return np.array_equal(self.held, other.held) and self.given == other.given

    def after(self, stairs: Staircases, program: Program) -> "Partition":
        """Where a path from here has ended. What is given there is at a corner, or never moved."""
        values, prices = np.split(stairs.unknowns, 2)
        given = list(self.given)
        for k in np.flatnonzero(~stairs.held & (prices == stairs.neutral)).tolist():
            given[k] = ZERO
        for ends, sides in ((stairs.upper, program.upper), (stairs.lower, program.lower)):
            for k in np.flatnonzero(stairs.held & (values == ends)).tolist():
                given[k] = sides[k] or ZERO
        return Partition(stairs.held, given)


@dataclass(frozen=True)
class Solved:
    """The basic unknown of quantity k is basic[k]/scale."""

    program: Program
    partition: Partition
    basic: list[mpq]
    scale: mpz

    @cached_property
    def violations(self) -> dict[int, mpq]:
        """By unknown, how far it is out of its range, times `scale`."""
        found, count, scale = {}, len(self.basic), self.scale
        held, given = self.partition.held.tolist(), self.partition.given
        for k, basic in enumerate(self.basic):
            lower, upper = self.program.lower[k], self.program.upper[k]
            if held[k]:
                side = lower if basic > 0 else upper
                if basic and (side is None or side != given[k]):
                    found[count + k] = abs(basic)
                continue
            if given[k]:
                lower = upper = lower if given[k] > 0 else upper
            if lower is not None and basic < lower * scale:
                found[k] = lower * scale - basic
            elif upper is not None and basic > upper * scale:
                found[k] = basic - upper * scale
        return found

    def unknown(self, k: int, *, price: bool) -> mpq:
        is_basic = self.partition.held[k] == price
        return self.basic[k] / self.scale if is_basic else self.partition.given[k]

    def optimum(self) -> Optimum:
        n = self.program.width
        duals = (self.unknown(k, price=True) for k in range(n, len(self.basic)))
        x = [self.unknown(j, price=False) for j in range(n)]
        return Optimum(x, {i: dual for i, dual in enumerate(duals) if dual})


class Conditions:
    """For each variable, price + Aᵀ·prices − Qx = cost; then for each row, Ax − value = 0."""

    def __init__(self, program: Program, poll: Callable[[], None]) -> None:
        self.program, self._poll = program, poll
        n, count = program.width, len(program.lower)
        self.equations: list[Terms] = [{count + j: ONE} for j in range(n)]
        for j, terms in program.quadratic.items():
            poll()
            self.equations[j].update((other, -value) for other, value in terms.items())
        for k, terms in enumerate(program.rows, n):
            for j, value in terms.items():
                self.equations[j][count + k] = value
            self.equations.append(terms | {k: -ONE})
        self._sides = [program.cost.get(j, ZERO) for j in range(n)] + [ZERO] * (count - n)

    def solved(self, partition: Partition) -> Solved:
        """Raises `Singular` if the partition is no basis."""
        given = dict(zip(basic_unknowns(~partition.held).tolist(), partition.given, strict=True))
        given = {unknown: value for unknown, value in given.items() if value}
        sides = [
            side - sum(equation[u] * given[u] for u in equation.keys() & given.keys())
            for equation, side in zip(self.equations, self._sides, strict=True)
        ]
        values, scale = self.system(basic_unknowns(partition.held), self.equations).solve(sides)
        return Solved(self.program, partition, values, scale)

    def system(self, basic: Integers, equations: list[Terms]) -> SquareSystem:
        self._poll()
        place = {unknown: at for at, unknown in enumerate(basic.tolist())}
        rows = [{place[u]: v for u, v in equation.items() if u in place} for equation in equations]
        return SquareSystem(rows, self._poll)

    def residuals(self, unknowns: list[mpq]) -> list[mpq]:
        pairs = zip(self.equations, self._sides, strict=True)
        return [side - dot(equation, unknowns) for equation, side in pairs]


class Rationals:
    """A path without rounding. It starts from a solution cut to `bits` bits, to keep t's column
    short, and moved into its ranges by about `margins`."""

    noise = 0.0

    def __init__(self, conditions: Conditions, solved: Solved, margins: Reals, bits: int) -> None:
        program, partition, count = solved.program, solved.partition, len(solved.basic)
        unknowns = np.empty(2 * count, object)
        unknowns[basic_unknowns(~partition.held)] = partition.given
        unknowns[basic_unknowns(partition.held)] = [
            mpq(mpfr(value / solved.scale, bits)) for value in solved.basic
        ]
        self.stairs = Staircases(
            unknowns,
            partition.held.copy(),
            np.array([-math.inf if side is None else side for side in program.lower], object),
            np.array([math.inf if side is None else side for side in program.upper], object),
            np.full(count, ZERO, object),
        )
        self.stairs.move_inside(margins)
        self.tolerance = np.full(2 * count, ZERO, object)
        self._conditions = conditions
        pairs = zip(conditions.equations, conditions.residuals(list(unknowns)), strict=True)
        self._equations = [terms | {2 * count: miss} if miss else terms for terms, miss in pairs]

    def factor(self, basic: Integers) -> Callable[[int], Reals]:
        system = self._conditions.system(basic, self._equations)

        def column(unknown: int) -> Reals:
            values, scale = system.solve([terms.get(unknown, ZERO) for terms in self._equations])
            return np.array([value / scale for value in values], object)

        return column
