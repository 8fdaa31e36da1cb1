"""What a solve that ends undecided can still give."""

from dataclasses import replace

from gmpy2 import mpq

from ellipsolve.checker import check_result
from ellipsolve.model import Model
from ellipsolve.rational import to_fraction
from ellipsolve.result import Reason, Result
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.reporting import objective_at, point

# Mending a point may overrun a time limit by this much, and by this share of it.
_SECONDS_TO_MEND, _SHARE_TO_MEND = 0.5, 0.05


def best_offer(model: Model, monitor: Monitor, reason: Reason, *, mend: bool) -> Result:
    """`unknown`, with the latest offered point that checks. Floats never meet an equation
    exactly, so with `mend` the very latest is moved onto its sides if that gives a better one."""

    def checked(x: list[mpq] | None) -> Result | None:
        if x is None:
            return None
        result = Result("unknown", reason=reason, x=point(model, x))
        if not check_result(model, result):
            return None
        objective = None if model.cost is None else to_fraction(objective_at(model, x))
        return replace(result, objective=objective)

    found: list[Result | None] = []
    seconds = _SECONDS_TO_MEND + _SHARE_TO_MEND * monitor.seconds
    deadline = monitor.seconds + 2 * seconds
    for x in monitor.offered_points():
        if len(x) != len(model.variables):
            continue
        if result := checked(x):
            found.append(result)
            break
        if mend and not found and not model.has_integers:
            from ellipsolve.solver.quadratic import mended_point

            found.append(checked(mended_point(model, x, seconds)))
            if found[0]:
                break
        # On a large problem each offer takes seconds to restore and check.
        if monitor.seconds > deadline:
            break
    return min(
        filter(None, found),
        key=lambda result: model.sign * (result.objective or 0),
        default=Result("unknown", reason=reason),
    )
