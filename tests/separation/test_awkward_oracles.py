"""An oracle that is slow, raises, or returns something odd never makes for a wrong verdict."""

import math
import time
from fractions import Fraction
from functools import partial

import gmpy2
import numpy as np
import pytest

import ellipsolve
from ellipsolve import InputError, Oracle, Problem, Stopped
from ellipsolve.solver.jit.interpreter import Misinterpreted
from ellipsolve.solver.monitor import Undecided
from tests.support.hidden_rows import checked, cross_polytope, disc, weighted_sum
from tests.support.solving import Log

BOX = weighted_sum(2, bounds=[-5, 5])


@pytest.fixture(params=["deep-cut", "multi-cut"])
def solve(request):
    return lambda oracle, problem=BOX, **options: checked(
        ellipsolve.solve(problem, separate=oracle, method=request.param, **options)
    )


@pytest.mark.parametrize("nothing", [None, {}, [], (), [{}], {"A": [], "b": []}])
def test_ways_to_accept(solve, nothing):
    assert solve(lambda x: nothing).objective == 15


def test_a_generator_and_arrays(solve):
    def oracle(x):
        if rows := cross_polytope(x):
            yield {"A": np.array([list(rows["A"][0].values())]), "b": np.ones(1)}

    assert solve(oracle).objective == 2


@pytest.mark.parametrize(
    "error",
    [KeyError("x"), Undecided("time_limit"), Stopped(), Misinterpreted(), StopIteration()],
    ids=lambda error: type(error).__name__,
)
def test_its_exception_reaches_the_caller(solve, error):
    calls = []

    def oracle(x):
        calls.append(x)
        raise error

    with pytest.raises(type(error)) as caught:
        solve(oracle)
    assert caught.value is error
    assert caught.traceback[-1].name == "oracle"
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (True, "/separate: The oracle returned a value of type bool"),
        ([[1, 1], 1], "/separate/0: The oracle returned a value of type list"),
        ({"A": [{"x3": 1}], "b": [1]}, "/separate/A/0/x3"),
        ({"A": [[1, 1]]}, "/separate/b"),
        ({"x1": 1}, "/separate/x1"),
        ({"A": [[1, math.nan]], "b": [1]}, "/separate/A/0/1"),
    ],
)
def test_malformed_rows_are_refused_with_their_place(solve, returned, message):
    with pytest.raises(InputError, match=message):
        solve(lambda x: returned)


def test_a_strict_row_is_refused_with_integers(solve):
    row = {"A": [[1, 1]], "relations": "<", "b": [-1]}
    with pytest.raises(InputError, match="strict rows cannot go with integer"):
        solve(lambda x: row, weighted_sum(2, bounds=[-5, 5], integer=True))


def test_what_is_no_oracle_is_refused():
    with pytest.raises(InputError, match="cannot be called"):
        ellipsolve.solve(BOX, separate={"A": [], "b": []})
    with pytest.raises(InputError, match="round_limit"):
        Oracle(disc, round_limit=0)


def test_a_name_in_use_gets_a_number(solve):
    def oracle(x):
        return (rows := cross_polytope(x)) and rows | {"rows": ["cut"]}

    result = solve(oracle, BOX.changed(add={"rows": ["cut"], "A": [[1, 1]], "b": [9]}))
    assert result.objective == 2
    assert len(result.duals) == 2
    assert all(name.startswith("cut_") for name in result.duals)


def test_it_may_spoil_its_argument_and_keeps_the_callers_settings(solve):
    settings = np.geterr(), gmpy2.get_context().precision

    def oracle(x):
        assert (np.geterr(), gmpy2.get_context().precision) == settings
        rows = cross_polytope(x)
        x.clear()
        return rows

    assert solve(oracle).x == {"x1": 0, "x2": 1}


@pytest.mark.parametrize("side", [100, 15, math.inf])
def test_a_row_that_is_not_broken_is_no_acceptance(solve, side):
    result = solve(lambda x: {"A": [[1, 2]], "b": [side]})
    assert (result.verdict, result.reason) == ("unknown", "precision_lost")
    assert (result.x, result.bound) == (None, 15)
    assert "no new row that it breaks" in result.warnings[0]


def test_rounding_in_the_oracle_ends_without_a_verdict_unless_it_has_a_margin(solve):
    def oracle(x, margin):
        broken = 0.1 * float(x["x1"]) > 0.3 + margin
        return {"rows": ["tenth"], "A": [[0.1]], "b": [0.3]} if broken else None

    problem = weighted_sum(1, bounds=[0, 5])
    result = solve(partial(oracle, margin=0), problem)
    assert (result.verdict, result.bound) == ("unknown", 3)
    assert "'tenth'" in result.warnings[0]
    assert solve(partial(oracle, margin=1e-9), problem).objective == 3


def test_a_tolerance_holds_if_the_oracle_accepts_the_point():
    rounded = Problem(A=[[1, 1]], relations="=", b=[0.1 + 0.2], bounds=[[0, 0.1], [0, 0.2]])
    result = ellipsolve.solve(rounded, separate=cross_polytope, tolerance=1e-9)
    assert (result.verdict, result.nearby is None) == ("feasible", False)
    assert ellipsolve.check(result.problem, result, tolerance=1e-9)


def test_a_tolerance_does_not_overrule_the_oracle():
    def oracle(x):
        if x["x1"] < Fraction("0.30000000000000004"):
            return {"rows": ["least"], "A": [[1]], "relations": ">=", "b": [0.1 + 0.2]}
        return {"rows": ["most"], "A": [[1]], "b": [0.3]}

    result = ellipsolve.solve(weighted_sum(1), separate=oracle, tolerance=1e-9)
    assert (result.verdict, result.x) == ("unknown", None)
    assert "`tolerance` has moved it" in result.warnings[0]


def test_endless_rows_end_at_the_round_limit_with_a_bound(solve):
    result = solve(Oracle(disc, round_limit=12), weighted_sum(2))
    assert (result.verdict, result.reason) == ("unknown", "iteration_limit")
    assert result.stats["rounds"] == 12
    assert 5 < result.bound**2 < 5.1
    assert result.tree is not None
    assert result.x is None or disc(result.x) is None
    assert "round_limit" in result.warnings[0]


def test_by_default_rounds_end_once_the_answer_only_creeps():
    def oracle(x):
        return {"A": [[1]], "b": [1 + (x["x1"] - 1) / 100]} if x["x1"] > 1 else None

    solve = partial(ellipsolve.solve, weighted_sum(1, bounds=[0, 2]))
    result = checked(solve(separate=oracle))
    assert (result.reason, result.stats["rounds"] < 40) == ("iteration_limit", True)
    assert 1 < result.bound < 1.000001
    assert solve(separate=Oracle(oracle, round_limit=40)).stats["rounds"] == 40


def test_rows_that_grow_without_end_stop_at_the_limit_on_digits(solve):
    def oracle(x):
        return {"A": [[1]], "b": [x["x1"] ** 30]} if x["x1"] > 0 else None

    result = solve(oracle, weighted_sum(1, bounds=[0, "1/2"]))
    assert (result.verdict, result.reason) == ("unknown", "iteration_limit")
    assert "digits" in result.warnings[0]


def test_a_gap_settles_for_an_accepted_centre():
    result = checked(ellipsolve.solve(BOX, separate=disc, gap=1e-6))
    assert result.verdict == "feasible"
    assert result.objective**2 < 5 < result.bound**2 < 5.0001
    assert disc(result.x) is None


def test_a_centre_answers_a_question_of_feasibility():
    problem = Problem(A=[[1, 1]], relations=">", b=["1.414"])
    result = checked(ellipsolve.solve(problem, separate=disc))
    assert (result.verdict, result.stats["rounds"]) == ("feasible", 0)
    assert disc(result.x) is None


def test_whole_points_of_a_disc_are_decided(solve):
    result = solve(partial(disc, radius=10), weighted_sum(2, integer=True, bounds=[-99, 99]))
    assert (result.verdict, result.objective) == ("optimal", 22)


def test_a_slow_oracle_is_not_called_again_past_the_time_limit(solve):
    def oracle(x):
        time.sleep(0.3)
        return cross_polytope(x)

    result = solve(oracle, time_limit=0.25)
    assert (result.verdict, result.reason) == ("unknown", "time_limit")
    assert result.stats["oracle_calls"] <= 1
    assert result.stats["seconds"] >= result.stats["oracle_seconds"]


@pytest.mark.parametrize("integer", [False, True])
def test_a_point_at_a_limit_is_one_that_the_oracle_accepts(solve, integer):
    problem = weighted_sum(3, bounds=[-9, 9], integer=integer)
    oracle = partial(cross_polytope, radius=Fraction(7, 2))
    for limit in (1, 5, 20, 100):
        result = solve(Oracle(oracle, whole_only=True), problem, iteration_limit=limit)
        assert result.stats["iterations"] <= limit
        assert result.x is None or oracle(result.x) is None
        assert result.bound is None or result.bound >= 9


def test_an_observer_hears_only_of_accepted_points_and_can_stop(solve):
    class Watcher(Log):
        def so_far(self, result):
            assert disc(result.x) is None

        def should_stop(self):
            return any(entry["round"] == 3 for entry in self[-1:])

    with pytest.raises(Stopped) as caught:
        solve(disc, observer=Watcher())
    result = checked(caught.value.result)
    assert (result.reason, result.stats["rounds"]) == ("interrupted", 3)
    assert result.x is None or disc(result.x) is None
    assert result.bound**2 > 5
