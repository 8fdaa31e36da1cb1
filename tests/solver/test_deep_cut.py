import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import ellipsolve
from benchmarks.models import dense_problem
from ellipsolve import Problem
from ellipsolve.solver.deepcut.formulas import slice_ellipsoid
from tests.support.solving import TEXTBOOK, Log, proved


@pytest.mark.parametrize("n", [2, 3, 20])
@pytest.mark.parametrize("depth", [0, 0.3, 0.9])
def test_a_one_sided_slice_gives_the_classical_deep_cut(n, depth):
    shift = (1 + n * depth) / (n + 1)
    across = math.sqrt(n * n * (1 - depth**2) / (n * n - 1))
    along = across * math.sqrt(1 - 2 * shift / (1 + depth))
    assert slice_ellipsoid(n, depth, 1.0) == pytest.approx((shift, along, across))


@pytest.mark.parametrize("n", [2, 3, 20])
@pytest.mark.parametrize(("near", "far"), [(0, 0.5), (0.2, 0.2001), (-0.1, 0.1), (0.7, 0.99)])
def test_a_two_sided_slice_stays_inside_and_beats_the_deep_cut(n, near, far):
    shift, along, across = slice_ellipsoid(n, near, far)
    for t in np.linspace(near, far, 11):
        assert ((t - shift) / along) ** 2 + (1 - t * t) / across**2 <= 1 + 1e-9
    _, deep_along, deep_across = slice_ellipsoid(n, max(near, 0), 1.0)
    assert along * across ** (n - 1) < deep_along * deep_across ** (n - 1)


@pytest.mark.parametrize("bits", [None, 128])
def test_every_logged_ellipse_holds_the_optimum_and_has_its_stated_area(bits):
    log = Log()
    result = proved(Problem(**TEXTBOOK), method="deep-cut", precision_bits=bits, observer=log)
    assert (result.objective, result.stats["pivots"]) == (Fraction(300, 7), 0)
    assert all(a["log10_volume"] > b["log10_volume"] for a, b in pairwise(log))
    for entry in log[:80]:
        offset, shape = np.array([15 / 7, 8 / 7]) - entry["center"], np.array(entry["shape"])
        assert offset @ np.linalg.solve(shape, offset) <= 1.001
        area = math.pi * math.sqrt(np.linalg.det(shape))
        assert entry["log10_volume"] == pytest.approx(math.log10(area), abs=1e-6)


def test_a_dense_problem_is_found_by_the_ellipsoids_alone():
    log = Log()
    result = proved(dense_problem(150, 50), method="deep-cut", observer=log)
    assert log[-1]["objective"] == pytest.approx(float(result.objective), rel=1e-7)
    assert result.stats["pivots"] == 0


@pytest.mark.parametrize("exponent", [12, 30, 400])
def test_a_vertex_beyond_floats_gets_more_bits(exponent):
    slope = 1 - Fraction(1, 10**exponent)
    problem = Problem(sense="max", c=[1, 0], A=[[1, -1], [-slope, 1]], b=[1, 0], bounds=[0, None])
    result = proved(problem, method="deep-cut")
    assert result.objective == 10**exponent
    assert result.stats["precision_bits"] > 53


def test_fixed_bits_do_not_rise():
    problem = Problem(c=[1, 1], A=[["1e300", "1e-300"], [1, 1]], relations=">=", b=[1, "1e-200"])
    result = ellipsolve.solve(problem, method="deep-cut", precision_bits=24)
    assert result.stats["precision_bits"] == 24
    assert ellipsolve.check(problem, result)
