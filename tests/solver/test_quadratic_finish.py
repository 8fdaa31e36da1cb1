"""The finish alone, from estimates far worse than the ellipsoids give."""

import math
from collections import Counter
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from gmpy2 import mpq

from ellipsolve import Problem, Result
from ellipsolve.checker import check_result
from ellipsolve.options import Options
from ellipsolve.solver.estimate import Ending, Estimate
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.pipeline import Pipeline
from ellipsolve.solver.program import Program
from ellipsolve.solver.quadratic import finish, finish_quadratic, mended_point
from ellipsolve.solver.reporting import point, result_of
from ellipsolve.solver.scaling import Scaled
from tests.support.random_quadratic import any_quadratic, planted_quadratic


def finished_from_anywhere(model, bits=53, spread=1.0):
    scaled, monitor = Scaled(Program.from_model(model)), Monitor(Options())
    values = np.random.default_rng(0).normal(size=len(scaled.lower)) * spread
    estimate, solve = (
        Estimate(Ending.CONVERGED, values, bits=bits),
        Pipeline("multi-cut", monitor).solve,
    )
    result = result_of(model, finish_quadratic(scaled, estimate, monitor, math.inf, solve))
    assert check_result(model, result)
    return result


def bounds_cross(model):
    return any(None not in (v.lower, v.upper) and v.lower > v.upper for v in model.variables)


@pytest.mark.parametrize("magnifications", [0, 12])
def test_any_estimate_leads_to_a_proof(monkeypatch, magnifications):
    monkeypatch.setattr(finish, "_MAGNIFICATIONS", magnifications)
    random, verdicts = Random(magnifications), Counter()
    for _ in range(150):
        model = any_quadratic(random, random.choice((3, 8))).model
        if model.quadratic and not bounds_cross(model):
            verdicts[finished_from_anywhere(model, random.choice((53, 128))).verdict] += 1
    assert set(verdicts) == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("nudge", [0, Fraction(1, 10**12), Fraction(1, 10**40)])
def test_sides_that_are_only_just_tight_need_no_exact_pivots(monkeypatch, nudge):
    monkeypatch.setattr(finish, "Unrounded", lambda *_: pytest.fail("pivots in rationals"))
    for seed in range(5):
        problem, least = planted_quadratic(Random(seed), 40, 30, nudge)
        assert finished_from_anywhere(problem.model).objective == least


@pytest.mark.parametrize("spread", [1e60, math.inf, math.nan])
def test_a_wrecked_estimate_leads_to_the_optimum(spread):
    problem, least = planted_quadratic(Random(0), 12, 10)
    assert finished_from_anywhere(problem.model, spread=spread).objective == least


def test_a_point_that_nearly_meets_equalities_is_mended_nearby():
    random = np.random.default_rng(1)
    rows, near = random.random((5, 40)), random.random(40) * (random.random(40) < 0.7)
    model = Problem(A=rows, relations="=", b=rows @ near, bounds=[0, 1]).model
    x = mended_point(model, [mpq(value - 1e-7) for value in near], 60)
    assert check_result(model, Result("feasible", x=point(model, x)))
    assert np.abs(np.array(x, float) - near).max() < 1e-3


def test_no_point_is_mended_into_an_empty_region():
    model = Problem(A=[[1, 1]], relations="=", b=[3], bounds=[0, 1]).model
    assert mended_point(model, [mpq(1), mpq(1)], 60) is None
