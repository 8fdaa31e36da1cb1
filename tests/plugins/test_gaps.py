"""Gaps, starts and bounds at a limit, on a problem whose optimum takes ages to prove."""

import cvxpy as cp
import numpy as np
import pytest

from ellipsolve import linprog
from ellipsolve.plugins.cvxpy import Ellipsolve

WEIGHTS = np.random.default_rng(0).integers(1, 100, (6, 40))
# No choice meets all six of these totals, and proving the nearest takes ages.
HALVES = WEIGHTS.sum(axis=1) // 2
# A short search does not find this choice from its totals.
HIDDEN = np.random.default_rng(1).integers(0, 2, 40)


def by_linprog(totals=HALVES, **keywords):
    """The last variable is fixed, and adds 100 to the objective."""
    matrix = np.hstack([WEIGHTS, np.eye(6), -np.eye(6), np.zeros((6, 1))])
    bounds = [(0, 1)] * 40 + [(0, None)] * 12 + [(100, 100)]
    kinds = [1] * 40 + [0] * 13
    cost = [0] * 40 + [1] * 13
    return linprog(cost, A_eq=matrix, b_eq=totals, bounds=bounds, integrality=kinds, **keywords)


def test_linprog_stops_at_its_gap(url):
    report = by_linprog(options={"mip_rel_gap": 0.5}, url=url)
    assert (report.status, report.exact.verdict, report.mip_dual_bound) == (0, "feasible", 100)
    assert report.mip_gap == pytest.approx(1 - 100 / report.fun)
    assert 0 < report.mip_gap <= 0.5


def test_linprog_has_a_proved_bound_at_a_limit():
    report = by_linprog(options={"iteration_limit": 2000})
    assert (report.status, report.mip_dual_bound) == (1, 100)
    assert report.exact.tree


def test_linprog_starts_from_x0():
    start = [*HIDDEN, *[0] * 13]
    assert by_linprog(WEIGHTS @ HIDDEN, x0=start, options={"iteration_limit": 200}).fun == 100


def test_cvxpy_counts_its_constant_in_a_gap_and_starts_from_values():
    x = cp.Variable(40, boolean=True)
    totals = cp.Parameter(6, value=HALVES)
    problem = cp.Problem(cp.Minimize(cp.norm1(WEIGHTS @ x - totals) + 100))
    assert 100 < problem.solve(solver=Ellipsolve(), mip_rel_gap=0.5) <= 200
    assert (problem.status, problem.solver_stats.extra_stats.bound) == (cp.OPTIMAL, 100)
    assert problem.solution.opt_val == problem.value
    x.value, totals.value = HIDDEN, WEIGHTS @ HIDDEN
    assert problem.solve(solver=Ellipsolve(), warm_start=True, iteration_limit=200) == 100
