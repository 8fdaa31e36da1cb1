import json
from collections import Counter

import pytest

import ellipsolve
from benchmarks.models import dense_problem
from ellipsolve import Problem, Stopped
from ellipsolve.solver import kinds
from tests.support.solving import TEXTBOOK, Log, proved

METHODS = ["khachiyan", "deep-cut", "multi-cut"]


@pytest.mark.parametrize("method", METHODS)
def test_an_iteration_limit_is_met_exactly(method):
    log = Log()
    result = ellipsolve.solve(Problem(**TEXTBOOK), method=method, iteration_limit=3, observer=log)
    assert (result.verdict, result.reason) == ("unknown", "iteration_limit")
    assert [entry["iteration"] for entry in log] == [1, 2, 3]


@pytest.mark.parametrize("method", METHODS)
def test_a_time_limit_gives_unknown(method):
    result = ellipsolve.solve(dense_problem(30, 10), method=method, time_limit=1e-6)
    assert (result.verdict, result.reason) == ("unknown", "time_limit")


@pytest.mark.parametrize("method", METHODS)
def test_the_observer_can_stop_a_solve(method):
    with pytest.raises(Stopped):
        ellipsolve.solve(Problem(**TEXTBOOK), method=method, observer=Log(stop_after=3))


def test_unknown_keeps_a_feasible_point():
    problem = Problem(**TEXTBOOK)
    result = ellipsolve.solve(problem, method="deep-cut", iteration_limit=40)
    assert result.verdict == "unknown"
    assert 0 < result.objective < 43
    assert ellipsolve.check(problem, result)


def test_a_long_log_is_thinned_but_keeps_its_start_and_end():
    log = Log()
    result = proved(dense_problem(120, 40), method="deep-cut", observer=log)
    iterations = [entry["iteration"] for entry in log]
    assert iterations[:1000] == list(range(1, 1001))
    assert iterations == sorted(set(iterations))
    assert iterations[-1] == result.stats["iterations"] > 5000 > len(log)
    assert "center" not in log[0]


@pytest.mark.parametrize("method", METHODS)
def test_each_phase_says_what_it_seeks_in_the_users_names(method):
    log = Log()
    problem = Problem(A=[[1, 1], [-1, -1]], b=[1, -2], c=[1, 0], bounds=[0, None], rows=["p", "q"])
    assert proved(problem, method=method, observer=log).verdict == "infeasible"
    goals = Counter((entry["phase"], entry["goal"]) for entry in log)
    assert [phase for phase, _ in goals] == list(range(1, len(goals) + 1))
    assert {entry["cut"] for entry in log} <= {"p", "q", "x1", "x2", "objective", "all"}


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_numbers_past_floats_leave_the_log_valid_json(method):
    log = Log()
    problem = Problem(sense="max", c=[1, "1e400"], A=[["1e-400", 1]], b=["1e400"], bounds=[0, None])
    result = proved(problem, method=method, observer=log)
    assert result.objective == 10**800
    assert json.loads(json.dumps([log, result.approx], allow_nan=False))[1]["objective"] is None


def test_a_verdict_whose_proof_fails_is_withheld(monkeypatch):
    wrong = ellipsolve.Result("infeasible", farkas={})
    monkeypatch.setattr(kinds, "result_of", lambda model, outcome: wrong)
    assert ellipsolve.solve(Problem(**TEXTBOOK)).verdict == "unknown"


@pytest.mark.parametrize("options", [{"method": m} for m in METHODS[:2]] + [{"precision_bits": 99}])
def test_a_dense_method_refuses_what_would_not_fit_in_memory(options):
    problem = Problem(A=[], b=[], c=[1] * 5000, bounds=[0, 1])
    with pytest.raises(ellipsolve.InputError, match="5,000 variables"):
        ellipsolve.solve(problem, **options)
    assert proved(problem).objective == 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("extra", [{}, {"explain": True}])
@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({"A": [], "b": []}, "feasible"),
        ({"A": [], "b": [], "c": [], "offset": 3}, "optimal"),
        ({"A": [[]], "b": [0], "integer": True}, "feasible"),
        ({"A": [[]], "b": [-1]}, "infeasible"),
        ({"A": [[]], "b": [0], "relations": "<"}, "infeasible"),
    ],
)
def test_a_problem_with_no_variables(fields, verdict, method, extra):
    assert proved(Problem(**fields), method=method, observer=Log(), **extra).verdict == verdict
