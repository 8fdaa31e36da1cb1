from fractions import Fraction
from itertools import combinations
from random import Random

import numpy as np
import pytest
from flint import fmpz_mat
from gmpy2 import mpq

from ellipsolve import Result, convexity
from ellipsolve.checker import check_result
from ellipsolve.checker.convexity import concave_direction, proves_semidefinite
from ellipsolve.convexity import Certificate
from ellipsolve.curvature import shifted
from ellipsolve.model import Model, Variable


def model_with(square):
    rows = {
        i: {j: mpq(v) for j, v in enumerate(row) if v}
        for i, row in enumerate(np.array(square).tolist())
    }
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


def curvature(model, d):
    return sum(d[i] * v * d.get(j, 0) for i in d for j, v in model.quadratic[i].items())


@pytest.fixture
def without_elimination(monkeypatch):
    monkeypatch.setattr(convexity, "eliminate", lambda *_: pytest.fail("eliminated"))


@pytest.mark.parametrize("density", [0.03, 0.1, 1])
@pytest.mark.parametrize("nudge", [0, mpq(1, 10**9), mpq(1, 10**60)])
def test_the_least_eigenvalues_sign_decides_however_small_it_is(density, nudge):
    random = np.random.default_rng(1)
    for n, rank in [(12, 11), (40, 6), (40, 39), (70, 60)]:
        factor = random.integers(-9, 10, (rank, n)) * (random.random((rank, n)) < density)
        factor[random.integers(rank, size=n), range(n)] = 1
        units = np.array([mpq(10) ** int(e) for e in random.integers(-8, 9, n)])
        singular = (factor.T @ factor).astype(object) * np.outer(units, units)
        assert concave_direction(model_with(singular + nudge * np.diag(units**2))) is None
        if nudge:
            model = model_with(singular - nudge * np.diag(units**2))
            assert curvature(model, concave_direction(model)) < 0


@pytest.mark.usefixtures("without_elimination")
def test_a_covariance_from_few_samples_is_indefinite_until_it_is_shifted():
    covariance = np.cov(np.random.default_rng(2).normal(0, 0.01, (120, 60)))
    model = model_with([[mpq(repr(v)) for v in row] for row in covariance.tolist()])
    assert curvature(model, concave_direction(model)) < 0
    assert concave_direction(shifted(model, mpq(1, 10**17))) is None


@pytest.mark.usefixtures("without_elimination")
def test_short_null_vectors_need_no_elimination():
    differences = np.diff(np.eye(300, dtype=int), 2, axis=0)
    assert concave_direction(model_with(differences.T @ differences)) is None


def test_polling_ends_the_work():
    def poll():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        concave_direction(model_with([[1, 2], [2, 5]]), poll)


def test_a_saddle_point_is_not_accepted_as_optimal():
    zero = Fraction(0)
    result = Result(
        "optimal", objective=zero, x={"x0": zero, "x1": zero}, duals={}, reduced_costs={}
    )
    assert check_result(model_with([[1, 0], [0, 1]]), result)
    assert "not convex" in check_result(model_with([[0, 1], [1, 0]]), result).reason


def proves(square, flat=None, exponents=None, panels=()):
    certificate = Certificate(flat or {}, exponents or {}, list(panels))
    return proves_semidefinite(model_with(square).quadratic, certificate, lambda: None)


def test_a_factor_has_to_leave_a_dominant_diagonal():
    panel = ([0, 1], [[1, -2]])
    assert proves([[1, -2], [-2, 4]], panels=[panel])
    assert proves([[1, -1], [-1, 1]], exponents={1: 1}, panels=[panel])
    assert not proves([[1, -2], [-2, 4]])
    assert not proves([[1, -2], [-2, 4 - mpq(1, 10**40)]], panels=[panel])
    assert not proves([[1, 2], [2, 4]], panels=[panel])
    # The square has entries where Q has none.
    assert not proves([[1, 0], [0, 4]], panels=[panel])


def test_only_a_flat_direction_takes_a_row_out():
    assert proves([[1, 2], [2, 4]], {1: {0: -2, 1: 1}})
    assert not proves([[1, 2], [2, 3]], {1: {0: -2, 1: 1}})
    assert not proves([[1, 2], [2, 3]], {1: {}})
    square = [[-1, -1, 0], [-1, -1, 0], [0, 0, 1]]
    assert not proves(square, {0: {0: 1, 1: -1}, 1: {0: 1, 1: -1}})
    assert not proves(square, {0: {0: 1, 1: -1}, 1: {1: 0}})


def test_the_certificate_of_a_neighbour_proves_nothing_of_an_indefinite_matrix():
    random = np.random.default_rng(3)
    for _ in range(40):
        factor = random.integers(-3, 4, (random.integers(2, 9), 9))
        square = (factor.T @ factor).astype(object)
        certificate = convexity.search(model_with(square).quadratic, lambda: None)
        assert proves(square, *certificate)
        assert not proves(square - mpq(1, 10**30) * np.diag(np.diag(square)), *certificate)


@pytest.mark.parametrize("found", [Certificate({}, {}, []), {}])
def test_a_search_that_errs_cannot_pass_a_saddle_point(monkeypatch, found):
    monkeypatch.setattr("ellipsolve.checker.convexity.search", lambda *_: found)
    x = dict.fromkeys(("x0", "x1"), Fraction(0))
    result = Result("optimal", objective=Fraction(0), x=x, duals={}, reduced_costs={})
    assert "convex" in check_result(model_with([[1, 2], [2, 1]]), result).reason
