"""Writes a stored job's problem, solution or proof as a file."""

import json
from typing import Literal

from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.formats import result_from_json, write_problem
from ellipsolve.formats.vipr import NotExportable
from ellipsolve.functions.vipr import vipr
from ellipsolve.limits import UNLIMITED
from ellipsolve.tables import solution_csv, solution_json
from ellipsolve.worker.store.records import StoredProblem
from ellipsolve.worker.stored_problem import unpack_problem

Export = Literal["json", "mps", "lp", "solution.csv", "solution.json", "proof.vipr"]
Table = Literal["variables", "rows"]


def export(stored: StoredProblem, stored_result: bytes, kind: Export, table: Table | None) -> str:
    problem = unpack_problem(stored)
    if kind in ("json", "mps", "lp"):
        return write_problem(problem, kind)
    result = result_from_json(json.loads(stored_result), UNLIMITED)
    if kind == "solution.csv":
        return solution_csv(problem, result, table)
    if kind == "proof.vipr":
        try:
            return vipr(problem, result)
        except NotExportable as error:
            fix = "Check the result with POST /v1/check, or with `ellipsolve check`."
            raise InvalidProblem(Fault(str(error), fix)) from None
    return json.dumps(solution_json(problem, result), separators=(",", ":")) + "\n"
