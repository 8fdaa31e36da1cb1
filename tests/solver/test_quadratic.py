from collections import Counter
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy import sparse

import ellipsolve
from ellipsolve import InputError, Problem, solve_complementarity
from ellipsolve.solver.monitor import Monitor, Undecided
from tests.support import oracle
from tests.support.random_problems import fractional, tiny
from tests.support.random_quadratic import any_quadratic, gram, planted_quadratic
from tests.support.solving import proved


def portfolio(assets):
    returns = np.random.default_rng(0).normal(0.001, 0.01, (assets, 3 * assets))
    budget = {"A": np.ones((1, assets)), "relations": "=", "b": [1], "bounds": [0, None]}
    return Problem(Q=10 * np.cov(returns), c=-returns.mean(axis=1), **budget)


@pytest.mark.parametrize(
    ("count", "variables", "shape"),
    [(120, 4, {}), (60, 14, {"numbers": (tiny, fractional)})],
    ids=["wild numbers", "more variables"],
)
def test_both_methods_prove_the_same_outcome(count, variables, shape):
    random, verdicts = Random(8), Counter()
    for _ in range(count):
        problem = any_quadratic(random, variables, **shape)
        deep, multi = (proved(problem, method=method) for method in ("deep-cut", "multi-cut"))
        assert (deep.verdict, deep.objective) == (multi.verdict, multi.objective)
        assert oracle.is_feasible(problem.model) == (multi.verdict != "infeasible")
        verdicts[multi.verdict] += 1
    assert set(verdicts) == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("nudge", [0, Fraction(1, 10**10), Fraction(1, 10**25)])
@pytest.mark.parametrize(("method", "size"), [("deep-cut", 12), ("multi-cut", 12), ("auto", 70)])
def test_singular_and_degenerate_problems_reach_the_planted_optimum(method, size, nudge):
    for seed in range(4):
        problem, least = planted_quadratic(Random(seed), size, size, nudge)
        assert proved(problem, method=method).objective == least


@pytest.mark.parametrize("margin", [1, Fraction(1, 10**12), Fraction(1, 10**30)])
def test_a_larger_problem_without_an_optimum_is_proved_so_by_any_margin(margin):
    n = 60
    differences = np.diff(np.eye(n, dtype=int), 2, axis=0)
    square, cost = differences.T @ differences, differences[n // 2].tolist()
    rising = {"A": np.diff(np.eye(n, dtype=int), axis=0), "relations": ">=", "b": [1] * (n - 1)}
    cramped = Problem(Q=square, c=cost, bounds=[0, n - 1 - margin], **rising)
    assert proved(cramped).verdict == "infeasible"
    tilted = Problem(Q=square, c=[-margin, *cost[1:]], bounds=[0, None], **rising)
    assert proved(tilted).verdict == "unbounded"


def test_the_nearest_point_of_a_half_plane():
    problem = Problem(Q=[[2, 0], [0, 2]], c=[0, 0], A=[[1, 2]], relations=">=", b=[1])
    result = proved(problem)
    assert result.x == {"x1": Fraction(1, 5), "x2": Fraction(2, 5)}
    assert (result.duals, result.method) == ({"r1": Fraction(2, 5)}, "deep-cut")


def test_a_dense_portfolio_in_floats_goes_to_multi_cut():
    result = proved(portfolio(120))
    assert (result.verdict, result.method) == ("optimal", "multi-cut")


def test_a_solve_that_runs_out_of_steps_gives_a_point_that_meets_the_equality():
    problem = portfolio(40)
    result = ellipsolve.solve(problem, iteration_limit=3)
    assert (result.reason, sum(result.x.values())) == ("iteration_limit", 1)
    assert ellipsolve.check(problem, result)


def test_time_can_run_out_in_every_stage(monkeypatch):
    problem, poll = portfolio(30), Monitor.poll
    least, last_stages = proved(problem).objective, {}

    def run_out_after(polls):
        countdown = iter(range(polls, -(10**6), -1))

        def counted(monitor):
            poll(monitor)
            if next(countdown) == 0:
                raise Undecided("time_limit")

        monkeypatch.setattr(Monitor, "poll", counted)
        return ellipsolve.solve(problem)

    for polls in range(0, 10**4, 2):
        if (result := run_out_after(polls)).verdict == "optimal":
            break
        assert result.reason == "time_limit"
        assert ellipsolve.check(problem, result)
        last_stages[frozenset(result.stats["stage_seconds"])] = result
    assert frozenset({"convexity"}) in last_stages
    for stages, result in last_stages.items():
        if "exact" in stages:
            assert float(result.objective) == pytest.approx(float(least), rel=1e-5)
    assert any("exact" in stages for stages in last_stages)


def test_complementarity_on_positive_definite_matrices():
    random = Random(9)
    for n in [*[1, 2, 3, 5, 8, 20] * 3, 60]:
        matrix = gram(random, n, n) + np.eye(n, dtype=int)
        q = [fractional(random) for _ in range(n)]
        solution = solve_complementarity(matrix.tolist(), q)
        assert solution.w == list(matrix @ solution.z + q)
        assert all(min(pair) == 0 for pair in zip(solution.z, solution.w, strict=True))


def test_complementarity_on_a_large_sparse_matrix():
    line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(40, 40))
    membrane = sparse.csr_array(sparse.kronsum(line, line))
    q = np.random.default_rng(0).integers(-3, 5, 1600)
    solution = solve_complementarity(membrane, q)
    assert all(min(pair) == 0 for pair in zip(solution.z, solution.w, strict=True))
    assert membrane @ np.array(solution.z, float) + q == pytest.approx(
        np.array(solution.w, float), abs=1e-9
    )


def test_complementarity_without_a_solution_has_a_proof():
    solution = solve_complementarity([[1, -1], [-1, 1]], [-1, -1])
    assert (solution.z, solution.result.verdict) == (None, "unbounded")
    assert ellipsolve.check(solution.problem, solution.result)


def test_complementarity_refuses_other_matrices_in_its_own_terms():
    with pytest.raises(InputError, match="M is not symmetric"):
        solve_complementarity([[1, 2], [0, 1]], [1, 1])
    with pytest.raises(InputError, match="M has to be positive semidefinite"):
        solve_complementarity([[1, 2], [2, 1]], [1, 1])


def test_complementarity_takes_a_tolerance_for_a_matrix_that_rounding_made_indefinite():
    matrix, q = [[1, 1], [1, "0.9999999999999999"]], [-1, -2]
    with pytest.raises(InputError, match="M's diagonal"):
        solve_complementarity(matrix, q)
    solution = solve_complementarity(matrix, q, tolerance=1e-9)
    assert [float(value) for value in solution.z] == pytest.approx([0, 2])
    assert ellipsolve.check(solution.problem, solution.result, tolerance=1e-9)


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_an_optimum_that_is_not_unique_comes_in_short_numbers(method):
    problem = Problem(Q=[[1, 1], [1, 1]], c=[-3, -3], A=[], b=[], bounds=[0, 7])
    assert sorted(proved(problem, method=method).x.values()) == [0, 3]
