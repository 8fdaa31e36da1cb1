"""Why a problem is infeasible, and how far an optimum holds."""

from dataclasses import replace

from ellipsolve.model import Model
from ellipsolve.result import Result
from ellipsolve.solver.explain.conflict import with_conflict
from ellipsolve.solver.explain.ranges import with_ranges
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.program import Solve


def explained(model: Model, result: Result, solve: Solve, monitor: Monitor) -> Result:
    """The verdict stands whatever happens here."""
    try:
        with monitor.stage("explain"):
            if result.verdict == "infeasible":
                return with_conflict(model, result, solve, monitor)
            if result.verdict == "optimal" and (model.has_integers or model.quadratic):
                return replace(result, unexplained="ranges need a linear, continuous problem")
            if result.verdict == "optimal":
                return with_ranges(model, result, monitor)
    except Undecided as undecided:
        return replace(result, unexplained=undecided.reason)
    return result
