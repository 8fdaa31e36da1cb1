from collections import Counter
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import ellipsolve
from ellipsolve import InputError, Problem, solve_complementarity
from tests.support import oracle
from tests.support.random_problems import CLOSED, fractional, random_problem, tiny, uneven
from tests.support.solving import proved


def gram(random, n, rank, number=tiny):
    factor = np.array([[number(random) for _ in range(n)] for _ in range(rank)], object)
    return factor.T @ factor


@pytest.mark.parametrize(("count", "variables"), [(600, 4), (60, 14)])
def test_random_convex_problems_end_with_a_proof(count, variables):
    random, verdicts = Random(8), Counter()
    for _ in range(count):
        fields = random_problem(random, relations=CLOSED, variables=variables, rows=variables + 1)
        n, sign = len(fields["variables"]), -1 if fields.get("sense") == "max" else 1
        square = gram(
            random, n, random.randint(1, n), random.choice((tiny, tiny, fractional, uneven))
        )
        problem = Problem(**{"c": [0] * n} | fields, Q=(sign * square).tolist())
        result = proved(problem)
        assert oracle.is_feasible(problem.model) == (result.verdict != "infeasible")
        verdicts[result.verdict] += 1
    assert set(verdicts) == {"optimal", "infeasible", "unbounded"}


def test_the_nearest_point_of_a_half_plane():
    problem = Problem(Q=[[2, 0], [0, 2]], c=[0, 0], A=[[1, 2]], relations=">=", b=[1])
    result = proved(problem)
    assert result.x == {"x1": Fraction(1, 5), "x2": Fraction(2, 5)}
    assert (result.duals, result.method) == ({"r1": Fraction(2, 5)}, "deep-cut")


def test_complementarity_on_positive_definite_matrices():
    random = Random(9)
    for n in [1, 2, 3, 5, 8, 20] * 3:
        matrix = gram(random, n, n) + np.eye(n, dtype=int)
        q = [fractional(random) for _ in range(n)]
        solution = solve_complementarity(matrix.tolist(), q)
        assert solution.w == list(matrix @ solution.z + q)
        assert all(min(pair) == 0 for pair in zip(solution.z, solution.w, strict=True))


def test_complementarity_without_a_solution_has_a_proof():
    solution = solve_complementarity([[1, -1], [-1, 1]], [-1, -1])
    assert (solution.z, solution.result.verdict) == (None, "unbounded")
    assert ellipsolve.check(solution.problem, solution.result)


def test_complementarity_refuses_other_matrices_in_its_own_terms():
    with pytest.raises(InputError, match="M is not symmetric"):
        solve_complementarity([[1, 2], [0, 1]], [1, 1])


def test_an_optimum_that_is_not_unique_comes_in_short_numbers():
    problem = Problem(Q=[[1, 1], [1, 1]], c=[-3, -3], A=[], b=[], bounds=[0, 7])
    assert sorted(proved(problem).x.values()) == [0, 3]
