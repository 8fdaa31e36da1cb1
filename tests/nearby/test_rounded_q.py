"""A Q that is not quite symmetric or not quite convex."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import ellipsolve
from ellipsolve import InputError, Options, Problem
from ellipsolve.limits import DEFAULT_LIMITS

LEFT_TO_THE_SOLVE = replace(DEFAULT_LIMITS, max_convexity_work=0)


def boxed(square, **more):
    return Problem(A=[], b=[], Q=square, c=[1] * len(square), bounds=[-1, 1], **more)


def test_triangles_that_differ_in_their_last_digits_are_averaged():
    problem = boxed([[2, "1.000000000001"], ["0.999999999999", 2]])
    assert problem == boxed([[2, 1], [1, 2]])
    assert "averaged" in problem.warnings[0]
    assert ellipsolve.solve(problem).objective == Fraction(-1, 3)


def test_triangles_that_differ_more_need_a_tolerance():
    problem = boxed([[2, "1.00001"], ["0.99999", 2]])
    with pytest.raises(InputError, match=r'not symmetric.*"tolerance": 1e-5'):
        ellipsolve.solve(problem, tolerance=9e-6)
    result = ellipsolve.solve(problem, tolerance=1e-5)
    assert (result.objective, result.nearby) == (Fraction(-1, 3), None)
    with pytest.raises(InputError, match="not symmetric"):
        boxed([[2, "1.01"], ["0.99", 2]])


@pytest.mark.parametrize(("sense", "sign"), [("min", 1), ("max", -1)])
def test_only_the_block_that_lacks_convexity_moves(sense, sign):
    square = sign * np.array([[1, 1.000005, 0], [1.000005, 1, 0], [0, 0, 1]])
    problem = boxed(square, sense=sense)
    for refuse in (problem.require_supported, lambda options: ellipsolve.solve(problem, options)):
        with pytest.raises(InputError, match='"tolerance": 1e-5'):
            refuse(Options(tolerance=4e-6))
    for tolerance in (5e-6, 1e-3):
        problem.require_supported(Options(tolerance=tolerance))
        result = ellipsolve.solve(problem, tolerance=tolerance)
        assert result.nearby.Q.keys() == {"x1", "x2"}
        assert 1 < sign * result.nearby.Q["x1"]["x1"] <= Fraction("1.00001")
        assert ellipsolve.check(problem, result, tolerance=tolerance)


def test_a_plainly_indefinite_q_is_refused_at_once_and_in_a_few_lines():
    factor = np.random.default_rng(0).normal(size=(40, 60))
    with pytest.raises(InputError, match="not convex") as refusal:
        boxed(factor.T @ factor - np.eye(60))
    assert len(str(refusal.value)) < 400


@pytest.mark.parametrize(("entry", "words"), [(2, "along the direction"), (1 + 1e-15, "tolerance")])
def test_a_q_too_large_to_refuse_at_once_ends_unknown(entry, words):
    problem = boxed([[1, entry], [entry, 1]], limits=LEFT_TO_THE_SOLVE)
    problem.require_supported(Options())
    result = ellipsolve.solve(problem)
    assert (result.verdict, result.reason) == ("unknown", "not_convex")
    assert words in result.warnings[0]


def test_convexity_is_decided_within_the_time_limit():
    factor = np.random.default_rng(0).normal(size=(300, 250))
    result = ellipsolve.solve(boxed(factor.T @ factor), time_limit=0.01)
    assert (result.reason, result.stats["iterations"]) == ("time_limit", 0)
    assert "convexity" in result.stats["stage_seconds"]


@pytest.mark.parametrize("seed", range(3))
def test_a_direction_that_only_rounding_curves_is_a_ray(seed):
    random = np.random.default_rng(seed)
    returns = random.normal(size=(6, 12))
    fields = {"A": [[1] * 12], "b": [1], "relations": "=", "c": returns.mean(axis=0)}
    problem = Problem(**fields, Q=-np.cov(returns, rowvar=False), sense="max")
    result = ellipsolve.solve(problem, tolerance=1e-7)
    assert result.verdict == "unbounded"
    assert ellipsolve.check(problem, result, tolerance=1e-7)


def test_little_curvature_is_not_none():
    def problem(last):
        return Problem(A=[], b=[], c=[1, 0], Q=[[1 / 3, -1 / 3], [-1 / 3, last]])

    assert ellipsolve.solve(problem(1 / 3 + 1e-11), tolerance=1e-7).verdict == "optimal"
    rounded = problem(np.nextafter(1 / 3, 1))
    assert ellipsolve.solve(rounded, tolerance=1e-9).verdict == "unbounded"
    assert '"tolerance": 1e-9' in ellipsolve.solve(rounded).warnings[0]
