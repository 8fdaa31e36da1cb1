"""The exact finish: from what the ellipsoids found, to a basis that proves the outcome."""

import math

from ellipsolve.model import Terms
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.crossover import cross_over
from ellipsolve.solver.finish.exact import ExactPivoting
from ellipsolve.solver.finish.floating import FloatBasis, Repair
from ellipsolve.solver.finish.refine import exact_nonbasic, repair_magnified
from ellipsolve.solver.finish.tight import tight_nonbasic
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Outcome, dot
from ellipsolve.solver.scaling import Scaled

# Up to this many variables, rationals alone are as quick as setting up floats.
_MOST_VARIABLES_WITHOUT_FLOATS = 8
_MAGNIFICATIONS = 8


def finish(
    scaled: Scaled, estimate: Estimate, monitor: Monitor, repairs: float = math.inf
) -> Outcome:
    """Raises `TooFar` if it would take more than `repairs` exact pivots."""
    basis, suspect = None, None
    if estimate.bits == 53 and scaled.width > _MOST_VARIABLES_WITHOUT_FLOATS:
        basis, suspect = _basis_by_floats(scaled, estimate, monitor)
    with monitor.stage("exact"):
        basis = basis or Basis(scaled.program, tight_nonbasic(scaled, estimate), monitor.poll)
        return ExactPivoting(basis, monitor, repairs).conclude(suspect)


def _basis_by_floats(
    scaled: Scaled, estimate: Estimate, monitor: Monitor
) -> tuple[Basis | None, int | None]:
    """The best basis that floats reach, and the quantity to blame if it looks infeasible."""
    with monitor.stage("basis"):
        floats = FloatBasis(scaled, monitor)
        cross_over(floats, estimate)
        repair = floats.repair()
    basis = None
    with monitor.stage("exact"):
        for _ in range(_MAGNIFICATIONS):
            nonbasic = exact_nonbasic(floats, scaled.program, basis)
            if basis is not None and nonbasic == basis.nonbasic:
                break
            try:
                basis = Basis(scaled.program, nonbasic, monitor.poll)
            except Singular:
                break
            if repair in (Repair.INFEASIBLE, Repair.UNBOUNDED):
                break
            if not basis.violations and not basis.wrong_prices():
                break
            with monitor.stage("basis"):
                repair = repair_magnified(floats, basis)
    return basis, floats.culprit if repair is Repair.INFEASIBLE else None


def with_basis(scaled: Scaled, optimum: Optimum, monitor: Monitor) -> tuple[Optimum, Terms]:
    """An optimum whose basis is in this very program, and that basis's nonbasic quantities."""
    if optimum.nonbasic is None:
        program = scaled.program
        values = optimum.x + [dot(row, optimum.x) for row in program.rows]
        prices = scaled.shrunk(program.prices(optimum.duals, program.cost), dual=True)
        estimate = Estimate(Ending.CONVERGED, scaled.shrunk(dict(enumerate(values))), prices)
        outcome = finish(scaled, estimate, monitor)
        assert isinstance(outcome, Optimum)
        optimum = outcome
    assert optimum.nonbasic is not None
    return optimum, optimum.nonbasic
