"""Checking a result, whoever produced it."""

from collections.abc import Mapping
from typing import Any

from ellipsolve.checker import Check, check_result
from ellipsolve.formats import result_from_json
from ellipsolve.formats.json.options import options_from_json
from ellipsolve.problem import Problem
from ellipsolve.result import Result


def check(problem: Problem, result: Result | Mapping[str, Any], *, tolerance: float = 0) -> Check:
    """Whether the proof holds. The result may be parsed JSON, as the service returns it.

    A result with `nearby` holds only if its moves are within `tolerance`.
    """
    tolerance = options_from_json({"tolerance": tolerance}, "").tolerance
    if not isinstance(result, Result):
        result = result_from_json(result)
    return check_result(problem.model, result, tolerance)
