"""Everyday quadratic programs."""

# CVXPY exports its functions in a way that mypy cannot follow.
# mypy: disable-error-code="attr-defined"

import cvxpy as cp
import numpy as np
from numpy.random import Generator

from benchmarks.practice.data import Array, market, regression_data
from benchmarks.practice.solvers import Answer, Solvers


def _markowitz(solve: Solvers, mean: Array, covariance: Array) -> Answer:
    w = cp.Variable(len(mean))
    utility = mean @ w - 5 * cp.quad_form(w, covariance)
    return solve.cvxpy(cp.Maximize(utility), [cp.sum(w) == 1, w >= 0])


def markowitz_singular(rng: Generator, solve: Solvers) -> Answer:
    """With fewer days than assets, the covariance is semidefinite only up to rounding."""
    return _markowitz(solve, *market(rng, assets=50, days=30))


def markowitz_200(rng: Generator, solve: Solvers) -> Answer:
    return _markowitz(solve, *market(rng, assets=200, days=750))


def tall_least_squares(rng: Generator, solve: Solvers) -> Answer:
    A, b = regression_data(rng, 500, 5)
    return solve.cvxpy(cp.Minimize(cp.sum_squares(A @ cp.Variable(5) - b)))


def bounded_least_squares(rng: Generator, solve: Solvers) -> Answer:
    A, b = regression_data(rng, 300, 200)
    x = cp.Variable(200)
    return solve.cvxpy(cp.Minimize(cp.sum_squares(A @ x - b)), [x >= -1, x <= 1])


def lasso(rng: Generator, solve: Solvers) -> Answer:
    A, x = rng.normal(size=(300, 200)), cp.Variable(200)
    b = A[:, :20] @ rng.normal(size=20) + rng.normal(0, 0.5, 300)
    return solve.cvxpy(cp.Minimize(cp.sum_squares(A @ x - b) + 20 * cp.norm1(x)))


def predictive_control(rng: Generator, solve: Solvers) -> Answer:
    states, inputs, horizon = 8, 3, 30
    A = np.eye(states) + 0.1 * rng.normal(size=(states, states))
    A /= abs(np.linalg.eigvals(A)).max()
    B = rng.normal(0, 0.3, (states, inputs))
    x, u = cp.Variable((states, horizon + 1)), cp.Variable((inputs, horizon))
    constraints = [x[:, 0] == rng.normal(0, 2, states), cp.abs(u) <= 1]
    constraints += [x[:, t + 1] == A @ x[:, t] + B @ u[:, t] for t in range(horizon)]
    return solve.cvxpy(cp.Minimize(cp.sum_squares(x) + 0.1 * cp.sum_squares(u)), constraints)


MODELS = (
    markowitz_singular,
    markowitz_200,
    tall_least_squares,
    bounded_least_squares,
    lasso,
    predictive_control,
)
