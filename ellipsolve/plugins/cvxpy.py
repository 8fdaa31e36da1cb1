"""A solver for CVXPY: `problem.solve(solver=Ellipsolve())`."""

from typing import Any

import numpy as np
import scipy.sparse
from cvxpy import settings
from cvxpy.error import SolverError
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from ellipsolve.client.errors import ClientError
from ellipsolve.errors import InputError
from ellipsolve.formats.json.options import combined
from ellipsolve.plugins.answer import Answer
from ellipsolve.plugins.backend import solve_at, whole_start
from ellipsolve.problem import Problem
from ellipsolve.result import Vector

_STATUSES = {
    "optimal": settings.OPTIMAL,
    # Within the gap that was asked for.
    "feasible": settings.OPTIMAL,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "unknown": settings.USER_LIMIT,
}
# CVXPY passes its own option on to the solver.
_NOT_OURS = frozenset(("use_quad_obj",))
# HiGHS's names, which CVXPY's users know.
_ALIASES = {"mip_rel_gap": "gap", "mip_abs_gap": "absolute_gap"}


class Ellipsolve(QpSolver):
    """Solves linear, integer and convex quadratic programs here, or on the service at `url`.

    Further keywords, here or to `solve`, are ellipsolve's options. The exact `Result`, for
    CVXPY's standard form, is left in `problem.solver_stats.extra_stats`.
    """

    MIP_CAPABLE = True
    # For a solver that takes bounds, CVXPY infers some for its own auxiliary variables, and 1.9
    # infers wrong ones. This way the user's bounds arrive as rows, and nothing is inferred.
    BOUNDED_VARIABLES = False

    def __init__(
        self, url: str | None = None, api_key: str | None = None, **option_fields: Any
    ) -> None:
        super().__init__()
        self._url, self._api_key = url, api_key
        self._fields = _option_fields(option_fields)
        # A mistaken option is refused where it was written.
        combined(None, self._fields)

    def name(self) -> str:
        return "ELLIPSOLVE"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: Any) -> str:
        return "@misc{ellipsolve, title = {ellipsolve: exact linear programming by ellipsoids}}"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        data[settings.OFFSET] = float(inverse_data[settings.OFFSET])
        return data, inverse_data

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Answer:
        fields = self._fields | _option_fields(solver_opts)
        cache = {} if solver_cache is None else solver_cache
        if warm_start:
            fields.setdefault("start", _start(data, cache.get(self.name())))
        try:
            # A relative gap is of the user's whole objective.
            problem = _problem(data, data[settings.OFFSET] if fields.get("gap") else 0)
            answer = solve_at(self._url, self._api_key, problem, fields)
        except (InputError, ClientError) as error:
            raise SolverError(str(error)) from error
        if verbose:
            print(answer.message)
        result = answer.result
        if result.reason == "not_convex":
            raise SolverError(f"The objective is not convex. {answer.message}")
        if result.verdict == "unknown" and result.x is None:
            raise SolverError(f"ellipsolve stopped ({result.reason}) before it found a point.")
        cache[self.name()] = result.x and answer.by_variable(result.x)
        return answer

    def invert(self, solution: Answer, inverse_data: Any) -> Solution:
        result = solution.result
        status = _STATUSES[result.verdict]
        stats = {
            settings.SOLVE_TIME: result.stats.get("seconds"),
            settings.NUM_ITERS: result.stats.get("iterations"),
            settings.EXTRA_STATS: result,
            "message": solution.message,
        }

        def by_constraint(vector: Vector | None, sign: int) -> Any:
            if vector is None:
                return {}
            y = sign * np.array(solution.by_row(vector)) + 0.0
            if self.EQ_CONSTR not in inverse_data:
                # Older versions of CVXPY share the vector out themselves.
                return {self.DUAL_VAR_ID: y}
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            return utilities.get_dual_values(y, utilities.extract_dual_value, constraints)

        if not solution.has_solution:
            failure = failure_solution(status, stats)
            failure.dual_vars = by_constraint(result.farkas, 1)
            return failure
        primals = {inverse_data[self.VAR_ID]: np.array(solution.by_variable(result.x or {}))}
        constant = 0 if solution.model.offset else inverse_data[settings.OFFSET]
        # A multiplier in CVXPY's Lagrangian is minus the shadow price.
        duals = by_constraint(result.duals, -1)
        return Solution(status, solution.objective + constant, primals, duals, stats)


def _option_fields(given: dict[str, Any]) -> dict[str, Any]:
    return {
        _ALIASES.get(name, name): value
        for name, value in given.items()
        if value is not None and name not in _NOT_OURS
    }


def _integers(data: dict[str, Any]) -> dict[int, str]:
    return {j: f"x{j + 1}" for j in sorted({*data[settings.BOOL_IDX], *data[settings.INT_IDX]})}


def _start(data: dict[str, Any], last_point: list[float] | None) -> dict[str, int] | None:
    """The variables' present values; where they have none, those of the last solve."""
    if not (integers := _integers(data)):
        return None
    values = utilities.stack_vals(data[settings.PARAM_PROB].variables, np.nan)
    if last_point and len(last_point) == len(values):
        values = np.where(np.isnan(values), last_point, values)
    return whole_start({name: float(values[j]) for j, name in integers.items()})


def _problem(data: dict[str, Any], offset: float) -> Problem:
    """CVXPY's form: minimise ½ xᵀPx + qᵀx subject to Ax = b and Fx ≤ g."""
    bounds = np.tile([-np.inf, np.inf], (data["n_var"], 1))
    bounds[data[settings.BOOL_IDX]] = 0, 1
    # An inequality with an infinite side keeps its place, as 0 ≤ 1 or 0 ≤ −1.
    sides = data[settings.G]
    finite = ~np.isinf(sides)
    inequalities = scipy.sparse.csr_array(data[settings.F]).multiply(finite[:, None])
    if not np.isfinite(data[settings.B]).all():
        raise SolverError("The constant of an equality is not finite.")
    hessian = data[settings.P]
    return Problem(
        c=data[settings.Q],
        offset=offset,
        # CVXPY's P stands for its symmetric part.
        Q=(hessian + hessian.T) / 2 if hessian.count_nonzero() else None,
        A=scipy.sparse.vstack([data[settings.A], inequalities]),
        relations=["="] * data["n_eq"] + ["<="] * data["n_ineq"],
        b=np.concatenate([data[settings.B], np.where(finite, sides, np.sign(sides))]),
        bounds=bounds,
        integer=list(_integers(data).values()),
    )
