"""What the plug-ins share: their default options, and solving here or on a service."""

import math
from collections.abc import Mapping
from typing import Any

from ellipsolve.formats.json.options import combined
from ellipsolve.plugins.answer import Answer
from ellipsolve.problem import Problem


def solve_at(
    url: str | None, api_key: str | None, problem: Problem, option_fields: Mapping[str, Any]
) -> Answer:
    """On the service at `url`, or with none, in this process. Only what is used gets loaded."""
    options = combined(combined(None, _defaults(problem)), option_fields)
    if url is None:
        from ellipsolve.functions.solve import solve

        return Answer(problem, solve(problem, options))
    from ellipsolve.client import Client

    with Client(url, api_key) as client:
        return Answer(problem, client.solve(problem, options))


def whole_start(values: Mapping[str, float | None]) -> dict[str, int] | None:
    """A start from a tool's last values of integer variables. The solver finds the others."""
    known = {name: value for name, value in values.items() if value is not None}
    return {name: round(value) for name, value in known.items() if math.isfinite(value)} or None


def _defaults(problem: Problem) -> dict[str, Any]:
    return {"proof_version": 2 if problem.model.has_integers else None}
