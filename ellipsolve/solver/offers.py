"""What a solve that ends undecided can still give, and the time that this takes."""

import math
from dataclasses import replace
from itertools import islice

from gmpy2 import mpq

from ellipsolve.checker import check_result
from ellipsolve.model import Model, dot
from ellipsolve.rational import to_fraction
from ellipsolve.result import Reason, Result
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.program import same
from ellipsolve.solver.reporting import objective_at, point
from ellipsolve.solver.scaling import FloatProgram

# Giving a point may overrun a time limit by this much, and by this share of it.
_SECONDS_OF_GRACE, _SHARE_OF_GRACE = 0.5, 0.05
# A verdict is worth more than a point, so no more of the limit than this is kept back for one.
_MOST_SHARE_KEPT_BACK = 0.1
# Seconds for each term: to restore and check a point, to start mending it, and to mend it.
_TO_CHECK, _TO_START_MENDING, _TO_MEND = 1.2e-6, 0.8e-6, 2e-6
_TERMS_IN_A_QUANTITY = 3
_EQUATIONS_TRIED_FIRST = 100


def keep_time_for_offers(scaled: FloatProgram, monitor: Monitor) -> None:
    """Keep back from the limit what a point of this program needs beyond the grace."""
    if (limit := monitor.options.time_limit) is None:
        return
    has_equations = (scaled.lower == scaled.upper)[scaled.width :].any()
    terms = len(scaled.values) + _TERMS_IN_A_QUANTITY * len(scaled.lower)
    needed = terms * (_TO_CHECK + (_TO_MEND if has_equations else 0)) - _grace(limit)
    if needed <= _MOST_SHARE_KEPT_BACK * limit:
        monitor.reserved_seconds = max(monitor.reserved_seconds, needed)


def best_offer(model: Model, monitor: Monitor, reason: Reason, *, mend: bool) -> Result:
    """`unknown`, with the latest offered point that checks. Floats never meet an equation
    exactly, so with `mend` the very latest is moved onto its sides if that gives a better one.

    Checking cannot be interrupted, so it is not begun if it would end too far past the limit.
    """
    terms = model.nonzeros + _TERMS_IN_A_QUANTITY * (len(model.variables) + len(model.rows))
    began, grace = monitor.seconds, _grace(monitor.seconds)
    limit = math.inf if monitor.options.time_limit is None else monitor.options.time_limit
    last_check = max(limit, began) + grace - _TO_CHECK * terms
    # A whole point is hard to come by again.
    if began > last_check and not model.has_integers:
        return Result("unknown", reason=reason)

    found: list[Result | None] = []
    patience = grace + monitor.reserved_seconds
    for x in monitor.offered_points():
        if len(x) != len(model.variables):
            continue
        if result := _checked(model, x, reason):
            found.append(result)
            break
        if mend and not found and not model.has_integers:
            from ellipsolve.solver.quadratic import mended_point

            seconds = min(patience, last_check - monitor.seconds)
            mended = (
                mended_point(model, x, seconds) if seconds > _TO_START_MENDING * terms else None
            )
            found.append(None if mended is None else _checked(model, mended, reason))
            if found[0]:
                break
        if monitor.seconds > min(last_check, began + 2 * patience):
            break
    return min(
        filter(None, found),
        key=lambda result: model.sign * (result.objective or 0),
        default=Result("unknown", reason=reason),
    )


def _grace(seconds: float) -> float:
    return _SECONDS_OF_GRACE + _SHARE_OF_GRACE * seconds


def _checked(model: Model, x: list[mpq], reason: Reason) -> Result | None:
    # Most points miss an equation, which is far cheaper to see than naming all their values.
    equations = (row for row in model.rows if same(row.lower, row.upper))
    if any(dot(row.terms, x) != row.lower for row in islice(equations, _EQUATIONS_TRIED_FIRST)):
        return None
    result = Result("unknown", reason=reason, x=point(model, x))
    if not check_result(model, result):
        return None
    objective = None if model.cost is None else to_fraction(objective_at(model, x))
    return replace(result, objective=objective)
