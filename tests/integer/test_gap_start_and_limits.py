from fractions import Fraction
from random import Random

import pytest

import ellipsolve
from ellipsolve import InputError, Problem, Stopped
from tests.support.solving import TEXTBOOK, Log, proved


@pytest.fixture(scope="module")
def problem():
    random = Random(5)
    A = [[random.randint(100, 999) for _ in range(24)] for _ in range(4)]
    c = [sum(column) // 4 + random.randint(0, 60) for column in zip(*A, strict=True)]
    b = [sum(row) // 2 for row in A]
    return Problem(sense="max", c=c, offset=7, A=A, b=b, bounds=[0, 1], integer=True)


@pytest.fixture(scope="module")
def best(problem):
    return proved(problem, proof_version=2)


@pytest.mark.parametrize("options", [{"gap": 0.02}, {"absolute_gap": 140}])
def test_a_gap_ends_the_search_with_a_proved_bound(problem, best, options):
    result = proved(problem, **options)
    assert result.verdict == "feasible"
    assert result.objective <= best.objective <= result.bound
    allowed = options.get("absolute_gap") or result.objective * Fraction(2, 100)
    assert 0 < result.bound - result.objective <= allowed
    assert result.stats["nodes"] < best.stats["nodes"]


def test_a_closed_gap_is_optimal(problem, best):
    result = proved(problem, gap=1e-9)
    assert (result.verdict, result.objective, result.bound) == ("optimal", best.objective, None)


@pytest.mark.parametrize("version", [1, 2])
def test_a_later_limit_proves_a_better_bound(problem, best, version):
    early, late = (
        ellipsolve.solve(problem, iteration_limit=limit, proof_version=version)
        for limit in (80, 900)
    )
    for result in (early, late):
        assert (result.verdict, result.reason) == ("unknown", "iteration_limit")
        assert result.tree
        assert ellipsolve.check(problem, result.to_json())
        assert any("proof_version" in warning for warning in result.warnings) == (version == 1)
    assert late.objective <= best.objective <= late.bound < early.bound


def test_an_interruption_keeps_the_best_point_and_a_bound(problem, best):
    with pytest.raises(Stopped) as caught:
        ellipsolve.solve(problem, observer=Log(stop_after=300))
    result = caught.value.result
    assert result.objective <= best.objective <= result.bound
    assert ellipsolve.check(problem, result)


def test_a_whole_start_survives_the_earliest_limit(problem, best):
    assert ellipsolve.solve(problem, start=best, iteration_limit=1).objective == best.objective


def test_a_partial_start_is_completed(problem, best):
    start = {name: float(value) for name, value in list(best.x.items())[:18]}
    result = ellipsolve.solve(problem, start=start, iteration_limit=60, proof_version=2)
    assert (result.objective, result.warnings) == (best.objective, [])


@pytest.mark.parametrize(
    ("start", "words"),
    [
        ({"x1": 3, "x2": 2}, "no feasible point"),
        ({"x1": "1/2"}, "'x1' is not whole"),
        ({"x2": -1}, "'x2' is outside its bounds"),
        ({"x1": 1, "y": 0}, "names 'y'"),
    ],
)
def test_a_start_that_is_of_no_use_draws_a_warning(start, words):
    result = proved(Problem(**TEXTBOOK, integer=True), start=start)
    assert result.objective == 39
    assert [warning for warning in result.warnings if words in warning]


@pytest.mark.parametrize(
    "options",
    [{"gap": -1}, {"gap": True}, {"proof_version": 3}, {"start": [1]}, {"start": {"x1": "nan"}}],
)
def test_bad_options_name_their_place(options):
    with pytest.raises(InputError, match=f"/options/{next(iter(options))}"):
        ellipsolve.solve(Problem(**TEXTBOOK, integer=True), **options)
