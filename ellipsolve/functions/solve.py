"""Solving a problem in this process."""

from dataclasses import replace
from typing import Any

from ellipsolve.formats.json.options import combined
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.progress import Observer
from ellipsolve.result import Result
from ellipsolve.solver import solve_model
from ellipsolve.start import Start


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
    With `start=result`, a changed problem is solved from the answer to the one before.
    """
    base = option_fields.get("start")
    start = Start.of(base) if isinstance(base, Result) else None
    if isinstance(base, Result) and not problem.model.has_integers:
        # The option holds its values as text, which only an integer search reads.
        del option_fields["start"]
    options = combined(options, option_fields)
    problem.require_supported(options, convexity=False)
    result = solve_model(problem.model, options, observer, start)
    if result.reason == "not_convex":
        # What would be refused on submission is refused here too.
        problem.require_supported(options)
    return replace(result, problem=problem)
