"""The exact finish: from what the ellipsoids found, to a basis that proves the outcome."""

import math
from contextlib import suppress

from ellipsolve.model import Terms, dot
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.crossover import cross_over
from ellipsolve.solver.finish.exact import ExactPivoting, TooFar
from ellipsolve.solver.finish.floating import FloatBasis
from ellipsolve.solver.finish.refine import exact_nonbasic, repair_magnified
from ellipsolve.solver.finish.tight import tight_nonbasic
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Optimum, Outcome
from ellipsolve.solver.scaling import Scaled

# Up to this many variables, rationals alone are as quick as setting up floats.
_MOST_VARIABLES_WITHOUT_FLOATS = 8
_MAGNIFICATIONS = 20


def finish(
    scaled: Scaled, estimate: Estimate, monitor: Monitor, repairs: float = math.inf
) -> Outcome:
    """Raises `TooFar` if it would take more than `repairs` exact pivots."""
    found = None
    if estimate.bits == 53 and scaled.width > _MOST_VARIABLES_WITHOUT_FLOATS:
        found = _by_floats(scaled, estimate, monitor)
    if not isinstance(found, Basis | None):
        return found
    with monitor.stage("exact"):
        basis = found or Basis(scaled.program, tight_nonbasic(scaled, estimate), monitor.poll)
        return ExactPivoting(basis, monitor, repairs).conclude()


def _by_floats(scaled: Scaled, estimate: Estimate, monitor: Monitor) -> Outcome | Basis | None:
    """The outcome, if floats reach a basis that proves it; otherwise the last that they reach."""
    with monitor.stage("basis"):
        floats = FloatBasis(scaled, monitor)
        cross_over(floats, estimate)
        floats.repair()
    basis = None
    with monitor.stage("exact"), suppress(Singular):
        for _ in range(_MAGNIFICATIONS):
            nonbasic = exact_nonbasic(floats, scaled.program, basis)
            if basis is not None and nonbasic == basis.nonbasic:
                break
            basis = Basis(scaled.program, nonbasic, monitor.poll, scaled.doubtful_rows)
            with suppress(TooFar):
                return ExactPivoting(basis, monitor, repairs=0).conclude(floats.culprit)
            with monitor.stage("basis"):
                repair_magnified(floats, basis)
    return basis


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
