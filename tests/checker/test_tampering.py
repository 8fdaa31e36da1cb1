"""A proof of each kind is accepted, and rejected once any part of it is changed."""

from fractions import Fraction

import pytest
from gmpy2 import mpq

import ellipsolve
from ellipsolve import Problem
from ellipsolve.checker import check_result
from ellipsolve.model import Model, Row, Variable
from tests.support.solving import TEXTBOOK

RAY = {"c": [-1, 0], "A": [[1, -1]], "b": [1], "bounds": [0, None]}
CLASH = {"A": [[1, 1], [1, 1]], "relations": ["<=", ">="], "b": [1, 2]}
OPEN = {"sense": "max", "c": [1], "A": [[1]], "relations": "<", "b": [1]}
TOUCH = {"A": [[1], [1]], "relations": ["<", ">="], "b": [0, 0]}
BOWL = {"c": [-2, -1], "Q": [[2, 0], [0, 0]], "A": [[0, 1]], "b": [3]}
TROUGH = {"c": [-2, -1], "Q": [[2, 0], [0, 0]], "A": [], "b": []}
WHOLE = {"sense": "max", "c": [2], "A": [[2]], "b": [5], "bounds": [0, None], "integer": True}
ODD = {"A": [[2]], "relations": "=", "b": [1], "integer": True}
BRANCH, CAPPED, EMPTY = {"branch": "x1", "at": "2"}, {"duals": {}}, {"farkas": {"r1": "1"}}

PROOFS = {
    "feasible": (OPEN, {"verdict": "feasible", "x": {"x1": "0"}}),
    "unknown": (OPEN, {"verdict": "unknown", "reason": "time_limit", "x": {"x1": "0"}}),
    "optimal": (
        TEXTBOOK,
        {
            "verdict": "optimal",
            "objective": "300/7",
            "x": {"x1": "15/7", "x2": "8/7"},
            "duals": {"r1": "15/7", "r2": "12/7"},
            "reduced_costs": {},
        },
    ),
    "infeasible": (CLASH, {"verdict": "infeasible", "farkas": {"r1": "1", "r2": "-1"}}),
    "strictly infeasible": (TOUCH, {"verdict": "infeasible", "farkas": {"r1": "1", "r2": "-1"}}),
    "unbounded": (
        RAY,
        {"verdict": "unbounded", "x": {"x1": "0", "x2": "0"}, "ray": {"x1": "1", "x2": "1"}},
    ),
    "unattained": (
        OPEN,
        {
            "verdict": "unattained",
            "objective": "1",
            "x": {"x1": "0"},
            "limit_point": {"x1": "1"},
            "duals": {"r1": "1"},
            "reduced_costs": {},
        },
    ),
    "quadratic": (
        BOWL,
        {
            "verdict": "optimal",
            "objective": "-4",
            "x": {"x1": "1", "x2": "3"},
            "duals": {"r1": "-1"},
            "reduced_costs": {},
        },
    ),
    "priced": (
        {"sense": "max", "c": [-1, "1/3"], "A": [], "b": [], "bounds": [0, "1/2"], "offset": 1},
        {
            "verdict": "optimal",
            "objective": "7/6",
            "x": {"x1": "0", "x2": "1/2"},
            "duals": {},
            "reduced_costs": {"x1": "-1", "x2": "1/3"},
        },
    ),
    "flat ray": (TROUGH, {"verdict": "unbounded", "x": {"x1": "0", "x2": "0"}, "ray": {"x2": "1"}}),
    "tree": (
        WHOLE,
        {"verdict": "optimal", "objective": "4", "x": {"x1": "2"}, "tree": [BRANCH, CAPPED, EMPTY]},
    ),
    "empty tree": (
        ODD,
        {
            "verdict": "infeasible",
            "tree": [{"branch": "x1", "at": "0"}, {"farkas": {"r1": "-1"}}, EMPTY],
        },
    ),
}
HAIR = "1/1" + "0" * 60

TAMPERINGS = [
    ("feasible", {"x": {"x1": "1"}}, "on strict row"),
    ("feasible", {"x": {}}, "no value"),
    ("feasible", {"x": {"x1": "0", "y": "0"}}, "no variable"),
    ("feasible", {"x": None}, "no x"),
    ("feasible", {"objective": HAIR}, "not the value"),
    ("unknown", {"x": {"x1": "2"}}, "breaks row"),
    ("optimal", {"objective": None}, "not the value"),
    ("optimal", {"bound": "42"}, "better than bound"),
    ("optimal", {"duals": {"r1": "15/7", "r2": "12/7", "x1": "0"}}, "no row"),
    ("optimal", {"reduced_costs": None}, "no reduced_costs"),
    ("optimal", {"reduced_costs": {"r1": "0"}}, "no variable"),
    ("priced", {"reduced_costs": {}}, "reduced_costs is not"),
    ("priced", {"reduced_costs": {"x1": "1", "x2": "-1/3"}}, "reduced_costs is not"),
    ("priced", {"x": {"x1": "0", "x2": "1"}}, "outside the bounds"),
    ("infeasible", {"farkas": {"r3": "0"}}, "no row"),
    ("infeasible", {"verdict": "unbounded"}, "no objective"),
    ("infeasible", {"verdict": "unknown", "bound": "0", "tree": [EMPTY]}, "has no bound"),
    ("unbounded", {"ray": None}, "no ray"),
    ("unattained", {"limit_point": {"x1": "2"}, "objective": "2"}, "limit_point breaks row"),
    ("unattained", {"objective": "2"}, "not the value"),
    ("quadratic", {"objective": "-5"}, "not the value"),
    ("quadratic", {"tree": [{"duals": {"r1": "-1"}}]}, "nothing about a quadratic"),
    ("tree", {"verdict": "unattained"}, "integer variables cannot"),
    ("tree", {"tree": [{"branch": "y", "at": "2"}, CAPPED, EMPTY]}, "no integer variable"),
    ("tree", {"tree": [BRANCH, CAPPED, {"farkas": {}}]}, "can hold"),
    ("tree", {"tree": [BRANCH, EMPTY, CAPPED]}, "tree node 1"),
    ("optimal", {"objective": "43"}, "not the value"),
    ("optimal", {"x": {"x1": "3", "x2": "0"}, "objective": "36"}, "falls short"),
    ("optimal", {"x": {"x1": "3", "x2": HAIR}}, "breaks row"),
    ("optimal", {"x": {"x1": "-1", "x2": "0"}}, "outside the bounds"),
    ("optimal", {"duals": {"r1": "-15/7", "r2": "-12/7"}}, "side that it lacks"),
    ("optimal", {"duals": {"r1": "15/7"}}, "bound that"),
    ("optimal", {"duals": None}, "no duals"),
    ("optimal", {"reduced_costs": {"x1": HAIR}}, "reduced_costs"),
    ("optimal", {"verdict": "unattained", "limit_point": {"x1": "15/7", "x2": "8/7"}}, "no strict"),
    ("infeasible", {"farkas": {}}, "can hold"),
    ("infeasible", {"farkas": {"r1": "-1", "r2": "1"}}, "side that it lacks"),
    ("infeasible", {"farkas": {"r1": "2", "r2": "-1"}}, "bound that"),
    ("infeasible", {"verdict": "optimal"}, "no objective"),
    ("strictly infeasible", {"farkas": {"r1": "0", "r2": "0"}}, "can hold"),
    ("unbounded", {"ray": {}}, "does not improve"),
    ("unbounded", {"ray": {"x1": "1"}}, "leaves row"),
    ("unbounded", {"ray": {"x1": "-1"}}, "leaves the bounds"),
    ("unbounded", {"x": {"x1": "2", "x2": "0"}}, "breaks row"),
    ("unattained", {"x": {"x1": "1"}}, "on strict row"),
    ("unattained", {"limit_point": {"x1": "0"}, "objective": "0"}, "falls short"),
    ("unattained", {"verdict": "optimal", "x": {"x1": "1"}}, "on strict row"),
    ("quadratic", {"x": {"x1": "0", "x2": "3"}, "objective": "-3"}, "bound that"),
    ("flat ray", {"ray": {"x1": "1"}}, "Q·ray"),
    ("tree", {"tree": [BRANCH, CAPPED]}, "missing a leaf"),
    ("tree", {"tree": []}, "missing a leaf"),
    ("tree", {"tree": [BRANCH, CAPPED, EMPTY, EMPTY]}, "after the end"),
    ("tree", {"tree": [{"branch": "x1", "at": "5/2"}, CAPPED, EMPTY]}, "gap"),
    ("tree", {"tree": [{"branch": "x1", "at": "3"}, CAPPED, EMPTY]}, "room for better"),
    ("tree", {"tree": [{"duals": {"r1": "6/5"}}]}, "room for better"),
    ("tree", {"x": {"x1": "1"}, "objective": "2"}, "room for better"),
    ("tree", {"x": {"x1": "5/2"}, "objective": "5"}, "not whole"),
    ("tree", {"verdict": "infeasible"}, "no farkas"),
    ("empty tree", {"tree": [{"branch": "x1", "at": "1"}, EMPTY, EMPTY]}, "tree node 1"),
]


@pytest.mark.parametrize("kind", PROOFS)
def test_a_sound_proof_is_accepted(kind):
    fields, result = PROOFS[kind]
    assert ellipsolve.check(Problem(**fields), result)


@pytest.mark.parametrize(("kind", "change", "reason"), TAMPERINGS)
def test_a_tampered_proof_is_rejected(kind, change, reason):
    fields, result = PROOFS[kind]
    check = ellipsolve.check(Problem(**fields), result | change)
    assert not check
    assert reason in check.reason


def test_a_bound_within_the_costs_common_divisor_is_enough_only_for_whole_variables():
    result = PROOFS["tree"][1] | {"tree": [{"duals": {"r1": "1"}}]}
    assert ellipsolve.check(Problem(**WHOLE), result)
    assert not ellipsolve.check(Problem(**WHOLE | {"integer": None}), result)


def test_a_tree_cannot_branch_on_a_continuous_variable():
    check = ellipsolve.check(Problem(**WHOLE | {"integer": None}), PROOFS["tree"][1])
    assert "no integer variable" in check.reason


def test_closed_rows_that_only_touch_are_no_contradiction():
    closed = Problem(**TOUCH | {"relations": ["<=", ">="]})
    assert not ellipsolve.check(closed, PROOFS["strictly infeasible"][1])


def test_crossed_bounds_need_no_weights():
    problem = Problem(A=[], b=[], variables=["x"], bounds=[1, 0])
    assert ellipsolve.check(problem, {"verdict": "infeasible", "farkas": {}})


def test_a_branch_neither_widens_bounds_nor_outlasts_its_subtree():
    problem = Problem(A=[], b=[], c=[1], bounds=[0, 3], integer=True)
    result = {"verdict": "optimal", "x": {"x1": "0"}, "objective": "0"}
    below, above = {"branch": "x1", "at": "-5"}, {"branch": "x1", "at": "7"}
    no_weights = {"farkas": {}}
    assert ellipsolve.check(problem, result | {"tree": [below, no_weights, CAPPED]})
    tree = [above, below, no_weights, no_weights, no_weights]
    assert "node 3" in ellipsolve.check(problem, {"verdict": "infeasible", "tree": tree}).reason


@pytest.mark.parametrize("digits", [3, 60, 600])
def test_unrelated_denominators_are_summed_exactly(digits):
    shares = [Fraction(1, 10**digits + k) for k in range(12)]
    names = [f"x{k}" for k in range(12)]
    squares = sum(share * share for share in shares)
    result = ellipsolve.Result("feasible", x=dict(zip(names, shares, strict=True)))
    for side, holds in ((squares, True), (squares - shares[0] ** 3, False)):
        rows = [Row("r", dict(enumerate(map(mpq, shares))), upper=mpq(side))]
        assert check_result(Model(list(map(Variable, names)), rows), result).valid == holds


def test_a_lone_fraction_among_many_whole_coefficients_counts():
    n = 2000
    x = {f"x{j}": "1" for j in range(1, n + 1)}
    for side, holds in ((n - Fraction(2, 3), True), (n - 1, False)):
        problem = Problem(A=[[1, "1/3", *[1] * (n - 2)]], b=[side])
        assert ellipsolve.check(problem, {"verdict": "feasible", "x": x}).valid == holds
