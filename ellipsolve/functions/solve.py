"""Solving a problem in this process."""

from dataclasses import replace
from typing import Any

from ellipsolve.formats.json.options import combined
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import Observer
from ellipsolve.result import Result
from ellipsolve.separation.oracle import Oracle, Separate
from ellipsolve.solver import solve_model
from ellipsolve.start import Start


def solve(
    problem: Problem,
    options: Options | None = None,
    *,
    observer: Observer | None = None,
    separate: Oracle | Separate | None = None,
    **option_fields: Any,
) -> Result:
    """The verdict, with a proof that the checker has confirmed.

    Options come as an `Options`, as keywords (`method="deep-cut"`), or both. A limit gives the
    verdict `unknown`. The observer receives the log, and can make this raise `Stopped`.
    With `start=result`, a changed problem is solved from the answer to the one before.
    `separate(x)` gives rows on demand: those that the point x breaks, or nothing.
    """
    is_from_result = isinstance(option_fields.get("start"), Result)
    start = Start.of(option_fields.pop("start")) if is_from_result else None
    options = combined(options, option_fields)
    if separate is None:
        return _solved(problem, options, observer, start)
    return _solved_in_rounds(problem, separate, options, observer, start)


def _solved(
    problem: Problem, options: Options, observer: Observer | None, start: Start | None
) -> Result:
    problem.require_supported(options, convexity=False)
    result = solve_model(problem.model, options, observer, start)
    if result.reason == "not_convex":
        # What would be refused on submission is refused here too.
        problem.require_supported(options)
    return replace(result, problem=problem)


def _solved_in_rounds(
    problem: Problem,
    separate: Oracle | Separate,
    options: Options,
    observer: Observer | None,
    start: Start | None,
) -> Result:
    from ellipsolve.separation.rounds import Backend, solve_with_oracle
    from ellipsolve.solver.centers import cut_at_centers
    from ellipsolve.solver.compiled import solving_clock

    def solve_round(problem: Problem, options: Options, observer: Observer | None) -> Result:
        nonlocal start
        result = _solved(problem, options, observer, start)
        start = Start.of(result)
        return result

    backend = Backend(solve_round, cut_at_centers, solving_clock)
    return solve_with_oracle(problem, separate, options, observer, backend)
