"""A program's questions, each as a system of inequalities."""

from collections.abc import Iterable

from gmpy2 import mpq, mpz

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.khachiyan.system import Inequality, System
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.program import Program


class Formulation:
    """The program as: maximise p·x subject to Gx ≤ h, and xⱼ ≥ 0 where that is its lower bound.

    Each row of G has a weight y ≥ 0. The rows xⱼ ≥ 0 need none: they make Gᵀy = p an inequality.
    """

    def __init__(self, program: Program) -> None:
        self._program = program
        n = program.width
        self._signed = [j for j in range(n) if program.lower[j] == 0]
        self._rows: list[Inequality] = []
        # For each row of G: its quantity, and the multiple of that quantity which it is.
        self._sources: list[tuple[int, mpz]] = []
        for k in [*range(n, len(program.lower)), *range(n)]:
            for sign, side in ((1, program.upper[k]), (-1, program.lower[k])):
                if side is not None and not (k < n and sign < 0 and side == 0):
                    scale = sign * denominator_of([side, *program.normal(k).values()])
                    normal = self._whole(program.normal(k), scale)
                    self._rows.append(Inequality(program.names[k], normal, mpz(side * scale)))
                    self._sources.append((k, scale))
        self._cost_scale = denominator_of(program.cost.values())
        self.profit = self._whole(program.cost, -self._cost_scale)

    def primal(self, *, strict: bool = False) -> System:
        return System(self._program.width, self._rows + self._signs(self._signed), strict)

    def primal_dual(self) -> System:
        """In (x, y): both feasible, and p·x ≥ h·y. The primal rows come first."""
        n, m = self._program.width, len(self._rows)
        rows = [row._replace(normal=row.normal + [mpz(0)] * m) for row in self.primal().rows]
        rows += [row._replace(normal=[mpz(0)] * n + row.normal) for row in self._dual(self.profit)]
        gap = [-entry for entry in self.profit] + [row.side for row in self._rows]
        return System(n + m, [*rows, Inequality("objective", gap, mpz(0))])

    def alternative(self, *, strict: bool = False) -> System:
        """In y: weights that add the rows up to 0 ≤ −1, or strict rows to 0 < 0."""
        rows = self._dual([mpz(0)] * self._program.width)
        rows.append(Inequality("all", [row.side for row in self._rows], mpz(0 if strict else -1)))
        if strict:
            rows.append(Inequality("all", [mpz(-1)] * len(self._rows), mpz(-1)))
        return System(len(self._rows), rows)

    def rays(self) -> System:
        rows = [row._replace(side=mpz(0)) for row in self.primal().rows]
        improves = Inequality("objective", [-entry for entry in self.profit], mpz(-1))
        return System(self._program.width, [*rows, improves])

    def duals(self, weights: list[mpq]) -> Terms:
        n = self._program.width
        duals: Terms = {}
        for (k, scale), weight in zip(self._sources, weights, strict=True):
            if k >= n:
                duals[k - n] = duals.get(k - n, ZERO) - weight * scale / self._cost_scale
        return {i: dual for i, dual in duals.items() if dual}

    def _dual(self, profit: list[mpz]) -> list[Inequality]:
        rows = []
        for j, name in enumerate(self._program.names[: self._program.width]):
            for sign in (-1,) if j in self._signed else (-1, 1):
                column = [sign * row.normal[j] for row in self._rows]
                rows.append(Inequality(name, column, sign * profit[j]))
        for i, row in enumerate(self._rows):
            rows.append(Inequality(row.name, _negative_unit(i, len(self._rows)), mpz(0)))
        return rows

    def _signs(self, variables: Iterable[int]) -> list[Inequality]:
        names, n = self._program.names, self._program.width
        return [Inequality(names[j], _negative_unit(j, n), mpz(0)) for j in variables]

    def _whole(self, terms: Terms, scale: mpz) -> list[mpz]:
        return [mpz(terms.get(j, ZERO) * scale) for j in range(self._program.width)]


def _negative_unit(position: int, length: int) -> list[mpz]:
    unit = [mpz(0)] * length
    unit[position] = mpz(-1)
    return unit
