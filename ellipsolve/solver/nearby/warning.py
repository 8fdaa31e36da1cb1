"""Warnings about an answer that is not sound. The tolerance that one names has been tried."""

from gmpy2 import mpq

from ellipsolve.allowances import advice, short
from ellipsolve.errors import some_of
from ellipsolve.methods import chosen_method
from ellipsolve.model import Model
from ellipsolve.progress import Observer
from ellipsolve.result import Nearby
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.nearby.finding import Doubt, Finding
from ellipsolve.solver.nearby.levels import WARNED_UP_TO
from ellipsolve.solver.nearby.listing import moves_between
from ellipsolve.solver.watch import Unlogged

# Trying a tolerance may take this many times as long as the solve, or this many seconds.
_PATIENCE, _LEAST_SECONDS = 3, 3.0


def warning_for(
    model: Model, doubts: list[Doubt], tolerance: mpq, monitor: Monitor, observer: Observer | None
) -> str | None:
    """`doubts` are those that `tolerance` left open."""
    grave = None
    for doubt in doubts:
        finding = None
        if tolerance < WARNED_UP_TO:
            try:
                with monitor.stage("warning"):
                    finding = doubt.settle(WARNED_UP_TO, _on_the_side(model, monitor, observer))
            except Undecided:
                return f"{unsettled(doubt)} To find out, solve with {advice(WARNED_UP_TO)}."
        if finding is not None and finding.level:
            return f"{doubt.cause} Rounding may be the cause. {_mend(model, finding)}"
        if finding is None and doubt.is_grave:
            grave = f"{doubt.cause} Moves within a `tolerance` did not mend that."
    return grave


def unsettled(doubt: Doubt) -> str:
    return f"{doubt.cause} A limit came before it was known whether rounding is the cause."


def _on_the_side(model: Model, monitor: Monitor, observer: Observer | None) -> Decider:
    """The log and the counts stay those of the answer."""
    seconds, limit = max(_LEAST_SECONDS, _PATIENCE * monitor.seconds), monitor.options.time_limit
    if limit is not None:
        seconds = min(seconds, (limit - monitor.seconds - monitor.reserved_seconds) / 2)
    changes = {"time_limit": seconds, "iteration_limit": None, "precision_bits": None}
    options = monitor.options.model_copy(update={"method": "auto", "proof_version": 2} | changes)
    return Decider(
        chosen_method(model, options),
        Monitor(options, None if observer is None else Unlogged(observer)),
    )


def _mend(model: Model, finding: Finding) -> str:
    moves, result = moves_between(model, finding.model) or Nearby(), finding.result
    kinds = {"sides": list(moves.rows), "bounds": list(moves.bounds), "costs": list(moves.c)}
    kinds["entries in Q"] = list(moves.Q)
    moved = " and ".join(
        f"the {kind} of {some_of(names)}" for kind, names in kinds.items() if names
    )
    outcome = (
        "there is no optimum" if result.verdict == "unbounded" else "there is a feasible point"
    )
    if result.verdict == "optimal" and result.objective is not None:
        outcome = f"the optimum is {short(mpq(result.objective), 10)}"
    return f"With {advice(finding.level)}, {moved} move slightly, and {outcome}."
