import json
from fractions import Fraction
from pathlib import Path

import pytest

import ellipsolve
from ellipsolve import Problem
from ellipsolve.result import Split
from tests.support.solving import proved
from tests.support.vipr import Certificate

CASES = sorted(Path(__file__).with_name("cases").glob("*.json"))


def closed(problem):
    result = proved(problem, proof_version=2, iteration_limit=30_000)
    if result.tree:
        Certificate(ellipsolve.vipr(problem, result))
    return result


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_what_plain_branching_never_closes(path):
    case = json.loads(path.read_text())
    result, expected = closed(Problem(**case["problem"])), case["expected"]
    assert result.verdict == expected["verdict"]
    assert result.objective == (
        Fraction(expected["objective"]) if "objective" in expected else None
    )


@pytest.mark.parametrize(
    "fields",
    [
        {"A": [[6, -9]], "relations": "=", "b": [4]},
        # Each row alone has whole solutions.
        {"A": [[1, 1, -2, 0], [1, -1, 0, -2]], "relations": "=", "b": [1, 0]},
        # A strip in two rows, and one that only a continuous variable shows.
        {"A": [[7, -7], [-7, 7]], "b": [5, -2]},
        {
            "A": [[15, -25, 1]],
            "relations": "=",
            "b": [4],
            "bounds": [[None, None], [None, None], [0, 3]],
            "integer": ["x1", "x2"],
        },
    ],
)
def test_no_whole_point_in_an_endless_region(fields):
    result = closed(Problem(**{"integer": True} | fields))
    assert result.verdict == "infeasible"
    assert any(isinstance(node, Split) for node in result.tree)


def test_the_largest_sum_that_five_coins_cannot_pay():
    coins, total = [12223, 12224, 36674, 61119, 85569], 89643481
    fields = {"A": [coins], "relations": "=", "bounds": [0, None], "integer": True}
    assert closed(Problem(**fields, b=[total])).verdict == "infeasible"
    assert closed(Problem(**fields, b=[total + 1])).verdict == "feasible"


def test_names_like_those_of_the_proof_do_not_clash():
    problem = Problem(
        A=[[6, -9], [1, 0], [0, 1]],
        relations=["=", ">=", ">="],
        b=[4, 0, 0],
        rows=["split1", "split2", "_split1"],
        integer=True,
    )
    assert closed(problem).verdict == "infeasible"


def test_numbers_beyond_floats_are_searched_exactly():
    problem = Problem(
        sense="max", c=[3, 2], A=[["2e400", "3e400"]], b=["13e400"], bounds=[0, 4.5], integer=True
    )
    assert closed(problem).objective == 14


@pytest.mark.usefixtures("_no_plain_search")
def test_presolve_may_leave_no_row():
    problem = Problem(sense="max", c=[1, 1], A=[[2, 0], [0, 3]], b=[5, 7], integer=True)
    assert closed(problem).objective == 4
