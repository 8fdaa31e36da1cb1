"""The exact finish for a convex quadratic objective: the optimality conditions on the tight sides.

Where the ellipsoids found the right sides, one solve ends it. Otherwise sides are added and
dropped one at a time, as in an active-set method, and each change counts as a pivot.
"""

import math
from dataclasses import replace

from flint import fmpz_mat
from gmpy2 import mpq

from ellipsolve.model import Terms, dot
from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.estimate import Estimate
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.exact import ExactPivoting, TooFar
from ellipsolve.solver.finish.tight import independent, tight_nonbasic
from ellipsolve.solver.linear.square import denominator_of
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Outcome, Program, Unbounded, add_multiple
from ellipsolve.solver.scaling import Scaled


def finish_quadratic(
    scaled: Scaled, estimate: Estimate, monitor: Monitor, repairs: float = math.inf
) -> Outcome:
    program = scaled.program
    with monitor.stage("exact"):
        start = Basis(replace(program, cost={}), tight_nonbasic(scaled, estimate), monitor.poll)
        pivoting = ExactPivoting(start, monitor, repairs)
        if empty := pivoting.restore_feasibility():
            return empty
        held = pivoting.basis.nonbasic
        tight = {k: at for k, at in held.items() if at in (program.lower[k], program.upper[k])}
        outcome = _descend(program, pivoting.basis.variables, tight, monitor, repairs)
        if isinstance(outcome, Optimum):
            return Optimum(_simplest_optimum(program, outcome.x, monitor), outcome.duals)
        return outcome


def _simplest_optimum(program: Program, x: list[mpq], monitor: Monitor) -> list[mpq]:
    """A vertex of the optimal set, where Qx and cost·x are as at x.

    Where that set is more than a point, x still carries the estimate's long binary fractions.
    """
    forms = [*program.quadratic.values(), program.cost]
    levels = [dot(form, x) for form in forms]
    face = replace(program, quadratic={}, cost={}).with_rows(forms, levels, levels)
    values = x + [dot(row, x) for row in face.rows]
    held = sorted(
        (not face.is_fixed(k), value not in (face.lower[k], face.upper[k]), k)
        for k, value in enumerate(values)
    )
    chosen = independent([face.normal(k) for _, _, k in held], face.width)
    if not any(held[position][0] for position in chosen):
        return x
    nonbasic = {k: values[k] for _, _, k in map(held.__getitem__, chosen)}
    return ExactPivoting(Basis(face, nonbasic, monitor.poll), monitor).vertex()


def _descend(
    program: Program, x: list[mpq], tight: Terms, monitor: Monitor, repairs: float
) -> Outcome:
    """Ties go to the least index, as in Bland's rule."""
    n = program.width
    while True:
        monitor.poll()
        step, prices = _best_step(program, x, tight)
        block = _first_block(program, x, step)
        if block is not None and (prices is None or block[0] < 1):
            length, k, tight[k] = block
            x = [value + length * change for value, change in zip(x, step, strict=True)]
        elif prices is None:
            return Unbounded(x, step)
        else:
            x = [value + change for value, change in zip(x, step, strict=True)]
            wrong = [
                k
                for k, price in prices.items()
                if tight[k] != (program.lower[k] if price > 0 else program.upper[k])
            ]
            if not wrong:
                return Optimum(x, {k - n: price for k, price in prices.items() if k >= n})
            del tight[min(wrong)]
        repairs -= 1
        if repairs < 0:
            raise TooFar
        monitor.count_pivots(1, repair=True)


def _best_step(program: Program, x: list[mpq], tight: Terms) -> tuple[list[mpq], Terms | None]:
    """The step to the minimum that keeps the tight sides, and their prices there. Where there is
    no minimum: a direction that falls with no curvature, and no prices.

    For the tight rows R and the variables off their bounds: Qp − Rᵀy = −gradient and Rp = 0.
    """
    n, quadratic = program.width, program.quadratic
    gradient = [program.cost.get(j, ZERO) + dot(quadratic.get(j, {}), x) for j in range(n)]
    free, rows = [j for j in range(n) if j not in tight], [k for k in tight if k >= n]
    equations = [
        [quadratic.get(j, {}).get(other, ZERO) for other in free]
        + [-program.normal(k).get(j, ZERO) for k in rows]
        + [-gradient[j]]
        for j in free
    ] + [[-program.normal(k).get(j, ZERO) for j in free] + [ZERO] * (len(rows) + 1) for k in rows]
    solution, solved = _solution_or_null_vector(equations)
    moves = dict(zip(free, solution, strict=False))
    step = [moves.get(j, ZERO) for j in range(n)]
    if not solved:
        return step, None
    prices = dict(zip(rows, solution[len(free) :], strict=True))
    reduced = {j: gradient[j] + dot(quadratic.get(j, {}), step) for j in range(n)}
    for k, price in prices.items():
        add_multiple(reduced, -price, program.normal(k))
    return step, {k: price for k, price in (prices | reduced).items() if price}


def _solution_or_null_vector(equations: list[list[mpq]]) -> tuple[list[mpq], bool]:
    """For [K b] with K symmetric: (v, True) with Kv = b, or else (v, False), Kv = 0 and b·v > 0."""
    size = len(equations)
    whole = [int(v * scale) for row in equations for scale in [denominator_of(row)] for v in row]
    echelon, denominator, rank = fmpz_mat(size, size + 1, whole).rref()
    rows = [[int(entry) for entry in row] for row in echelon.tolist()[:rank]]
    leads = [next(j for j, entry in enumerate(row) if entry) for row in rows]

    def combination(column: int) -> list[mpq]:
        """That column, written in the leading ones."""
        pairs = zip(leads, rows, strict=True)
        weights = {lead: mpq(row[column], int(denominator)) for lead, row in pairs}
        return [weights.get(j, ZERO) for j in range(size)]

    if size not in leads:
        return combination(size), True
    for column in sorted(set(range(size)).difference(leads)):
        null = combination(column)
        null[column] = -ONE
        if slope := sum(row[-1] * entry for row, entry in zip(equations, null, strict=True)):
            return [entry if slope > 0 else -entry for entry in null], False
    raise AssertionError("a symmetric system with no solution has a null vector that shows it")


def _first_block(program: Program, x: list[mpq], step: list[mpq]) -> tuple[mpq, int, mpq] | None:
    """How far along the step a quantity first meets a side; which, and that side."""
    blocks = []
    for k in range(len(program.lower)):
        rate = dot(program.normal(k), step)
        side = program.upper[k] if rate > 0 else program.lower[k]
        if rate and side is not None:
            blocks.append(((side - dot(program.normal(k), x)) / rate, k, side))
    return min(blocks, default=None)
