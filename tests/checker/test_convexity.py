from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
from flint import fmpz_mat
from gmpy2 import mpq

from ellipsolve import Result
from ellipsolve.checker import check_result
from ellipsolve.checker.convexity import concave_direction
from ellipsolve.model import Model, Variable


def model_with(square):
    rows = {i: {j: mpq(int(v)) for j, v in enumerate(row) if v} for i, row in enumerate(square)}
    variables = [Variable(f"x{j}") for j in range(len(square))]
    return Model(variables, [], {}, quadratic={i: row for i, row in rows.items() if row})


def test_a_direction_is_found_exactly_when_a_principal_minor_is_negative():
    random, outcomes = Random(0), set()
    for _ in range(500):
        n = random.randint(1, 5)
        factor = np.array([[random.randint(-2, 2) for _ in range(n)] for _ in range(3)])
        square = factor.T @ np.diag(random.choices((1, 1, 1, 0, -1), k=3)) @ factor
        subsets = [s for size in range(1, n + 1) for s in combinations(range(n), size)]
        convex = all(fmpz_mat(square[np.ix_(s, s)].tolist()).det() >= 0 for s in subsets)
        d = concave_direction(model_with(square))
        assert (d is None) == convex
        assert convex or sum(d[i] * int(square[i, j]) * d[j] for i in d for j in d) < 0
        outcomes.add(convex)
    assert outcomes == {True, False}


def test_a_saddle_point_is_not_accepted_as_optimal():
    zero = Fraction(0)
    result = Result(
        "optimal", objective=zero, x={"x0": zero, "x1": zero}, duals={}, reduced_costs={}
    )
    assert check_result(model_with([[1, 0], [0, 1]]), result)
    assert "not convex" in check_result(model_with([[0, 1], [1, 0]]), result).reason
