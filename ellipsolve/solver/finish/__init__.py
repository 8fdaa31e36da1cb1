"""The exact finish: from what the ellipsoids found, to a basis that proves the outcome."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.finish.basis import Basis
from ellipsolve.solver.finish.crossover import cross_over, push_loose
from ellipsolve.solver.finish.exact import ExactPivoting, TooFar
from ellipsolve.solver.finish.floating import Factored, FloatBasis, Repair
from ellipsolve.solver.finish.refine import exact_nonbasic, repair_magnified
from ellipsolve.solver.finish.tight import tight_nonbasic
from ellipsolve.solver.linear.lines import gathered, transposed, with_unit_lines
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.residues import PRIMES, residues_of
from ellipsolve.solver.linear.square import Singular
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.presolve import Reduction
from ellipsolve.solver.program import Optimum, Outcome
from ellipsolve.solver.scaling import Scaled
from ellipsolve.solver.standing import BASIC

# Up to this many variables, rationals alone are as quick as setting up floats.
_MOST_VARIABLES_WITHOUT_FLOATS = 8
_MAGNIFICATIONS = 20


def finish(
    scaled: Scaled,
    estimate: Estimate,
    monitor: Monitor,
    repairs: float = math.inf,
    reduction: Reduction | None = None,
) -> Outcome:
    """Raises `TooFar` if it would take more than `repairs` exact pivots.

    With a `reduction`, the estimate is of its program.
    """
    if estimate.bits == 53 and scaled.width > _MOST_VARIABLES_WITHOUT_FLOATS:
        with monitor.stage("basis"):
            floats = _float_basis(scaled, estimate, monitor, reduction)
        return concluded(floats, scaled, monitor, repairs)
    with monitor.stage("exact"):
        basis = Basis(scaled.program, tight_nonbasic(scaled, estimate), monitor.poll)
        return _with_floats(ExactPivoting(basis, monitor, repairs).conclude(), scaled)


def concluded(floats: FloatBasis, scaled: Scaled, monitor: Monitor, repairs: float) -> Outcome:
    """From a basis that floats have repaired."""
    with monitor.stage("exact"):
        found = _refined(floats, scaled, monitor)
        if isinstance(found, Basis):
            found = ExactPivoting(found, monitor, repairs).conclude()
        return _with_floats(found, scaled, floats.factored)


def _with_floats(outcome: Outcome, scaled: Scaled, factored: Factored | None = None) -> Outcome:
    if not isinstance(outcome, Optimum) or outcome.workings is None:
        return outcome
    if factored is not None and (outcome.workings.places[factored.basic] != BASIC).any():
        factored = None
    return replace(outcome, workings=outcome.workings._replace(floats=scaled, factored=factored))


def _float_basis(
    scaled: Scaled, estimate: Estimate, monitor: Monitor, reduction: Reduction | None
) -> FloatBasis:
    floats = FloatBasis(scaled if reduction is None else reduction.program, monitor)
    cross_over(floats, estimate)
    ending = floats.repair()
    if reduction is not None:
        standing = reduction.restore(floats.standing())
        floats = FloatBasis(scaled, monitor)
        floats.adopt(standing)
        push_loose(floats)
        ending = floats.repair()
    if ending is Repair.OPTIMAL:
        floats.polish()
    return floats


def _refined(floats: FloatBasis, scaled: Scaled, monitor: Monitor) -> Outcome | Basis:
    """The outcome, if floats reach a basis that proves it; otherwise the last that they reach."""
    program, basis = scaled.program, None
    for _ in range(_MAGNIFICATIONS):
        nonbasic = exact_nonbasic(floats, program, basis)
        if basis is not None and nonbasic == basis.nonbasic:
            break
        try:
            basis = Basis(program, nonbasic, monitor.poll, scaled.doubtful_rows)
        except Singular:
            _drop_dependent(floats, scaled)
            continue
        with suppress(TooFar):
            return ExactPivoting(basis, monitor, repairs=0).conclude(floats.culprit)
        with monitor.stage("basis"):
            repair_magnified(floats, scaled, basis)
    if basis is None:
        basis = Basis(
            program, {j: program.clamp(j, ZERO) for j in range(scaled.width)}, monitor.poll
        )
    return basis


def _drop_dependent(floats: FloatBasis, scaled: Scaled) -> None:
    """Rounding has made a singular basis look regular. Residues tell which columns to keep."""
    n, m, basic = scaled.width, scaled.height, floats.quantities.basic
    rows = scaled.by_row._replace(values=residues_of(scaled.program.matrix.entries, PRIMES[0]))
    columns = gathered(with_unit_lines(transposed(rows, n), m), basic)
    factors = factor(m, *columns, 0.5, float(PRIMES[0]))
    spare = np.setdiff1d(np.arange(m), factors.rows)
    floats.choose(np.concatenate((basic[factors.columns], n + spare)))


def with_basis(scaled: Scaled, optimum: Optimum, monitor: Monitor) -> tuple[Optimum, Terms]:
    """An optimum whose basis is in this very program, and that basis's nonbasic quantities."""
    if optimum.nonbasic is None:
        program, x = scaled.program, Rationals.of(optimum.x)
        values = scaled.shrunk_all(x.followed_by(program.matrix.times(x)))
        prices = scaled.shrunk(program.prices(optimum.duals, program.cost), dual=True)
        outcome = finish(scaled, Estimate(Ending.CONVERGED, values, prices), monitor)
        assert isinstance(outcome, Optimum)
        optimum = outcome
    assert optimum.nonbasic is not None
    return optimum, optimum.nonbasic
