"""Runs the ellipsoids that ask an oracle, under a solve's limits and with its log."""

from contextlib import suppress

from ellipsolve.model import Model
from ellipsolve.options import Options
from ellipsolve.progress import Observer, Stopped
from ellipsolve.result import Reason, Result
from ellipsolve.solver.deepcut.centers import Ask, gather_rows
from ellipsolve.solver.jit.interpreter import Misinterpreted, interpreting
from ellipsolve.solver.kinds import has_crossed_bounds
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.startup import seconds_to_interpret


def cut_at_centers(model: Model, options: Options, observer: Observer | None, ask: Ask) -> Result:
    """It decides nothing: the result has the stats, and a reason if a limit ended the run."""
    monitor = Monitor(options, observer)

    def account(reason: Reason | None) -> Result:
        return Result("unknown", reason, stats=monitor.stats() | {"solved_by": "ellipsoids"})

    try:
        # Where interpreting fails the ellipsoid has degenerated, and the rounds find what is left.
        with interpreting(seconds_to_interpret(model, options)), suppress(Misinterpreted):
            if not has_crossed_bounds(model):
                gather_rows(model, monitor, ask)
    except Undecided as undecided:
        return account(undecided.reason)
    except Stopped as stopped:
        stopped.result = account("interrupted")
        raise
    return account(None)
