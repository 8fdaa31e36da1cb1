"""Thousands of small problems: each verdict agrees with z3 and has a proof that checks."""

from collections import Counter
from random import Random

import pytest
from flint import fmpq, fmpq_mat

from ellipsolve import Problem
from tests.support import oracle
from tests.support.random_problems import CLOSED, random_problem, tiny
from tests.support.solving import proved

EVERY_VERDICT = {"feasible", "optimal", "infeasible", "unbounded", "unattained"}


def verdicts(count, seed, shape, **options):
    random, seen = Random(seed), Counter()
    for _ in range(count):
        problem = Problem(**random_problem(random, **shape))
        result = proved(problem, **options)
        assert oracle.agrees(problem.model, result), problem.to_json()
        if result.verdict == "optimal" and not problem.model.has_strict_rows:
            assert is_on_a_least_face(problem.model, result.x), problem.to_json()
        seen[result.verdict] += 1
    return set(seen)


def is_on_a_least_face(model, x):
    """The tight normals span all others, which makes the point a vertex if there is one."""
    point = [x[variable.name] for variable in model.variables]
    quantities = [({j: 1}, v.lower, v.upper) for j, v in enumerate(model.variables)]
    quantities += [(row.terms, row.lower, row.upper) for row in model.rows]
    limited = [(terms, sides) for terms, *sides in quantities if sides != [None, None]]
    tight = [q for q in limited if sum(a * point[j] for j, a in q[0].items()) in q[1]]

    def rank(chosen):
        entries = [fmpq(str(terms.get(j, 0))) for terms, _ in chosen for j in range(len(point))]
        return fmpq_mat(len(chosen), len(point), entries).rank()

    return rank(tight) == rank(limited)


@pytest.mark.parametrize("seed", range(4))
def test_deep_cut(seed):
    assert verdicts(500, seed, {}, method="deep-cut") == EVERY_VERDICT


@pytest.mark.parametrize("seed", range(4, 6))
def test_multi_cut(seed):
    assert verdicts(500, seed, {}, method="multi-cut") == EVERY_VERDICT


def test_khachiyan():
    shape = {"numbers": [tiny], "variables": 2, "rows": 2}
    assert verdicts(60, 6, shape, method="khachiyan") >= EVERY_VERDICT - {"unattained"}


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_problems_large_enough_for_the_finish_in_floats(method):
    shape = {"variables": 16, "rows": 20, "relations": CLOSED, "numbers": [tiny]}
    assert verdicts(60, 7, shape, method=method) == EVERY_VERDICT - {"unattained"}


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_larger_problems_with_long_numbers_end_with_a_proof(method):
    """z3 takes minutes on some of these."""
    random = Random(8)
    problems = (Problem(**random_problem(random, variables=24, rows=30)) for _ in range(60))
    seen = {proved(problem, method=method).verdict for problem in problems}
    assert seen >= {"optimal", "infeasible", "unbounded"}
