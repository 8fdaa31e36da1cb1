"""Models whose exact answer is spoilt by rounding, and models that only look so."""

import json
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import ellipsolve
from ellipsolve import InputError, Problem
from ellipsolve.result import Nearby
from tests.support.solving import TEXTBOOK, Log

CASES = sorted((Path(__file__).parent / "cases").glob("*.json"))
TOLERANCE = 1e-7


def case(name):
    return ellipsolve.read(Path(__file__).parent / "cases" / f"{name}.json")


def solved(problem, tolerance=TOLERANCE, **options):
    result = ellipsolve.solve(problem, tolerance=tolerance, **options)
    assert ellipsolve.check(problem, result.to_json(), tolerance=tolerance)
    assert bool(ellipsolve.check(problem, result)) == (result.nearby is None)
    return result


def advised(text):
    return float(re.search(r'"tolerance": (\d[\d.]*(e-\d+)?)', text)[1])


def assert_mended(problem, as_written, objective, **options):
    """Exact and warned of without a tolerance; right, with the tolerance that the warning names."""
    exact = solved(problem, 0, **options)
    assert (exact.verdict, exact.nearby) == (as_written, None)
    [warning] = exact.warnings
    result = solved(problem, advised(warning), **options)
    assert result.nearby is not None
    assert (result.verdict, result.warnings) == ("optimal", [])
    assert float(result.objective) == pytest.approx(objective, rel=2e-6)
    return result


def assert_sound(problem, tolerance=TOLERANCE):
    exact, result = solved(problem, 0), solved(problem, tolerance)
    assert (result.nearby, result.warnings, exact.warnings) == (None, [], [])
    assert (result.verdict, result.objective, result.x) == (exact.verdict, exact.objective, exact.x)
    return result


def markov(seed, dtype=np.float64, states=12, actions=3):
    """Balance rows, rewards, and the best average reward by value iteration."""
    random = np.random.default_rng(seed)
    transition = random.random((states * actions, states))
    transition /= transition.sum(axis=1, keepdims=True)
    reward, values = random.random(states * actions), np.zeros(states)
    for _ in range(200):
        values = (reward + transition @ (values - values[0])).reshape(states, -1).max(axis=1)
    stay = np.kron(np.eye(states), np.ones(actions))
    return stay - transition.astype(dtype).T, reward, values[0]


def markov_primal(balance, reward, **more):
    rows, sides = np.vstack([balance, np.ones(len(reward))]), [0] * len(balance) + [1]
    return Problem(A=rows, b=sides, relations="=", c=reward, sense="max", bounds=[0, None], **more)


def test_the_cases_are_there():
    assert len(CASES) == 8


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_case_is_right_with_a_tolerance_and_names_it_without(path):
    problem, expected = ellipsolve.read(path), json.loads(path.read_text())["expected"]
    result = solved(problem)
    assert result.verdict == expected["within_tolerance"]["verdict"]
    assert float(result.objective) == pytest.approx(expected["within_tolerance"]["objective"], 1e-7)
    if result.nearby and result.nearby.Q:
        with pytest.raises(InputError) as refusal:
            ellipsolve.solve(problem)
        assert len(str(refusal.value)) < 400
        assert solved(problem, advised(str(refusal.value))).verdict == "optimal"
        return
    exact = solved(problem, 0)
    assert expected["exact_verdict"] in (exact.verdict, "refused")
    assert "tolerance" in " ".join(problem.warnings + problem.warnings_for(exact))


def test_a_clean_vertex_stays_clean():
    crossed = solved(case("bounds-crossed-by-rounding"))
    assert crossed.nearby == Nearby(bounds={"x1": (0, 0)})
    assert crossed.to_json()["nearby"] == {"bounds": {"x1": ["0", "0"]}}
    assert solved(case("integer-bound-just-below-whole")).nearby == Nearby(bounds={"x1": (0, 7)})
    second = solved(case("second-objective-after-float-optimum"))
    assert second.nearby == Nearby({"r4": (Fraction(930, 11), Fraction("84.54545454545455"))})
    assert second.objective == Fraction(359, 11)
    [(low, high)] = solved(case("transport-normalised-masses")).nearby.rows.values()
    assert 0 < high - low < 1e-15


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("seed", range(3))
def test_balance_rows_that_depend_on_each_other_but_for_rounding(seed, dtype):
    balance, reward, best = markov(seed, dtype)
    problem = markov_primal(balance, reward)
    result = assert_mended(problem, solved(problem, 0).verdict, best)
    assert max(map(abs, result.duals.values())) < 10


@pytest.mark.parametrize("seed", range(4))
def test_columns_that_depend_on_each_other_but_for_rounding(seed):
    balance, reward, best = markov(seed)
    rows = np.hstack([balance.T, np.ones((len(reward), 1))])
    problem = Problem(A=rows, b=reward, relations=">=", c=[0] * len(balance) + [1])
    result = assert_mended(problem, solved(problem, 0).verdict, best)
    assert result.nearby.c
    assert max(map(abs, result.x.values())) < 10


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_larger_ones_are_never_solved_as_they_are_written(dtype):
    balance, reward, best = markov(0, dtype, states=35, actions=2)
    rows = np.hstack([balance.T, np.ones((len(reward), 1))])
    dual = Problem(A=rows, b=reward, relations=">=", c=[0] * len(balance) + [1])
    for problem in (markov_primal(balance, reward), dual):
        log = Log()
        result = solved(problem, observer=log)
        assert float(result.objective) == pytest.approx(best)
        assert len(result.nearby.rows) + len(result.nearby.c) == 1
        assert {entry["goal"] for entry in log} == {"optimum"}


def test_a_row_that_is_close_to_the_others_but_not_by_rounding_counts():
    balance, reward, best = markov(0, states=35, actions=2)
    balance[0] += 1e-7 * np.resize([1, -1], len(reward))
    assert assert_sound(markov_primal(balance, reward), 1e-6).objective < best - 1e-5


def test_near_dependent_rows_under_a_quadratic_objective():
    balance, reward, _ = markov(0, states=4, actions=2)
    square = -np.eye(len(reward))
    intended = solved(markov_primal(balance[1:], reward, Q=square), 0)
    problem = markov_primal(balance, reward, Q=square)
    assert_mended(problem, solved(problem, 0).verdict, float(intended.objective))


@pytest.mark.parametrize("more", [{}, {"integer": ["x3"]}, {"Q": [{}, {}, {"x3": 1}]}])
def test_unbounded_by_rounding(more):
    rows = {"A": [[1, -1, 0], [0, 0, 1]], "relations": ">=", "b": [1, 0]}
    problem = Problem(**rows, c=[0.3, -(0.1 + 0.2), 1], bounds=[0, None], **more)
    result = assert_mended(problem, "unbounded", 0.3)
    assert len(result.nearby.c) == 1


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    ("fields", "as_written", "objective"),
    [
        ({"A": [[1, 1]], "b": [0.7 / 0.1]}, "optimal", 21),
        ({"A": [[1, 1]], "b": [6.9999995]}, "optimal", 21),
        ({"A": [[1, 1]], "b": [0.7 / 0.1], "relations": "="}, "infeasible", 21),
        ({"A": [[0.1 + 0.2, 0.3]], "b": [0.9]}, "optimal", 9),
        ({"A": [[1 / 3, 1 / 3]], "b": [1], "relations": "="}, "infeasible", 9),
        ({"A": [[1, 1]], "b": [5], "bounds": [[0, 9], [3 * 0.1 / 0.3, 9]]}, "optimal", 14),
        ({"A": [[1, -1], [0, 1]], "b": [0, 0.7 / 0.1], "integer": ["x1"]}, "optimal", 35),
    ],
)
def test_whole_points_that_rounding_shuts_out(fields, as_written, objective, version):
    usual = {"c": [3, 2], "sense": "max", "bounds": [0, 9], "integer": True}
    assert_mended(Problem(**usual | fields), as_written, objective, proof_version=version)


def test_a_capacity_that_is_the_float_sum_of_the_best_load():
    weights = np.random.default_rng(3).uniform(1, 30, 9)
    capacity = np.nextafter(weights[::2].sum(), 0) - 1e-13
    fields = {"A": [weights], "b": [capacity], "c": weights, "bounds": [0, 1]}
    assert_mended(
        Problem(**fields, sense="max", integer=True), "optimal", capacity, proof_version=2
    )


def test_a_total_just_off_whole_does_not_make_the_search_endless():
    fields = {"A": [[1] * 40], "b": [20 - 4e-15], "relations": "=", "bounds": [0, 1]}
    assert solved(Problem(**fields, c=list(range(40)), integer=True)).objective == 190


@pytest.mark.parametrize("tolerance", [1e-7, 1e-3])
@pytest.mark.parametrize("big", [10**9, 1e9 / 3])
def test_a_big_m_gains_nothing(big, tolerance):
    fields = {"A": [[1, -big]], "b": [0], "c": [-1, 1000], "bounds": [[0, 100], [0, 1]]}
    assert assert_sound(Problem(**fields, integer=["x2"]), tolerance).objective == 0
    shut = fields | {"bounds": [[0, 100], [0, 0]]}
    assert assert_sound(Problem(**shut), tolerance).objective == 0
    needed = fields | {"A": [[1, -big], [0, 1]], "b": [0, 0], "bounds": [[5, 100], [0, 1]]}
    assert assert_sound(Problem(**needed, integer=["x2"]), tolerance).verdict == "infeasible"


@pytest.mark.parametrize("tolerance", [1e-9, 1e-3])
@pytest.mark.parametrize(
    "fields",
    [
        TEXTBOOK,
        TEXTBOOK | {"integer": True},
        TEXTBOOK | {"b": [12.000123456789012, 10 / 3]},
        TEXTBOOK | {"b": [-1, 10]},
        TEXTBOOK | {"relations": ">="},
        TEXTBOOK | {"Q": [[-1, -1], [-1, -1]]},
        {"A": [], "b": [], "c": [-1], "bounds": [0, 10**7], "integer": True},
        {"A": [[1]], "b": [9999999.5], "c": [-1], "bounds": [0, None], "integer": True},
    ],
)
def test_a_sound_answer_stays(fields, tolerance):
    assert_sound(Problem(**fields), tolerance)


@pytest.mark.parametrize("more", [{}, {"integer": ["x2"]}])
def test_infeasible_means_that_the_allowances_do_not_help(more):
    problem = Problem(A=[[1, 0]], b=["0.9999"], bounds=[1, 5], **more)
    assert solved(problem, 4.9e-5).verdict == "infeasible"
    nearby = solved(problem, 5.1e-5).nearby
    assert Fraction("0.9999") < nearby.bounds["x1"][0] <= nearby.rows["r1"][1] < 1


def test_a_real_conflict_is_explained_rather_than_one_of_rounding():
    rows = {"A": [[1, 0], [0, 1]], "b": [0.3 - 0.1 - 0.2, -1], "bounds": [0, None]}
    result = solved(Problem(**rows), explain=True)
    assert (result.conflict.rows, result.nearby, result.warnings) == (["r2"], None, [])
    assert solved(Problem(**rows), 0).warnings == []


def test_too_little_tolerance_draws_the_warning_too():
    result = solved(case("transport-single-precision-masses"), 1e-12)
    assert (result.verdict, advised(result.warnings[0])) == ("infeasible", 1e-7)


def test_strict_rows_never_move():
    both = Problem(A=[[1], [1]], relations=["<", ">"], b=[0.3, 0.1 + 0.2], bounds=[0, 1])
    assert assert_sound(both, 1e-3).verdict == "infeasible"
    one = Problem(A=[[1], [1]], relations=["<", ">="], b=[1, 1], c=[-1], bounds=[0, 2])
    assert (solved(one, 0).verdict, solved(one, 0).warnings) == ("infeasible", [])
    result = solved(one)
    assert (result.verdict, result.objective, list(result.nearby.rows)) == (
        "unattained",
        -1,
        ["r2"],
    )


def test_an_optimum_that_no_tolerance_mends_is_still_warned_of():
    problem = Problem(A=[[0.1 + 0.2, -0.3], [-1, 1]], b=[1, 0], c=[-1, 0], bounds=[0, None])
    result = solved(problem)
    assert (result.nearby, result.objective < -1e16) == (None, True)
    assert "last digits" in result.warnings[0]


@pytest.mark.parametrize("method", ["khachiyan", "deep-cut", "multi-cut"])
def test_every_method_takes_a_tolerance(method):
    problem = Problem(A=[[1]], b=[0.3], c=[1], bounds=[0.1 + 0.2, 1])
    assert assert_mended(problem, "infeasible", 0.3, method=method).objective == Fraction(3, 10)


def test_ranges_are_those_of_the_nearby_problem():
    result = solved(case("second-objective-after-float-optimum"), explain=True)
    assert result.nearby.rows.keys() == {"r4"}
    assert result.ranges.b["r4"][1] == Fraction(930, 11)


@pytest.mark.parametrize("name", ["transport-normalised-masses", "markov-balance-rows"])
def test_a_limit_never_leaves_an_unsound_answer_without_a_word(name):
    problem, seen = case(name), set()
    exact, whole = solved(problem, 0), solved(problem)
    for limit in np.linspace(exact.stats["iterations"], whole.stats["iterations"] + 1, 8):
        result = solved(problem, iteration_limit=int(limit) + 1)
        seen.add(result.nearby is None)
        assert result.verdict != "infeasible"
        if result.nearby is None:
            assert "limit" in result.warnings[0]
        else:
            assert float(result.objective) == pytest.approx(float(whole.objective))
    assert seen == {True, False}


def test_making_sure_of_a_warning_stays_out_of_the_log():
    log = Log()
    result = ellipsolve.solve(case("markov-balance-rows"), observer=log)
    assert result.warnings
    assert log[-1]["iteration"] == result.stats["iterations"]
    assert [entry["iteration"] for entry in log] == sorted(entry["iteration"] for entry in log)


def test_the_example_in_the_manual_runs(capsys):
    manual = (Path(__file__).parents[2] / "docs" / "rounded-data.md").read_text()
    exec(manual.split("```python")[1].split("```")[0], {})
    assert """With "tolerance": 1e-9, the bounds of""" in capsys.readouterr().out
