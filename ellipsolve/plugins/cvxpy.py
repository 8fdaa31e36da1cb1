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
from ellipsolve.plugins.backend import (
    floats,
    objective_at,
    row_names,
    solve_at,
    summary,
    variable_names,
)
from ellipsolve.problem import Problem
from ellipsolve.result import Result

_STATUSES = {
    "optimal": settings.OPTIMAL,
    "infeasible": settings.INFEASIBLE,
    "unbounded": settings.UNBOUNDED,
    "unknown": settings.USER_LIMIT,
}
# CVXPY passes its own option on to the solver.
_NOT_OURS = frozenset(("use_quad_obj",))


class Ellipsolve(QpSolver):
    """Solves linear, integer and convex quadratic programs here, or on the service at `url`.

    Further keywords, here or to `solve`, are ellipsolve's options. The exact `Result`, for
    CVXPY's standard form, is left in `problem.solver_stats.extra_stats`.
    """

    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True

    def __init__(
        self, url: str | None = None, api_key: str | None = None, **option_fields: Any
    ) -> None:
        super().__init__()
        self._url, self._api_key = url, api_key
        self._options = combined(None, option_fields)

    def name(self) -> str:
        return "ELLIPSOLVE"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: Any) -> str:
        return "@misc{ellipsolve, title = {ellipsolve: exact linear programming by ellipsoids}}"

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> tuple[Problem, Result]:
        fields = {name: value for name, value in solver_opts.items() if name not in _NOT_OURS}
        try:
            problem = _problem(data)
            result = solve_at(self._url, self._api_key, problem, combined(self._options, fields))
        except (InputError, ClientError) as error:
            raise SolverError(str(error)) from error
        if verbose:
            print(summary(result))
        if result.verdict == "unknown" and result.x is None:
            raise SolverError(f"ellipsolve stopped ({result.reason}) before it found a point.")
        return problem, result

    def invert(self, solution: tuple[Problem, Result], inverse_data: Any) -> Solution:
        problem, result = solution
        status = _STATUSES[result.verdict]
        stats = {
            settings.SOLVE_TIME: result.stats.get("seconds"),
            settings.NUM_ITERS: result.stats.get("iterations"),
            settings.EXTRA_STATS: result,
        }
        if result.x is None or result.verdict == "unbounded":
            return failure_solution(status, stats)
        x = np.array(floats(result.x, variable_names(problem)))
        duals = {}
        if result.duals is not None:
            # A multiplier in CVXPY's Lagrangian is minus the shadow price.
            y = -np.array(floats(result.duals, row_names(problem))) + 0.0
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(y, utilities.extract_dual_value, constraints)
        primals = {inverse_data[self.VAR_ID]: x}
        value = objective_at(problem, result) + inverse_data[settings.OFFSET]
        return Solution(status, value, primals, duals, stats)


def _problem(data: dict[str, Any]) -> Problem:
    """CVXPY's form: minimise ½ xᵀPx + qᵀx subject to Ax = b and Fx ≤ g."""
    count = data["n_var"]
    lower, upper = np.full(count, -np.inf), np.full(count, np.inf)
    for bounds, key in ((lower, "lower_bounds"), (upper, "upper_bounds")):
        if data.get(key) is not None:
            bounds[:] = data[key]
    boolean = data[settings.BOOL_IDX]
    lower[boolean], upper[boolean] = np.maximum(lower[boolean], 0), np.minimum(upper[boolean], 1)
    # An inequality whose side is +inf asks nothing, and keeps its place as 0 ≤ 0.
    binding = data[settings.G] != np.inf
    inequalities = scipy.sparse.csr_array(data[settings.F]).multiply(binding[:, None])
    hessian = data[settings.P]
    return Problem(
        c=data[settings.Q],
        # Rounding in CVXPY's canonical form can leave the triangles a last digit apart.
        Q=(hessian + hessian.T) / 2 if hessian.count_nonzero() else None,
        A=scipy.sparse.vstack([data[settings.A], inequalities]),
        relations=["="] * data["n_eq"] + ["<="] * data["n_ineq"],
        b=np.concatenate([data[settings.B], np.where(binding, data[settings.G], 0)]),
        bounds=np.column_stack([lower, upper]),
        integer=[f"x{j + 1}" for j in [*boolean, *data[settings.INT_IDX]]],
    )
