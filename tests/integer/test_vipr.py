from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

import ellipsolve
from ellipsolve import Problem
from ellipsolve.formats.vipr import NotExportable
from tests.support.random_problems import CLOSED, random_problem
from tests.support.solving import TEXTBOOK, proved
from tests.support.vipr import Certificate

DIVISIBLE = Problem(A=[[6, -9]], relations="=", b=[4], integer=True)


def exported(problem, **options):
    return ellipsolve.vipr(problem, proved(problem, **options).to_json())


def test_linear_problems():
    random, verdicts = Random(1), set()
    for _ in range(120):
        problem = Problem(**random_problem(random, relations=CLOSED))
        result, model = proved(problem), problem.model
        if result.verdict in ("optimal", "infeasible"):
            verdicts.add(result.verdict)
            optimum = Certificate(ellipsolve.vipr(problem, result)).optimum
            assert result.objective == (
                None if optimum is None else model.sign * optimum + model.offset
            )
    assert len(verdicts) == 2


@pytest.mark.parametrize("bounds", [[2, 1], [0.2, 0.8]])
def test_bounds_that_leave_no_whole_number(bounds):
    problem = Problem(c=[1], A=[[1]], b=[5], bounds=bounds, integer=True)
    assert Certificate(exported(problem)).optimum is None


def test_names_become_distinct_words():
    names = {"variables": ["a b", "a_b"], "rows": ["größe", "} x"]}
    assert Certificate(exported(Problem(**TEXTBOOK, **names))).names == ["a_b#0", "a_b"]


def test_a_nearby_result_is_exported_with_its_own_problem():
    problem = Problem(c=[1], A=[[1], [1]], relations="=", b=[0.3, 0.1 + 0.2])
    result = ellipsolve.solve(problem, tolerance=1e-9)
    assert Certificate(ellipsolve.vipr(problem, result)).optimum == result.objective


def test_a_tree_deeper_than_the_stack():
    problem = Problem(c=[1], A=[[1]], relations=">=", b=[0], integer=True)
    tree = [part for k in range(3000) for part in ({"branch": "x1", "at": k}, {"duals": {"r1": 1}})]
    result = {"verdict": "optimal", "x": {"x1": 0}, "objective": 0, "tree": [*tree, {"duals": {}}]}
    assert Certificate(ellipsolve.vipr(problem, result)).optimum == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"relations": "<"}, "strict"),
        ({"Q": [[-1, 0], [0, -1]]}, "quadratic"),
        ({"relations": ">="}, "unbounded"),
    ],
)
def test_what_the_format_cannot_state(change, words):
    with pytest.raises(NotExportable, match=words):
        exported(Problem(**TEXTBOOK | change))


def test_a_false_proof_is_not_exported():
    problem = Problem(**TEXTBOOK)
    with pytest.raises(NotExportable, match="does not hold"):
        ellipsolve.vipr(problem, replace(proved(problem), objective=Fraction(1)))


@pytest.mark.parametrize(
    ("old", "new"), [("E 4", "E 3"), ("INT 2 0 1", "INT 1 0"), ("asm", "lin 0")]
)
def test_the_checker_of_certificates_is_strict(old, new):
    text = exported(DIVISIBLE, proof_version=2)
    Certificate(text)
    with pytest.raises(AssertionError):
        Certificate(text.replace(old, new))
