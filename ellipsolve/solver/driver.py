"""One solve, from a model to a result that the checker has confirmed."""

import logging
from dataclasses import replace

from ellipsolve.checker import check_result
from ellipsolve.model import Model
from ellipsolve.options import Method, Options
from ellipsolve.progress import Observer
from ellipsolve.rational import to_fraction
from ellipsolve.result import Leaf, Reason, Result
from ellipsolve.solver.explain import explained
from ellipsolve.solver.integer import solve_integer
from ellipsolve.solver.khachiyan import Khachiyan
from ellipsolve.solver.monitor import Monitor, Undecided
from ellipsolve.solver.pipeline import Pipeline
from ellipsolve.solver.program import Outcome, Program
from ellipsolve.solver.reporting import objective_at, point, result_of
from ellipsolve.solver.strict import Unattained, solve_strict

logger = logging.getLogger(__name__)

# About where deep cuts stop being the faster method; `benchmarks.deep_cut` times both by variables.
_MOST_VARIABLES_FOR_DEEP_CUT = 10
_MOST_ROWS_FOR_DEEP_CUT = 2000


def solve_model(model: Model, options: Options, observer: Observer | None = None) -> Result:
    monitor = Monitor(options, observer)
    method = chosen_method(model, options)
    solver = Khachiyan(monitor) if method == "khachiyan" else Pipeline(method, monitor)
    try:
        result = _decide(model, solver, monitor)
    except Undecided as undecided:
        result = _unknown(model, undecided.reason, monitor)
    before = monitor.seconds
    result = _confirmed(model, result, monitor) or Result("unknown", reason="precision_lost")
    if options.explain:
        # Explaining may bring another proof, so it leaves time to write and check one.
        monitor.reserved_seconds = 2 * (monitor.seconds - before)
        explanation = explained(model, result, solver.solve, monitor)
        if explanation.conflict or explanation.ranges:
            explanation = _confirmed(model, explanation, monitor) or replace(
                result, unexplained="precision_lost"
            )
        result = explanation
    return replace(result, method=method, stats=monitor.stats())


def _confirmed(model: Model, result: Result, monitor: Monitor) -> Result | None:
    with monitor.stage("check"):
        check = check_result(model, result)
    if not check:
        logger.error("withholding %s, whose proof fails: %s", result.verdict, check.reason)
    return result if check else None


def chosen_method(model: Model, options: Options) -> Method:
    if options.method != "auto":
        return options.method
    small = (
        len(model.variables) <= _MOST_VARIABLES_FOR_DEEP_CUT
        and len(model.rows) <= _MOST_ROWS_FOR_DEEP_CUT
    )
    return "deep-cut" if small or model.quadratic or options.precision_bits else "multi-cut"


def _decide(model: Model, solver: Khachiyan | Pipeline, monitor: Monitor) -> Result:
    if any(
        v.lower is not None and v.upper is not None and v.lower > v.upper for v in model.variables
    ):
        if model.has_integers:
            return Result("infeasible", tree=[Leaf(farkas={})])
        return Result("infeasible", farkas={})
    if model.has_integers:
        return solve_integer(model, solver.solve, monitor)
    program = Program.from_model(model)
    strict = {i for i, row in enumerate(model.rows) if row.strict}
    outcome: Outcome | Unattained
    if isinstance(solver, Khachiyan) and _is_strict_system(model):
        outcome = solver.solve(program, strict=True)
    elif strict:
        outcome = solve_strict(program, strict, solver.solve)
    else:
        outcome = solver.solve(program)
    with monitor.stage("exact"):
        return result_of(model, outcome)


def _is_strict_system(model: Model) -> bool:
    """Ax < b and nothing else: the very question of Khachiyan's paper."""
    unbounded = all(v.lower is None and v.upper is None for v in model.variables)
    return unbounded and not model.cost and all(row.strict for row in model.rows)


def _unknown(model: Model, reason: Reason, monitor: Monitor) -> Result:
    for x in monitor.offered_points():
        objective = None if model.cost is None else to_fraction(objective_at(model, x))
        result = Result("unknown", reason=reason, x=point(model, x), objective=objective)
        if check_result(model, result):
            return result
    return Result("unknown", reason=reason)
