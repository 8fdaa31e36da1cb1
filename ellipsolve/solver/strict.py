"""Strict rows, decided by solving closed programs."""

from dataclasses import dataclass

from gmpy2 import mpq

from ellipsolve.model import Terms, dot
from ellipsolve.rational import ONE
from ellipsolve.solver.auxiliary import Loosened
from ellipsolve.solver.program import Empty, Optimum, Outcome, Program, Solve, Unbounded


@dataclass(frozen=True)
class Unattained:
    """`limit` is optimal once the strict rows are closed, and one of them has a dual there."""

    x: list[mpq]
    limit: Optimum


def solve_strict(program: Program, strict: set[int], solve: Solve) -> Outcome | Unattained:
    inside = strict_point(program, strict, solve)
    if isinstance(inside, Empty):
        return inside
    if not program.cost:
        return Optimum(inside, {})
    closed = solve(program)
    if isinstance(closed, Unbounded):
        return Unbounded(inside, closed.ray)
    assert isinstance(closed, Optimum)
    if not strict.isdisjoint(closed.duals):
        return Unattained(inside, closed)
    if all(_has_slack(program, i, closed.x) for i in strict):
        return closed
    # Another point of the optimal face may be off the strict rows.
    face = program.with_rows([program.cost], [None], [dot(program.cost, closed.x)])
    best = strict_point(face, strict, solve)
    if not isinstance(best, Empty):
        return Optimum(best, closed.duals)
    # None is. The proof of that needs the cost's row, so the other weights are duals for the cost.
    weights = dict(best.duals)
    on_cost = weights.pop(len(program.rows))
    return Unattained(inside, Optimum(closed.x, {i: -w / on_cost for i, w in weights.items()}))


def strict_point(program: Program, strict: set[int], solve: Solve) -> list[mpq] | Empty:
    """A point with slack in every strict row, or weights that show there is none."""
    rates: Terms = {i: max(map(abs, program.rows[i].values()), default=ONE) for i in strict}
    loosened = Loosened(program, rates, -ONE, "greatest slack")
    outcome = solve(loosened.program)
    if isinstance(outcome, Empty):
        return Empty(loosened.by_source_row(outcome.duals))
    assert isinstance(outcome, Optimum)
    least, x, duals = loosened.read(outcome)
    return x if least < 0 else Empty(duals)


def _has_slack(program: Program, i: int, x: list[mpq]) -> bool:
    k = program.width + i
    return dot(program.rows[i], x) not in (program.lower[k], program.upper[k])
