"""Everyday linear programs."""

# CVXPY exports its functions in a way that mypy cannot follow.
# mypy: disable-error-code="attr-defined"

import cvxpy as cp
import numpy as np
import pulp
from numpy.random import Generator
from pulp import lpDot

from benchmarks.practice.data import distances, regression_data, variables
from benchmarks.practice.solvers import Answer, Solvers


def diet(rng: Generator, solve: Solvers) -> Answer:
    price, content = rng.uniform(0.2, 5, 40), rng.exponential(10, (12, 40))
    problem = pulp.LpProblem("diet")
    servings = variables(problem, "servings", 40, upper=4)
    problem += lpDot(price, servings)
    for nutrient, need in zip(content, content @ rng.uniform(0, 0.6, 40), strict=True):
        problem += lpDot(nutrient, servings) >= need
        problem += lpDot(nutrient, servings) <= 1.5 * need
    return solve.pulp(problem)


def optimal_transport(rng: Generator, solve: Solvers) -> Answer:
    """The two histograms have the same sum only up to rounding."""
    n = 30
    source, target = rng.random(n), rng.random(n)
    cost = distances(rng.random((n, 2)), rng.random((n, 2))) ** 2
    marginals = np.vstack([np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))])
    masses = np.concatenate([source / source.sum(), target / target.sum()])
    return solve.linprog(cost.ravel(), A_eq=marginals, b_eq=masses)


def average_reward_mdp(rng: Generator, solve: Solvers) -> Answer:
    """One balance row is redundant, but only up to rounding."""
    states, actions = 20, 4
    transition = rng.random((states * actions, states))
    transition /= transition.sum(axis=1, keepdims=True)
    balance = np.kron(np.eye(states), np.ones(actions)) - transition.T
    rows, sides = np.vstack([balance, np.ones(states * actions)]), np.append(np.zeros(states), 1)
    return solve.linprog(-rng.random(states * actions), A_eq=rows, b_eq=sides)


def lexicographic(rng: Generator, solve: Solvers) -> Answer:
    """Most profit, then least emissions at that profit, for each of ten plants.

    The first optimum is as likely to be rounded down as up, so one plant could pass by luck.
    """
    plans = [cp.Variable(30, nonneg=True) for _ in range(10)]
    usage, price = rng.uniform(0, 3, (15, 30)), rng.uniform(1, 10, 30)
    constraints = []
    for plan in plans:
        constraints.append(usage @ plan <= rng.uniform(50, 100, 15))
        first = solve.cvxpy(cp.Maximize(price @ plan), constraints[-1:])
        if first.status != "optimal":
            return first
        constraints.append(price @ plan == first.objective)
    return solve.cvxpy(cp.Minimize(rng.uniform(1, 5, 30) @ sum(plans)), constraints)


def hinge_svm(rng: Generator, solve: Solvers) -> Answer:
    """CVXPY 1.9 infers wrong bounds here for solvers that take bounds, and HiGHS is one."""
    features, scores = regression_data(rng, 200, 10)
    w, offset = cp.Variable(10), cp.Variable()
    loss = cp.sum(cp.pos(1 - cp.multiply(np.sign(scores), features @ w + offset)))
    return solve.cvxpy(cp.Minimize(loss + 0.5 * cp.norm1(w)), trust_highs=False)


def l1_regression(rng: Generator, solve: Solvers) -> Answer:
    A, b = regression_data(rng, 200, 10)
    return solve.cvxpy(cp.Minimize(cp.norm1(A @ cp.Variable(10) - b)))


def chebyshev_centre(rng: Generator, solve: Solvers) -> Answer:
    A, b = rng.normal(size=(100, 10)), rng.uniform(1, 3, 100)
    centre, radius = cp.Variable(10), cp.Variable()
    return solve.cvxpy(cp.Maximize(radius), [A @ centre + radius * np.linalg.norm(A, axis=1) <= b])


def zero_sum_game(rng: Generator, solve: Solvers) -> Answer:
    payoff = rng.normal(size=(50, 50))
    strategy, value = cp.Variable(50, nonneg=True), cp.Variable()
    return solve.cvxpy(cp.Maximize(value), [strategy @ payoff >= value, cp.sum(strategy) == 1])


MODELS = (
    diet,
    optimal_transport,
    average_reward_mdp,
    lexicographic,
    hinge_svm,
    l1_regression,
    chebyshev_centre,
    zero_sum_game,
)
