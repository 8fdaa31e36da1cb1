"""Looks into each doubt about an answer: mends it under the tolerance, or else warns of it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from gmpy2 import mpq

from ellipsolve.allowances import exactly
from ellipsolve.model import Model
from ellipsolve.progress import Observer
from ellipsolve.rational import ZERO
from ellipsolve.result import Result
from ellipsolve.solver.kinds import Decider
from ellipsolve.solver.monitor import Undecided
from ellipsolve.solver.nearby import costs, flat, sides, whole
from ellipsolve.solver.nearby.finding import Doubt
from ellipsolve.solver.nearby.levels import WARNED_UP_TO
from ellipsolve.solver.nearby.warning import unsettled, warning_for

_Test = Callable[[Model, Result, mpq], Doubt | None]
_WITHOUT_OPTIMUM = ("infeasible", "unbounded")


def settled(
    written: Model, model: Model, result: Result, decider: Decider, observer: Observer | None
) -> tuple[Model, Result]:
    """`result` is about `model`, in which something may have moved already."""
    tolerance = exactly(decider.monitor.options.tolerance)
    # Sides move once at most, and so do costs: moves never add up.
    unmoved: list[_Test] = []
    if model.rows is written.rows and model.variables is written.variables:
        unmoved.append(_doubt_of_sides)
    if model.cost is written.cost:
        unmoved.append(costs.doubt)
    flatness = partial(flat.doubt, written)
    if model.quadratic:
        unmoved.append(flatness)
    untested, doubts = list(unmoved), list[Doubt]()
    while untested:
        test = untested.pop(0)
        with decider.monitor.stage("check"):
            doubt = test(model, result, tolerance)
        if doubt is None:
            continue
        try:
            finding = doubt.settle(tolerance, decider) if tolerance else None
        except Undecided as undecided:
            return model, _cut_short(result, doubt, undecided)
        if finding is None:
            doubts.append(doubt)
            continue
        model, result = finding.model, finding.result
        if finding.level and test is flatness:
            return model, result
        if finding.level:
            unmoved.remove(test)
            untested, doubts = list(unmoved), []
        elif tolerance < WARNED_UP_TO and result.verdict in _WITHOUT_OPTIMUM:
            doubts += filter(None, [test(model, result, ZERO)])
    if doubts and (warning := warning_for(model, doubts, tolerance, decider.monitor, observer)):
        result = replace(result, warnings=[*result.warnings, warning])
    return model, result


def _doubt_of_sides(model: Model, result: Result, tolerance: mpq) -> Doubt | None:
    test = sides.doubt if result.tree is None else whole.doubt
    return test(model, result, tolerance)


def _cut_short(result: Result, doubt: Doubt, undecided: Undecided) -> Result:
    """Under a tolerance, a verdict of no optimum says that the allowances do not help."""
    if result.verdict in _WITHOUT_OPTIMUM:
        result = Result("unknown", reason=undecided.reason, x=result.x)
    return replace(result, warnings=[*result.warnings, unsettled(doubt)])
