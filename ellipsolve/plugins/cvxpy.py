"""A solver for CVXPY: `problem.solve(solver=Ellipsolve())`."""

import copy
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
from ellipsolve.plugins.folding import Floats, Folding
from ellipsolve.problem import Problem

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
_FOLDING = "ellipsolve_folding"
# HiGHS's names, which CVXPY's users know.
_ALIASES = {"mip_rel_gap": "gap", "mip_abs_gap": "absolute_gap"}


class Ellipsolve(QpSolver):
    """Solves linear, integer and convex quadratic programs here, or on the service at `url`.

    Further keywords, here or to `solve`, are ellipsolve's options. The exact `Result`, for
    CVXPY's standard form, is left in `problem.solver_stats.extra_stats`.
    """

    MIP_CAPABLE = True
    # For a solver that takes bounds, CVXPY infers some for its own auxiliary variables, and 1.9
    # infers wrong ones. This way nothing is inferred, and `apply` recovers the user's bounds.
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
        data, inverse_data = super().apply(problem)  # type: ignore[no-untyped-call]
        data[settings.OFFSET] = float(inverse_data[settings.OFFSET])
        folding = inverse_data[_FOLDING] = Folding(data[settings.F], data[settings.G])
        data[settings.F], data[settings.G] = folding.matrix, folding.sides
        data[settings.LOWER_BOUNDS], data[settings.UPPER_BOUNDS] = folding.lower, folding.upper
        data[self.DIMS] = copy.copy(data[self.DIMS])
        data["n_ineq"] = data[self.DIMS].nonneg = len(folding.sides)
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
        if solution.has_solution:
            x = np.array(solution.by_variable(result.x or {}))
            value = solution.objective + (
                0 if solution.model.offset else inverse_data[settings.OFFSET]
            )
            inverted = Solution(status, value, {inverse_data[self.VAR_ID]: x}, {}, stats)
        else:
            inverted = failure_solution(status, stats)
        y = _multipliers(solution, inverse_data[_FOLDING])
        if self.EQ_CONSTR not in inverse_data:
            # Older versions of CVXPY share the vector out themselves.
            inverted.dual_vars = None if y is None else {self.DUAL_VAR_ID: y}
        elif y is not None:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            extract = utilities.extract_dual_value
            inverted.dual_vars = utilities.get_dual_values(y, extract, constraints)
        return inverted


def _multipliers(answer: Answer, folding: Folding) -> Floats | None:
    """Those of CVXPY's Lagrangian: minus the shadow prices, or the Farkas weights."""
    result = answer.result
    if result.duals is not None:
        y = 0.0 - np.array(answer.by_row(result.duals))
        residual = answer.by_variable(result.reduced_costs or {})
    elif result.farkas is not None:
        y, residual = np.array(answer.by_row(result.farkas)), answer.row_sum(result.farkas)
    else:
        return None
    equalities, kept = np.split(y, [len(y) - len(folding.sides)])
    if result.farkas == {}:
        return np.concatenate([equalities, folding.crossing()])
    return np.concatenate([equalities, folding.multipliers(kept, np.array(residual))])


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
    lower, upper = data[settings.LOWER_BOUNDS].copy(), data[settings.UPPER_BOUNDS].copy()
    boolean = data[settings.BOOL_IDX]
    lower[boolean], upper[boolean] = np.maximum(lower[boolean], 0), np.minimum(upper[boolean], 1)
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
        bounds=np.column_stack([lower, upper]),
        integer=list(_integers(data).values()),
    )
