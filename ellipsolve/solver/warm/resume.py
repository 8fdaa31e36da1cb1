"""The finish of a solve, with an earlier answer in place of the ellipsoids' estimate."""

from contextlib import suppress

from gmpy2 import mpq

from ellipsolve.model import Terms
from ellipsolve.result import Result, Vector
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.finish import concluded
from ellipsolve.solver.finish.exact import TooFar
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import Outcome, Program, Solve
from ellipsolve.solver.scaling import Scaled
from ellipsolve.solver.standing import standing_of
from ellipsolve.solver.warm.places import places_in
from ellipsolve.solver.warm.steering import TooChanged, most_pivots, steered
from ellipsolve.start import Start

_MOST_EXACT_PIVOTS = 10


def resumed(program: Program, start: Start, monitor: Monitor, solve: Solve) -> Outcome | None:
    """None if the ellipsoids had better start afresh."""
    with monitor.stage("basis"):
        scaled, n = Scaled(program), program.width
    if not (scaled.fits_floats and n):
        return None
    with suppress(TooChanged, TooFar):
        if start.basis is not None and not program.quadratic:
            places = places_in(start.basis, program.names[:n], program.names[n:])
            floats, _ = steered(scaled, places, monitor)
            return concluded(floats, scaled, monitor, _MOST_EXACT_PIVOTS)
        if start.answer is not None and start.answer.duals is not None:
            return _from_values(scaled, start.answer, monitor, solve)
    return None


def _from_values(scaled: Scaled, answer: Result, monitor: Monitor, solve: Solve) -> Outcome:
    with monitor.stage("basis"):
        estimate = _estimate(scaled, answer)
    if not scaled.quadratic:
        places = standing_of(scaled, estimate).places
        floats, _ = steered(scaled, places, monitor)
        return concluded(floats, scaled, monitor, _MOST_EXACT_PIVOTS)
    from ellipsolve.solver.quadratic import finish_quadratic

    return finish_quadratic(scaled, estimate, monitor, 0, solve, most_pivots(scaled))


def _estimate(scaled: Scaled, answer: Result) -> Estimate:
    program, n = scaled.program, scaled.width
    x = Rationals.of_terms(_by_place(answer.x, program.names[:n], 0), n)
    prices = _by_place(answer.reduced_costs, program.names[:n], 0)
    prices |= _by_place(answer.duals, program.names[n:], n)
    return Estimate(
        Ending.CONVERGED,
        scaled.shrunk_all(x.followed_by(program.matrix.times(x))),
        program.frame.sign * scaled.shrunk(prices, dual=True),
    )


def _by_place(vector: Vector | None, names: list[str], first: int) -> Terms:
    given = vector or {}
    return {k: mpq(given[name]) for k, name in enumerate(names, first) if name in given}
