"""Rows behind an oracle give the verdict of the problem that lists them."""

from collections import Counter
from fractions import Fraction
from functools import partial
from random import Random

import pytest

import ellipsolve
from ellipsolve import Oracle, Problem
from ellipsolve.progress import MAX_LOG_ENTRIES
from tests.support.hidden_rows import checked, cross_polytope, hide_rows, weighted_sum
from tests.support.integer_problems import general, knapsacks
from tests.support.random_problems import CLOSED, fractional, random_problem, tiny
from tests.support.random_quadratic import any_quadratic
from tests.support.solving import Log, proved


def linear(random):
    return Problem(**random_problem(random, numbers=(tiny, fractional)))


def quadratic(random):
    return any_quadratic(random, 3, numbers=(tiny, fractional))


def integer(random):
    if random.random() < 0.5:
        return random.choice((general, knapsacks))(random)
    fields = random_problem(random, relations=CLOSED, numbers=(tiny,), variables=3, rows=3)
    return Problem(**fields, integer=True)


def same_verdict(full, random, whole_only=False, **options):
    known, oracle = hide_rows(full, random)
    expected = proved(full, proof_version=2)
    separate = Oracle(oracle, whole_only=whole_only)
    result = checked(ellipsolve.solve(known, separate=separate, proof_version=2, **options))
    assert (result.verdict, result.objective) == (expected.verdict, expected.objective)
    # The rows keep their names, so the proof holds for the whole problem too.
    assert ellipsolve.check(full, result)
    return result.verdict


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
@pytest.mark.parametrize(("kind", "count"), [(linear, 50), (quadratic, 25), (integer, 25)])
def test_same_verdict_as_with_every_row(kind, count, method):
    seen = Counter(
        same_verdict(kind(random), random, whole_only=seed % 2, method=method)
        for seed, random in enumerate(map(Random, range(count)))
    )
    assert {"optimal", "infeasible", "unbounded"} <= seen.keys()


@pytest.mark.parametrize("options", [{"method": "khachiyan"}, {"precision_bits": 100}])
def test_other_arithmetic(options):
    for random in map(Random, range(4)):
        fields = random_problem(random, numbers=(tiny,), variables=2, rows=3)
        same_verdict(Problem(**fields), random, **options)


def test_deep_cut_asks_at_the_centres_and_cuts_with_the_row():
    log, asked = Log(), []

    def oracle(x):
        asked.append((len(log), x, rows := cross_polytope(x)))
        return rows

    result = checked(ellipsolve.solve(weighted_sum(3), separate=oracle, observer=log))
    assert (result.objective, result.stats["separation"]) == (3, "centers")
    assert result.stats["oracle_calls"] == len(asked)
    cuts = [call for call in asked if call[2]][:3]
    for number, (steps, x, _) in enumerate(cuts, 1):
        assert list(x.values()) == pytest.approx(log[steps - 1]["center"], abs=1e-9)
        assert (log[steps]["cut"], log[steps]["separation"]) == (f"oracle{number}", "centers")
        assert log[steps]["log10_volume"] < log[steps - 1]["log10_volume"]
    assert max(value.denominator for _, x, _ in asked for value in x.values()) < 2**50


@pytest.mark.parametrize(("count", "method"), [(12, "deep-cut"), (16, "auto")])
def test_exponentially_many_rows(count, method):
    log = Log()
    result = ellipsolve.solve(
        weighted_sum(count), separate=cross_polytope, method=method, observer=log
    )
    stats = checked(result).stats
    assert result.objective == count
    assert result.problem.size["rows"] == len(result.duals) < stats["rows_added"] < 2**count / 4
    assert stats["separation"] == ("centers" if method == "deep-cut" else "rounds")
    assert len(log) <= MAX_LOG_ENTRIES
    for field in ("phase", "iteration", "seconds", "round"):
        assert [entry[field] for entry in log] == sorted(entry[field] for entry in log)
    ends = [entry for entry in log if entry["goal"] == "rows on demand"]
    assert [entry["round"] for entry in ends] == list(range(1, stats["rounds"] + 1))
    assert (ends[-1]["iteration"], ends[-1]["objective"]) == (stats["iterations"], count)


@pytest.mark.parametrize("whole_only", [False, True])
def test_whole_only_spares_the_oracle_fractions(whole_only):
    asked = []

    def oracle(x):
        asked.extend(x.values())
        return cross_polytope(x, radius=3.5)

    problem = weighted_sum(3, integer=True)
    result = ellipsolve.solve(problem, separate=Oracle(oracle, whole_only=whole_only))
    assert checked(result).objective == 9
    assert all(value.denominator == 1 for value in asked) == whole_only


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize("radius", [10**7, 10**100, 10**900], ids=["1e7", "1e100", "1e900"])
def test_a_row_far_along_the_ray_is_found(radius, integer):
    oracle = partial(cross_polytope, radius=radius)
    result = ellipsolve.solve(weighted_sum(2, integer=integer), separate=oracle)
    assert (checked(result).verdict, result.objective) == ("optimal", 2 * radius)


@pytest.mark.parametrize(("number", "reach"), [(abs, "10^1000"), (float, "10^128")])
def test_unbounded_says_how_far_the_oracle_was_asked(number, reach):
    def oracle(x):
        return {"A": [[1, 0]], "b": [5]} if max(map(number, x.values())) and x["x1"] > 5 else None

    result = checked(ellipsolve.solve(weighted_sum(2, bounds=[0, None]), separate=oracle))
    assert result.verdict == "unbounded"
    assert reach in result.warnings[-1]


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_a_strict_row_does_not_hide_the_one_behind_it(method):
    nearly = 1 - Fraction(1, 10**50)

    def oracle(x):
        if x["x1"] >= 1:
            return {"A": [[1]], "relations": "<", "b": [1]}
        return {"A": [[1]], "b": [nearly]} if x["x1"] > nearly else None

    result = checked(ellipsolve.solve(weighted_sum(1), separate=oracle, method=method))
    assert (result.verdict, result.objective) == ("optimal", nearly)


def test_a_conflict_names_the_oracles_rows():
    def oracle(x):
        if x["x1"] + x["x2"] > 1:
            return {"rows": ["small"], "A": [[1, 1]], "b": [1]}
        return {"rows": ["large"], "A": [[1, 1]], "relations": ">=", "b": [2]}

    result = checked(ellipsolve.solve(weighted_sum(2), separate=oracle, explain=True))
    assert sorted(result.conflict.rows) == ["large", "small"]


def test_ranges_are_withheld():
    result = ellipsolve.solve(weighted_sum(2), separate=cross_polytope, explain=True)
    assert result.ranges is None
    assert "every row" in result.unexplained


def test_a_solve_goes_on_from_the_rows_and_the_answer_of_another():
    solve = partial(ellipsolve.solve, separate=cross_polytope, method="multi-cut")
    first = solve(weighted_sum(5))
    again = checked(solve(first.problem, start=first))
    assert (again.objective, again.stats["rounds"], again.stats["iterations"]) == (5, 1, 0)
    assert checked(solve(first.problem.changed(c={"x1": -9}), start=first)).objective == 9


def test_a_quadratic_solve_at_a_limit_keeps_an_accepted_centre():
    problem = weighted_sum(2, Q=[[-2, 1], [1, -2]], offset=3)
    result = checked(ellipsolve.solve(problem, separate=cross_polytope, iteration_limit=30))
    assert cross_polytope(result.x) is None
    assert 3 < result.objective <= Fraction(13, 3)


def test_without_an_oracle_the_result_holds_the_problem_solved():
    problem = weighted_sum(2, bounds=[0, 1])
    assert ellipsolve.solve(problem).problem is problem
