"""`linprog`, with the arguments, defaults and result of `scipy.optimize.linprog`."""

import math
import warnings
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, OptimizeWarning
from scipy.sparse import issparse

from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.formats.arrays import plain
from ellipsolve.options import Options
from ellipsolve.plugins.answer import Answer, nearest_float
from ellipsolve.plugins.backend import solve_at, whole_start
from ellipsolve.problem import Problem

_SCIPY_METHODS = ("highs", "highs-ds", "highs-ipm", "simplex", "revised simplex", "interior-point")
# By verdict, or by the reason for `unknown`. Any other reason is a limit.
_STATUSES = {"optimal": 0, "feasible": 0, "infeasible": 2, "unbounded": 3, "precision_lost": 4}
_LIMIT_REACHED = 1
_ALIASES = {"maxiter": "iteration_limit", "mip_rel_gap": "gap", "mip_abs_gap": "absolute_gap"}


class NotNumeric(InvalidProblem, TypeError):
    """SciPy raises `TypeError` for an argument that is no array of numbers."""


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

    SciPy's names of methods leave the choice to ellipsolve, and `x0` starts an integer search.
    Besides SciPy's fields the result has `exact`, the `Result` in variables x1… and rows r1…,
    with those of A_ub first.
    """
    if callback is not None:
        raise NotImplementedError("There is no callback; pass an observer to ellipsolve.solve.")
    cost = _vector(c)
    upper_rows, upper_sides = _rows(A_ub, b_ub, "ub")
    equal_rows, equal_sides = _rows(A_eq, b_eq, "eq")
    integers = _integers(integrality, len(cost))
    try:
        problem = Problem(
            c=cost,
            A=upper_rows + equal_rows,
            b=upper_sides + equal_sides,
            relations=["<="] * len(upper_rows) + ["="] * len(equal_rows),
            bounds=_bounds(bounds, len(cost)),
            integer=list(integers.values()),
        )
    except InvalidProblem as error:
        if all(map(_is_numeric, (c, A_ub, b_ub, A_eq, b_eq))):
            raise
        raise NotNumeric(error.faults) from None
    if len(problem.model.rows) != len(upper_rows) + len(equal_rows):
        raise InvalidProblem(Fault("b_ub holds an infinite value.", "Leave that row out."))
    fields = _option_fields(method, options or {})
    if integers and x0 is not None:
        fields.setdefault("start", _start(x0, integers, len(cost)))
    answer = solve_at(url, api_key, problem, fields)
    if options and options.get("disp"):
        print(answer.message)
    return _report(answer, len(upper_rows))


def _is_numeric(given: Any) -> bool:
    try:
        return issparse(given) or np.asarray(given, dtype=float) is not None
    except (TypeError, ValueError, OverflowError):
        return False


def _plain(given: Any) -> Any:
    """To SciPy, a mask is a matrix of zeros and ones."""
    if given is None:
        return []
    return plain(given.astype(int) if getattr(given, "dtype", None) == np.bool_ else given)


def _vector(given: Any) -> list[Any]:
    """SciPy also takes a lone number, and a matrix of one row or one column."""
    array = np.array(_plain(given), dtype=object).squeeze()
    return list(np.atleast_1d(array).tolist())


def _rows(matrix: Any, sides: Any, kind: str) -> tuple[list[Any], list[Any]]:
    rows, sides = _plain(matrix), _vector(sides)
    if not isinstance(rows, list) or len(rows) != len(sides):
        raise ValueError(f"A_{kind} must be a matrix with one row for each value of b_{kind}.")
    return rows, sides


def _bounds(given: Any, count: int) -> list[list[Any]]:
    if hasattr(given, "lb"):
        given = np.column_stack(np.broadcast_arrays(given.lb, given.ub))
    pairs = np.array(_plain(given), dtype=object)
    if pairs.size in (0, 2):
        pairs = np.tile(pairs.reshape(2) if pairs.size else np.array([0, None]), (count, 1))
    if pairs.shape != (count, 2):
        raise ValueError(
            f"bounds must be one (min, max) pair, or one for each of {count} variables."
        )
    # No number is as high as inf. Bounds that cross say the same.
    pairs[(pairs[:, 0] == math.inf) | (pairs[:, 1] == -math.inf)] = 1, 0
    # To SciPy, NaN is no bound.
    return [[None if side != side else side for side in pair] for pair in pairs.tolist()]


def _integers(integrality: Any, count: int) -> dict[int, str]:
    kinds = np.broadcast_to(0 if integrality is None else integrality, count)
    if not np.isin(kinds, (0, 1)).all():
        raise ValueError("integrality must be 0 or 1: semi-continuous variables are not supported.")
    return {j: f"x{j + 1}" for j in np.flatnonzero(kinds).tolist()}


def _start(x0: Any, integers: dict[int, str], count: int) -> dict[str, int] | None:
    values = _vector(x0)
    if len(values) != count:
        raise ValueError(f"x0 must have one value for each of {count} variables.")
    return whole_start({name: values[j] for j, name in integers.items()})


def _option_fields(method: str, given: dict[str, Any]) -> dict[str, Any]:
    fields = {_ALIASES.get(name, name): value for name, value in given.items()}
    if fields.get("time_limit") == math.inf:
        del fields["time_limit"]
    if unused := sorted(fields.keys() - Options.model_fields.keys() - {"disp"}):
        message = f"These options have no effect on an exact solve: {', '.join(unused)}."
        warnings.warn(message, OptimizeWarning, stacklevel=3)
    if method.lower() in (*_SCIPY_METHODS, "auto"):
        # A `maxiter` was chosen for simplex or interior-point steps. Multi-cut takes about as
        # few, where deep cuts take hundreds on the smallest problem.
        counts_steps = given.get("maxiter") is not None and not fields.get("precision_bits")
        method = "multi-cut" if counts_steps else "auto"
    return {name: fields[name] for name in fields.keys() & Options.model_fields} | {
        "method": method
    }


def _report(answer: Answer, inequalities: int) -> Any:
    result, variables = answer.result, answer.model.variables
    status = _STATUSES.get(result.reason or result.verdict, _LIMIT_REACHED)
    parts = {
        name: OptimizeResult(residual=None, marginals=None)
        for name in ("ineqlin", "eqlin", "lower", "upper")
    }
    report = OptimizeResult(x=None, fun=None, slack=None, con=None, **parts)
    report.update(status=status, success=status == 0, message=answer.message)
    report.update(nit=result.stats.get("iterations", 0), exact=result)
    if answer.has_solution:
        report.x, report.fun = np.array(answer.by_variable(result.x or {})), answer.objective
        report.slack, report.con = np.split(np.array(answer.slacks()), [inequalities])
        report.ineqlin.residual, report.eqlin.residual = report.slack, report.con
        lower = [-math.inf if v.lower is None else nearest_float(v.lower) for v in variables]
        upper = [math.inf if v.upper is None else nearest_float(v.upper) for v in variables]
        report.lower.residual, report.upper.residual = report.x - lower, upper - report.x
        bound = -math.inf if answer.bound is None else answer.bound
        report.update(mip_node_count=result.stats.get("nodes", 0), mip_dual_bound=bound)
        report.mip_gap = abs(report.fun - bound) / max(1, abs(report.fun))
    if result.duals is not None:
        duals = np.array(answer.by_row(result.duals))
        report.ineqlin.marginals, report.eqlin.marginals = np.split(duals, [inequalities])
        reduced = np.array(answer.by_variable(result.reduced_costs or {}))
        report.lower.marginals = np.maximum(reduced, 0)
        report.upper.marginals = np.minimum(reduced, 0)
    return report
