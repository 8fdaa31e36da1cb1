from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest

from ellipsolve.plugins.cvxpy import Ellipsolve


def built(model, sign, hessian=None):
    whole = model.get("integrality", [0] * 6)
    x = cp.hstack([cp.Variable(integer=bool(each)) for each in whole])
    constraints = [model["A_ub"] @ x <= model["b_ub"], model["A_eq"] @ x == model["b_eq"]]
    for j, (low, high) in enumerate(model["bounds"]):
        constraints += [x[j] >= low] if low is not None else []
        constraints += [x[j] <= (np.inf if high is None else high)]
    cost = model["c"] @ x + 7 + (0 if hessian is None else cp.quad_form(x, hessian))
    return cp.Problem(cp.Minimize(cost) if sign > 0 else cp.Maximize(-cost), constraints)


def assert_agree(ours, theirs, url):
    ours.solve(solver=Ellipsolve(url))
    theirs.solve(solver=cp.HIGHS)
    assert ours.status == theirs.status
    assert ours.value == pytest.approx(theirs.value, abs=1e-5)
    if ours.status == cp.OPTIMAL and not ours.is_mixed_integer():
        for mine, other in zip(ours.constraints, theirs.constraints, strict=True):
            assert mine.dual_value == pytest.approx(other.dual_value, abs=1e-4)


@pytest.mark.parametrize("sign", [1, -1], ids=["min", "max"])
def test_agrees_with_highs(model, url, sign):
    assert_agree(built(model, sign), built(model, sign), url)


def test_quadratic_objective_agrees_with_highs(model, url):
    hessian = np.eye(6) + 0.3
    ours = built(model, 1, hessian)
    if ours.is_mixed_integer():
        with pytest.raises(cp.SolverError, match="Integer variables cannot go with"):
            ours.solve(solver=Ellipsolve(url))
    else:
        assert_agree(ours, built(model, 1, hessian), url)


def test_attributes_parameters_and_the_exact_result():
    x, on = cp.Variable(bounds=[1, 5]), cp.Variable(2, boolean=True)
    room = cp.Parameter()
    problem = cp.Problem(cp.Maximize(x + 9 * cp.sum(on)), [3 * x + cp.sum(on) <= room])
    for size, best in ((6, Fraction(58, 3)), (100, 23)):
        room.value = size
        problem.solve(solver=Ellipsolve(), time_limit=60)
        assert problem.solver_stats.extra_stats.objective == -best


def test_least_squares_without_constraints():
    x = cp.Variable()
    cp.Problem(cp.Minimize(cp.sum_squares(np.array([1, 2]) * x - 1))).solve(solver=Ellipsolve())
    assert x.value == 0.6


def test_cones_are_refused():
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(x[0]), [cp.norm(x) <= 1]).solve(solver=Ellipsolve())
