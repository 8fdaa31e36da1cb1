"""Exporting a proof for an outside checker."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ellipsolve.checker.claims import Rejected
from ellipsolve.checker.nearby import nearby_model
from ellipsolve.formats import result_from_json
from ellipsolve.formats.vipr import NotExportable, to_vipr
from ellipsolve.problem import Problem
from ellipsolve.result import Result


def vipr(problem: Problem, result: Result | Mapping[str, Any]) -> str:
    """An `optimal` or `infeasible` result as a VIPR certificate, which `viprchk` verifies.

    The result may be parsed JSON. If it has `nearby`, the certificate states that problem.
    Raises `NotExportable`, a `ValueError`, for strict rows, a Q, or any other verdict.
    """
    if not isinstance(result, Result):
        result = result_from_json(result)
    try:
        model = (
            problem.model if result.nearby is None else nearby_model(problem.model, result.nearby)
        )
    except Rejected as rejection:
        raise NotExportable(f"The proof does not hold: {rejection}.") from None
    return to_vipr(model, replace(result, nearby=None))
