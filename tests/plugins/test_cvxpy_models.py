"""Models that CVXPY has to rewrite, against Clarabel, for which it infers no bounds."""

import cvxpy as cp
import numpy as np
import pytest

from ellipsolve.plugins.cvxpy import Ellipsolve

ATOMS = [
    lambda e: cp.sum(cp.abs(e)),
    lambda e: cp.sum(cp.pos(1 - e)),
    lambda e: cp.sum(cp.neg(e)),
    cp.norm1,
    cp.norm_inf,
    cp.max,
    lambda e: -cp.min(e),
    lambda e: cp.sum(cp.maximum(e, -2 * e, 0.5)),
    lambda e: -cp.sum(cp.minimum(e, 1)),
    lambda e: cp.sum_largest(e, 2),
    lambda e: cp.max(cp.pos(cp.abs(e) - 1)),
]
ATTRIBUTES = [
    {},
    {},
    {"nonneg": True},
    {"nonpos": True},
    {"bounds": [-1, 2]},
    {"bounds": [np.array([-np.inf, 0, -1]), np.array([1, np.inf, 3])]},
]


def piecewise_linear(seed):
    random = np.random.default_rng(seed)
    w = cp.Variable(3, **ATTRIBUTES[seed % len(ATTRIBUTES)])

    def term():
        # Zeros and signs matter: inferred bounds go wrong on 0 · ∞.
        inner = random.integers(-3, 4, (6, 3)) @ w
        scaled = (
            2 * inner if random.random() < 0.5 else cp.multiply(random.choice([-1, 1], 6), inner)
        )
        return ATOMS[random.integers(len(ATOMS))](scaled - random.normal(size=6).round(2))

    return cp.Problem(cp.Minimize(term() + term() + cp.norm1(w) / 2), [term() <= 8])


def assert_agrees_with_clarabel(problem):
    expected = problem.solve(solver=cp.CLARABEL), problem.status
    found = problem.solve(solver=Ellipsolve()), problem.status
    assert found == (pytest.approx(expected[0], abs=1e-5), expected[1])


@pytest.mark.parametrize("seed", range(36))
def test_random_piecewise_linear_models(seed):
    assert_agrees_with_clarabel(piecewise_linear(seed))


@pytest.mark.parametrize("seed", range(3))
def test_a_hinge_loss_and_a_scaled_absolute_value(seed):
    random = np.random.default_rng(seed)
    features, labels = random.normal(size=(40, 4)), random.choice([-1, 1], 40)
    w, offset = cp.Variable(4), cp.Variable()
    hinge = cp.sum(cp.pos(1 - cp.multiply(labels, features @ w + offset))) + cp.norm1(w) / 2
    for loss in (hinge, cp.sum(cp.abs(2 * (features @ w) - 1))):
        assert_agrees_with_clarabel(cp.Problem(cp.Minimize(loss)))


def test_an_infeasible_model_has_farkas_weights_as_its_duals():
    x = cp.Variable(2)
    constraints = [x >= 1, x[0] + 2 * x[1] == 2]
    cp.Problem(cp.Maximize(x[0]), constraints).solve(solver=Ellipsolve())
    weight = constraints[1].dual_value
    assert weight > 0
    assert constraints[0].dual_value == pytest.approx([weight, 2 * weight])


def test_infinite_sides():
    x = cp.Variable(2, nonneg=True)
    for side, status in ((np.inf, cp.OPTIMAL), (-np.inf, cp.INFEASIBLE)):
        problem = cp.Problem(cp.Minimize(cp.sum(x)), [x <= np.array([1, side])])
        problem.solve(solver=Ellipsolve())
        assert problem.status == status


def test_the_tightest_of_several_bounds_has_the_dual():
    x = cp.Variable(bounds=[0, 9])
    constraints = [x >= 1, x >= 2, x <= 5]
    problem = cp.Problem(cp.Minimize(3 * x), constraints)
    assert problem.solve(solver=Ellipsolve()) == 6
    assert [each.dual_value for each in constraints] == [0, 3, 0]

    constraints = [x >= 1, x >= 6, x <= 5]
    assert cp.Problem(cp.Minimize(x), constraints).solve(solver=Ellipsolve()) == np.inf
    assert [each.dual_value for each in constraints] == [0, 1, 1]
