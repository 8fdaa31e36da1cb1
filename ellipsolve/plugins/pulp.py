"""A solver for PuLP 3 and 4: `model.solve(Ellipsolve())`."""

import copy
from typing import Any, Self

import pulp

from ellipsolve.client.errors import ClientError
from ellipsolve.errors import InputError
from ellipsolve.formats.json.options import combined
from ellipsolve.plugins.backend import (
    floats,
    nearest_float,
    row_names,
    slacks,
    solve_at,
    summary,
    variable_names,
)
from ellipsolve.problem import Problem
from ellipsolve.result import Result

_IS_PULP_4 = hasattr(pulp.LpSolver, "buildStats")
_RELATIONS = {pulp.LpConstraintLE: "<=", pulp.LpConstraintGE: ">=", pulp.LpConstraintEQ: "="}
# By verdict, or by the reason for `unknown`: names in PuLP 4's LpSolveStatus.
_STATUSES = {
    "optimal": "Optimal",
    "feasible": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "time_limit": "TimeLimit",
    "iteration_limit": "IterationLimit",
    "tree_limit": "NodeLimit",
}


class Ellipsolve(pulp.LpSolver):  # type: ignore[misc]
    """Solves in this process, or on the service at `url`.

    Further keywords are ellipsolve's options, such as `method` and `explain`. After a solve,
    `problem` and `result` hold the exact problem and its answer, under the model's names.
    """

    name = "ELLIPSOLVE"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        *,
        url: str | None = None,
        api_key: str | None = None,
        **option_fields: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit)
        self.problem: Problem | None = None
        self.result: Result | None = None
        self._url, self._api_key = url, api_key
        self._options = combined(None, option_fields)

    def available(self) -> bool:
        return True

    def copy(self) -> Self:
        return copy.copy(self)

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        start = pulp.apis.core.clocks() if _IS_PULP_4 else None
        self.problem = self.result = None
        variables, constraints = lp.variables(), _constraints(lp)
        try:
            problem = self.problem = self._problem(lp, variables, constraints)
            options = combined(self._options, {"time_limit": self.timeLimit})
            result = self.result = solve_at(self._url, self._api_key, problem, options)
        except (InputError, ClientError) as error:
            raise pulp.PulpSolverError(str(error)) from error
        _assign(problem, result, variables, [constraint for _, constraint in constraints])
        if self.msg:
            print(summary(result))
        status = _STATUSES.get(result.reason or result.verdict, "Undefined")
        solved = result.x is not None and result.verdict != "unbounded"
        if not _IS_PULP_4:
            return _assign_pulp_3_status(lp, status, solved)
        bound = None if result.bound is None else nearest_float(result.bound)
        return self.buildStats(
            lp, pulp.LpSolveStatus[status], solved, start=start, best_bound=bound
        )

    def _problem(
        self, lp: Any, variables: list[Any], constraints: list[tuple[str, Any]]
    ) -> Problem:
        if getattr(lp, "sos1", None) or getattr(lp, "sos2", None):
            raise pulp.PulpSolverError("SOS constraints are not supported.")
        return Problem(
            variables=[variable.name for variable in variables],
            bounds=[(variable.lowBound, variable.upBound) for variable in variables],
            integer=[v.name for v in variables if self.mip and v.cat == pulp.LpInteger],
            sense="max" if lp.sense == pulp.LpMaximize else "min",
            c=None if lp.objective is None else _terms(lp.objective),
            offset=0 if lp.objective is None else lp.objective.constant,
            rows=[name for name, _ in constraints],
            A=[_terms(constraint) for _, constraint in constraints],
            relations=[_RELATIONS[constraint.sense] for _, constraint in constraints],
            b=[-constraint.constant for _, constraint in constraints],
        )


def _constraints(lp: Any) -> list[tuple[str, Any]]:
    if _IS_PULP_4:
        return [(constraint.name, constraint) for constraint in lp.constraints()]
    # PuLP 3 knows an unnamed constraint only by its key, and from 3.3.1 warns of the public dict.
    return list((lp._constraints if hasattr(lp, "_constraints") else lp.constraints).items())


def _terms(expression: Any) -> dict[str, Any]:
    return {variable.name: coefficient for variable, coefficient in expression.items()}


def _assign(problem: Problem, result: Result, variables: list[Any], constraints: list[Any]) -> None:
    """Duals are shadow prices in either sense, and a slack is the right side less the left."""
    columns, rows = variable_names(problem), row_names(problem)
    x, duals, reduced = result.x, result.duals, result.reduced_costs
    for parts, attribute, values in (
        (variables, "varValue", None if x is None else floats(x, columns)),
        (variables, "dj", None if reduced is None else floats(reduced, columns)),
        (constraints, "pi", None if duals is None else floats(duals, rows)),
        (constraints, "slack", None if x is None else slacks(problem, x)),
    ):
        for position, part in enumerate(parts):
            setattr(part, attribute, None if values is None else values[position])


def _assign_pulp_3_status(lp: Any, status: str, solved: bool) -> Any:
    if status in ("Optimal", "Infeasible", "Unbounded"):
        lp.assignStatus(getattr(pulp, f"LpStatus{status}"))
    else:
        # PuLP's own solvers call a stop with a point Optimal. Here that word needs a proof.
        found = pulp.LpSolutionIntegerFeasible if solved else pulp.LpSolutionNoSolutionFound
        lp.assignStatus(pulp.LpStatusNotSolved, found)
    return lp.status
