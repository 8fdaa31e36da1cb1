"""Programs that always have an optimum, and whose optimum answers a question about another."""

from collections.abc import Collection
from dataclasses import replace

from gmpy2 import mpq

from ellipsolve.model import Limit, Terms
from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.program import Optimum, Program, nonzero


class Loosened:
    """Minimise t ≥ `least`, where each row i in `rates` is loosened by rates[i]·t on both sides.

    With every row and t ≥ 0 this is the least violation. With the strict rows and t ≥ −1, it is
    minus the greatest slack that they can all have.
    """

    def __init__(self, program: Program, rates: Terms, least: mpq, goal: str) -> None:
        n = program.width
        self._sources: list[int] = []
        pieces: list[tuple[Terms, Limit, Limit]] = []
        for i, terms in enumerate(program.rows):
            lower, upper = program.lower[n + i], program.upper[n + i]
            if i not in rates:
                pieces.append((terms, lower, upper))
            if i in rates and lower is not None:
                pieces.append((terms | {n: rates[i]}, lower, None))
            if i in rates and upper is not None:
                pieces.append((terms | {n: -rates[i]}, None, upper))
            self._sources += [i] * (len(pieces) - len(self._sources))
        self.program = Program(
            rows=[terms for terms, _, _ in pieces],
            lower=[*program.lower[:n], least, *(lower for _, lower, _ in pieces)],
            upper=[*program.upper[:n], None, *(upper for _, _, upper in pieces)],
            names=[*program.names[:n], "objective", *(program.names[n + i] for i in self._sources)],
            cost={n: ONE},
            frame=program.frame.seeking(goal),
        )

    def read(self, optimum: Optimum) -> tuple[mpq, list[mpq], Terms]:
        """t, and the point and duals in the terms of the first program."""
        return optimum.x[-1], optimum.x[:-1], self.by_source_row(optimum.duals)

    def by_source_row(self, by_piece: Terms) -> Terms:
        duals: Terms = {}
        for piece, dual in by_piece.items():
            duals[self._sources[piece]] = duals.get(self._sources[piece], ZERO) + dual
        return nonzero(duals)


def best_direction(program: Program, reach: Collection[mpq]) -> Program:
    """Minimise the cost over directions that stay feasible and flat, each |dⱼ| ≤ reach[j]."""
    lower: list[Limit] = [None if side is None else ZERO for side in program.lower]
    upper: list[Limit] = [None if side is None else ZERO for side in program.upper]
    for j, limit in enumerate(reach):
        lower[j] = -limit if lower[j] is None else ZERO
        upper[j] = limit if upper[j] is None else ZERO
    flat = [ZERO] * len(program.quadratic)
    frame = replace(program.frame.seeking("ray"), fixed=dict.fromkeys(program.frame.fixed, ZERO))
    cone = replace(program, lower=lower, upper=upper, quadratic={}, frame=frame)
    return cone.with_rows(list(program.quadratic.values()), flat, flat)
