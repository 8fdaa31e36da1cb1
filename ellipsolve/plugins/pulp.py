"""A solver for PuLP 3 and 4: `model.solve(Ellipsolve())`."""

import copy
from typing import Any, Self

import pulp

from ellipsolve.client.errors import ClientError
from ellipsolve.errors import InputError
from ellipsolve.formats.json.options import combined
from ellipsolve.options import Options
from ellipsolve.plugins.answer import Answer
from ellipsolve.plugins.backend import solve_at, whole_start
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
_GAPS = {"gapRel": "gap", "gapAbs": "absolute_gap"}


class Ellipsolve(pulp.LpSolver):  # type: ignore[misc]
    """Solves in this process, or on the service at `url`.

    Further keywords are ellipsolve's options, such as `method` and `explain`. After a solve,
    `problem` and `result` hold the exact problem and its answer, under the model's names, and
    `message` says how it went.
    """

    name = "ELLIPSOLVE"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        *,
        gapRel: float | None = None,
        gapAbs: float | None = None,
        warmStart: bool = False,
        url: str | None = None,
        api_key: str | None = None,
        **option_fields: Any,
    ) -> None:
        # A mistaken option is refused where it was written.
        combined(None, option_fields)
        # `toDict` writes out all that is passed on here, so the key is kept apart.
        saved = {"gapRel": gapRel, "gapAbs": gapAbs, "warmStart": warmStart or None, "url": url}
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **saved, **option_fields)
        self._api_key = api_key
        self.problem: Problem | None = None
        self.result: Result | None = None
        self.message = ""

    def available(self) -> bool:
        return True

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.optionsDict = dict(self.optionsDict)
        return twin

    def actualSolve(self, lp: Any, **_: Any) -> Any:
        start = pulp.apis.core.clocks() if _IS_PULP_4 else None
        self.problem, self.result, self.message = None, None, ""
        variables, constraints = lp.variables(), _constraints(lp)
        try:
            problem = self.problem = self._problem(lp, variables, constraints)
            url = self.optionsDict.get("url")
            answer = solve_at(url, self._api_key, problem, self._option_fields(variables))
        except (InputError, ClientError) as error:
            raise pulp.PulpSolverError(str(error)) from error
        self.result, self.message = answer.result, answer.message
        _assign(answer, variables, dict(constraints))
        if self.msg:
            print(self.message)
        status = _STATUSES.get(answer.result.reason or answer.result.verdict, "Undefined")
        status = "GapLimit" if answer.stopped_at_gap else status
        if not _IS_PULP_4:
            return _assign_pulp_3_status(lp, status, answer.has_solution)
        return self.buildStats(
            lp,
            pulp.LpSolveStatus[status],
            answer.has_solution,
            start=start,
            best_bound=answer.bound,
        )

    def _option_fields(self, variables: list[Any]) -> dict[str, Any]:
        """Read at each solve, since PuLP's users change `optionsDict` and `timeLimit` in place."""
        given = {_GAPS.get(name, name): value for name, value in self.optionsDict.items()}
        fields = {name: value for name, value in given.items() if name in Options.model_fields}
        if self.timeLimit is not None:
            fields["time_limit"] = self.timeLimit
        if given.get("warmStart"):
            values = {variable.name: variable.varValue for variable in self._integers(variables)}
            fields.setdefault("start", whole_start(values))
        return fields

    def _integers(self, variables: list[Any]) -> list[Any]:
        return [variable for variable in variables if self.mip and variable.cat == pulp.LpInteger]

    def _problem(
        self, lp: Any, variables: list[Any], constraints: list[tuple[str, Any]]
    ) -> Problem:
        if lp.has_sos() if _IS_PULP_4 else lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("SOS constraints are not supported.")
        return Problem(
            variables=[variable.name for variable in variables],
            bounds=[(variable.lowBound, variable.upBound) for variable in variables],
            integer=[variable.name for variable in self._integers(variables)],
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


def _assign(answer: Answer, variables: list[Any], by_name: dict[str, Any]) -> None:
    """Duals are shadow prices in either sense, and a slack is the right side less the left."""
    result = answer.result
    # A constraint with an infinite side is no row of the model.
    constraints = [by_name[row.name] for row in answer.model.rows]
    x, duals, reduced = result.x, result.duals, result.reduced_costs
    for parts, attribute, values in (
        (variables, "varValue", None if x is None else answer.by_variable(x)),
        (variables, "dj", None if reduced is None else answer.by_variable(reduced)),
        (constraints, "pi", None if duals is None else answer.by_row(duals)),
        (constraints, "slack", None if x is None else answer.slacks()),
    ):
        for position, part in enumerate(parts):
            setattr(part, attribute, None if values is None else values[position])


def _assign_pulp_3_status(lp: Any, status: str, solved: bool) -> Any:
    if status in ("Optimal", "Infeasible", "Unbounded"):
        lp.assignStatus(getattr(pulp, f"LpStatus{status}"))
    elif status == "GapLimit":
        # The solve did all that it was asked to, and `sol_status` tells it from an optimum.
        lp.assignStatus(pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
    else:
        # PuLP's own solvers call a stop with a point Optimal. Here that word needs a proof.
        found = pulp.LpSolutionIntegerFeasible if solved else pulp.LpSolutionNoSolutionFound
        lp.assignStatus(pulp.LpStatusNotSolved, found)
    return lp.status


# So that `getSolver` and `getSolverFromDict` find it by name. PuLP 3 has no public way to say so.
if _IS_PULP_4:
    pulp.apis.addSolver(Ellipsolve)
else:
    pulp.apis._all_solvers.append(Ellipsolve)
