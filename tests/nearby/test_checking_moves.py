"""The checker holds every move to its allowance, and then checks the moved problem."""

from fractions import Fraction

import pytest

import ellipsolve
from ellipsolve import InputError, Problem
from ellipsolve.formats import result_from_json

FIELDS = {
    "A": [[10**9, 1], ["0.01", 0], [1, 1], [1, -1]],
    "relations": [">=", "<=", "<", "="],
    "b": [0, 0, 5, 0],
    "rows": ["big", "small", "strict", "equal"],
    "variables": ["x", "y"],
    "bounds": [[-2000, None], [0, 1]],
}
LINEAR = Problem(**FIELDS, c=["0.5", 0])
QUADRATIC = Problem(A=[], b=[], variables=["x", "y"], Q=[[4, 0], [0, 1]])
AT_ZERO = {"verdict": "feasible", "x": {"x": "0", "y": "0"}}


def reason(problem, nearby, tolerance=0.001):
    return ellipsolve.check(problem, AT_ZERO | {"nearby": nearby}, tolerance=tolerance).reason


@pytest.mark.parametrize(
    ("problem", "nearby"),
    [
        (LINEAR, {"rows": {"big": ["-0.001", None]}}),
        (LINEAR, {"rows": {"small": [None, "0.00001"]}}),
        (LINEAR, {"rows": {"equal": ["-0.001", "0.001"]}}),
        (LINEAR, {"bounds": {"x": ["-2002", None]}}),
        (LINEAR, {"bounds": {"y": ["-0.001", "1"]}}),
        (LINEAR, {"c": {"y": "-0.0005"}}),
        (QUADRATIC, {"Q": {"y": {"y": "1.004"}}}),
        (QUADRATIC, {"Q": {"x": {"y": "0.004"}, "y": {"x": "0.004"}}}),
    ],
)
def test_a_move_may_use_its_whole_allowance_and_no_more(problem, nearby):
    assert reason(problem, nearby) is None
    assert "more than the tolerance of 0.000999" in reason(problem, nearby, 0.000999)
    assert "more than the tolerance of 0 " in reason(problem, nearby, 0)


@pytest.mark.parametrize(
    ("problem", "nearby", "words"),
    [
        (LINEAR, {"rows": {"big": ["1e-9", None]}}, "inwards"),
        (LINEAR, {"rows": {"big": [None, None]}}, "adds or drops"),
        (LINEAR, {"bounds": {"x": ["-2000", "1e99"]}}, "adds or drops"),
        (LINEAR, {"rows": {"strict": [None, "5.000001"]}}, "strict row"),
        (LINEAR, {"rows": {"x": ["0", None]}}, "no row"),
        (LINEAR, {"c": {"big": "0"}}, "no variable"),
        (LINEAR, {"Q": {"x": {"x": "1e-30"}}}, "more than"),
        (Problem(**FIELDS), {"c": {"x": "0"}}, "no objective"),
        (QUADRATIC, {"Q": {"x": {"y": "0.001"}}}, "mirror"),
        (QUADRATIC, {"c": {"x": "1e-30"}}, "more than"),
    ],
)
def test_moves_that_are_never_allowed(problem, nearby, words):
    assert words in reason(problem, nearby)


def test_the_proof_is_held_against_the_moved_problem():
    problem = Problem(A=[[1]], b=[1], c=[-1], bounds=[0, None])
    result = ellipsolve.solve(problem).to_json() | {"nearby": {"rows": {"r1": [None, "1.0001"]}}}
    assert "falls short" in ellipsolve.check(problem, result, tolerance=0.001).reason


def test_a_moved_q_has_to_be_convex():
    problem = Problem(A=[], b=[], Q=[[1, 0], [0, 0]])
    result = ellipsolve.solve(problem).to_json() | {"nearby": {"Q": {"x2": {"x2": "-1e-9"}}}}
    assert "not convex" in ellipsolve.check(problem, result, tolerance=0.001).reason


def test_integers_stay_whole():
    problem = Problem(A=[], b=[], bounds=[[0, 1]], integer=True)
    result = {
        "verdict": "feasible",
        "x": {"x1": "1.0001"},
        "nearby": {"bounds": {"x1": [0, 1.001]}},
    }
    assert "not whole" in ellipsolve.check(problem, result, tolerance=0.001).reason


def test_nearby_and_warnings_survive_json():
    problem = Problem(A=[[1]], b=[0.3], c=[1], bounds=[0.1 + 0.2, 1])
    for tolerance in (0, Fraction(1, 10**9)):
        result = ellipsolve.solve(problem, tolerance=tolerance)
        assert result.nearby or result.warnings
        assert result_from_json(result.to_json()) == result


@pytest.mark.parametrize("tolerance", [-1e-9, 0.0011, float("nan"), True, "loose"])
def test_a_tolerance_out_of_range_is_refused(tolerance):
    with pytest.raises(InputError, match="tolerance"):
        ellipsolve.solve(LINEAR, tolerance=tolerance)
    with pytest.raises(InputError, match="tolerance"):
        ellipsolve.check(LINEAR, AT_ZERO, tolerance=tolerance)


@pytest.mark.parametrize("nearby", [[], {"rows": []}, {"rows": {"big": "0"}}, {"Q": {"x": "1"}}])
def test_a_malformed_nearby_is_refused_by_place(nearby):
    with pytest.raises(InputError, match="/nearby"):
        reason(LINEAR, nearby)
