"""Solving a problem in this process."""

from typing import Any

from ellipsolve.formats.json.options import combined
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import Observer
from ellipsolve.result import Result
from ellipsolve.solver import solve_model


def solve(
    problem: Problem,
    options: Options | None = None,
    *,
    observer: Observer | None = None,
    **option_fields: Any,
) -> Result:
    """The verdict, with a proof that the checker has confirmed.

    Options come as an `Options`, as keywords (`method="deep-cut"`), or both. A limit gives the
    verdict `unknown`. The observer receives the log, and can make this raise `Stopped`.
    """
    options = combined(options, option_fields)
    problem.require_supported(options, convexity=False)
    result = solve_model(problem.model, options, observer)
    if result.reason == "not_convex":
        # What would be refused on submission is refused here too.
        problem.require_supported(options)
    return result
