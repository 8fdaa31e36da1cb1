"""`linprog`, with the arguments, defaults and result of `scipy.optimize.linprog`."""

import math
import warnings
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, OptimizeWarning

from ellipsolve.formats.arrays import plain
from ellipsolve.formats.json.options import combined
from ellipsolve.options import Options
from ellipsolve.plugins.backend import (
    floats,
    nearest_float,
    objective_at,
    row_names,
    slacks,
    solve_at,
    summary,
    variable_names,
)
from ellipsolve.problem import Problem
from ellipsolve.result import Result

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "simplex", "revised simplex", "interior-point")
# By verdict, or by the reason for `unknown`. Any other reason is a limit.
_STATUSES = {"optimal": 0, "infeasible": 2, "unbounded": 3, "precision_lost": 4}
_LIMIT_REACHED = 1


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    method: str = "auto",
    callback: None = None,
    options: dict[str, Any] | None = None,
    x0: Any = None,
    integrality: Any = None,
    *,
    url: str | None = None,
    api_key: str | None = None,
) -> Any:
    """Minimise c·x subject to A_ub x ≤ b_ub, A_eq x = b_eq and the bounds, here or at `url`.

    SciPy's names of methods all mean `auto`, and `x0` is not used. Besides SciPy's fields the
    result has `exact`, the `Result` in variables x1… and rows r1…, with those of A_ub first.
    """
    if callback is not None:
        raise NotImplementedError("There is no callback; pass an observer to ellipsolve.solve.")
    cost = _vector(c)
    upper_rows, upper_sides = _rows(A_ub, b_ub, "ub")
    equal_rows, equal_sides = _rows(A_eq, b_eq, "eq")
    problem = Problem(
        c=cost,
        A=upper_rows + equal_rows,
        b=upper_sides + equal_sides,
        relations=["<="] * len(upper_rows) + ["="] * len(equal_rows),
        bounds=_bounds(bounds, len(cost)),
        integer=_integers(integrality, len(cost)),
    )
    result = solve_at(url, api_key, problem, _options(method, options or {}))
    if options and options.get("disp"):
        print(summary(result))
    return _report(problem, result, len(upper_rows))


def _vector(given: Any) -> list[Any]:
    """SciPy also takes a lone number, and a matrix of one row or one column."""
    array = np.array([] if given is None else plain(given), dtype=object).squeeze()
    return list(np.atleast_1d(array).tolist())


def _rows(matrix: Any, sides: Any, kind: str) -> tuple[list[Any], list[Any]]:
    rows, sides = [] if matrix is None else plain(matrix), _vector(sides)
    if not isinstance(rows, list) or len(rows) != len(sides):
        raise ValueError(f"A_{kind} must be a matrix with one row for each value of b_{kind}.")
    return rows, sides


def _bounds(given: Any, count: int) -> list[list[Any]]:
    if hasattr(given, "lb"):
        given = np.column_stack(np.broadcast_arrays(given.lb, given.ub))
    pairs = np.array([] if given is None else plain(given), dtype=object)
    if pairs.size in (0, 2):
        pairs = np.tile(pairs.reshape(2) if pairs.size else np.array([0, None]), (count, 1))
    if pairs.shape != (count, 2):
        raise ValueError(
            f"bounds must be one (min, max) pair, or one for each of {count} variables."
        )
    if (pairs[:, 0] == math.inf).any() or (pairs[:, 1] == -math.inf).any():
        raise ValueError("A lower bound cannot be inf, nor an upper bound -inf.")
    # To SciPy, NaN is no bound.
    return [[None if side != side else side for side in pair] for pair in pairs.tolist()]


def _integers(integrality: Any, count: int) -> list[str]:
    kinds = np.broadcast_to(0 if integrality is None else integrality, count)
    if not np.isin(kinds, (0, 1)).all():
        raise ValueError("integrality must be 0 or 1: semi-continuous variables are not supported.")
    return [f"x{j + 1}" for j in np.flatnonzero(kinds)]


def _options(method: str, given: dict[str, Any]) -> Options:
    fields = {"iteration_limit" if name == "maxiter" else name: v for name, v in given.items()}
    if fields.get("time_limit") == math.inf:
        del fields["time_limit"]
    if unused := sorted(fields.keys() - Options.model_fields.keys() - {"disp"}):
        message = f"These options have no effect on an exact solve: {', '.join(unused)}."
        warnings.warn(message, OptimizeWarning, stacklevel=3)
    ours = {name: fields.get(name) for name in Options.model_fields}
    return combined(None, ours | {"method": "auto" if method.lower() in _SCIPY_METHODS else method})


def _report(problem: Problem, result: Result, inequalities: int) -> Any:
    status = _STATUSES.get(result.reason or result.verdict, _LIMIT_REACHED)
    parts = {
        name: OptimizeResult(residual=None, marginals=None)
        for name in ("ineqlin", "eqlin", "lower", "upper")
    }
    report = OptimizeResult(x=None, fun=None, slack=None, con=None, **parts)
    report.update(status=status, success=status == 0, message=summary(result))
    report.update(nit=result.stats.get("iterations", 0), exact=result)
    columns, variables = variable_names(problem), problem.model.variables
    if result.x is not None and result.verdict != "unbounded":
        report.x = np.array(floats(result.x, columns))
        report.fun = objective_at(problem, result)
        report.slack, report.con = np.split(np.array(slacks(problem, result.x)), [inequalities])
        report.ineqlin.residual, report.eqlin.residual = report.slack, report.con
        lower = [-math.inf if v.lower is None else nearest_float(v.lower) for v in variables]
        upper = [math.inf if v.upper is None else nearest_float(v.upper) for v in variables]
        report.lower.residual, report.upper.residual = report.x - lower, upper - report.x
    if result.duals is not None:
        duals = np.array(floats(result.duals, row_names(problem)))
        report.ineqlin.marginals, report.eqlin.marginals = np.split(duals, [inequalities])
        reduced = np.array(floats(result.reduced_costs or {}, columns))
        report.lower.marginals = np.maximum(reduced, 0)
        report.upper.marginals = np.minimum(reduced, 0)
    return report
