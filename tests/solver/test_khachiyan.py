"""The published algorithm, held to its theory."""

import math
from fractions import Fraction
from itertools import pairwise
from random import Random

import gmpy2
import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from gmpy2 import mpq, mpz

import ellipsolve
from ellipsolve import Problem
from ellipsolve.solver.khachiyan.ellipsoid import Ellipsoid, log10_volume_ratio
from ellipsolve.solver.khachiyan.rounding import round_to_solution
from ellipsolve.solver.khachiyan.system import Inequality, System
from tests.support.solving import TEXTBOOK, Log, proved

BITS = 300
ROUNDING = fmpq(1, 2**200)


def exact(matrix):
    return fmpq_mat([[fmpq(str(mpq(entry))) for entry in row] for row in np.atleast_2d(matrix)])


def random_cuts(n, steps=25):
    """Each cut's normal, with the centre and shape before it and after it, as exact matrices."""
    random, cuts = Random(n), []
    with gmpy2.context(precision=BITS):
        ellipsoid = Ellipsoid(n, 10)
        for _ in range(steps):
            normal = np.array([mpz(random.randint(-9, 9) or 1) for _ in range(n)], object)
            before = exact(ellipsoid.center), exact(ellipsoid.shape)
            ellipsoid.cut(ellipsoid.axis(normal))
            cuts.append((exact(normal), before, (exact(ellipsoid.center), exact(ellipsoid.shape))))
    return cuts


def gauge(point, center, shape):
    offset = point - center
    return (offset * shape.inv() * offset.transpose())[0, 0]


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_the_half_ellipsoid_stays_inside(n):
    random = Random(0)
    for normal, (center, shape), after in random_cuts(n):
        for way in [
            -normal * shape,
            *(exact([random.gauss(0, 1) for _ in range(n)]) * shape for _ in range(8)),
        ]:
            way = way if (way * normal.transpose())[0, 0] <= 0 else -way
            with gmpy2.context(precision=BITS):
                length = gmpy2.sqrt(mpq(str(gauge(center + way, center, shape))))
            on_the_rim = center + way / fmpq(str(mpq(length)))
            assert gauge(on_the_rim, *after) <= 1 + ROUNDING
        assert gauge(center, *after) <= 1 + ROUNDING


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_the_shape_stays_positive_definite(n):
    for _, _, (_, shape) in random_cuts(n):
        assert shape == shape.transpose()
        rows = shape.tolist()
        assert all(fmpq_mat([row[:k] for row in rows[:k]]).det() > 0 for k in range(1, n + 1))


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_the_volume_ratio_is_exact(n):
    squared = fmpq(n, n + 1) ** 2 * (fmpq(n * n, n * n - 1) ** (n - 1) if n > 1 else 1)
    for _, (_, before), (_, after) in random_cuts(n):
        assert abs(after.det() / before.det() - squared) < ROUNDING
    assert 10 ** (2 * log10_volume_ratio(n)) == pytest.approx(float(Fraction(str(squared))))
    assert log10_volume_ratio(n) < -math.log10(2) / (2 * (n + 1))


def test_the_textbook_example():
    result = proved(Problem(**TEXTBOOK), method="khachiyan")
    assert result.x == {"x1": Fraction(15, 7), "x2": Fraction(8, 7)}
    assert result.duals == {"r1": Fraction(15, 7), "r2": Fraction(12, 7)}
    assert (result.stats["input_size"], result.stats["pivots"]) == (57, 0)
    assert result.stats["iterations"] <= result.stats["iteration_bound"] == 6 * 4 * 5 * 57


@pytest.mark.parametrize("bits", [24, 53])
def test_too_few_bits_are_reported(bits):
    result = ellipsolve.solve(Problem(**TEXTBOOK), method="khachiyan", precision_bits=bits)
    assert (result.verdict, result.reason) == ("unknown", "precision_lost")


def test_a_strict_system_runs_as_published_and_logs_its_true_volume():
    log = Log()
    problem = Problem(A=[[1, 1], [-1, 0], [0, -1]], relations="<", b=[9, -4, -4])
    result = proved(problem, method="khachiyan", observer=log)
    size = math.ceil(math.log2(2**4 * 10 * 5 * 5 * 6) + 1)
    assert (result.verdict, result.stats["input_size"]) == ("feasible", size)
    assert result.stats["iteration_bound"] == 4 * 3**2 * size
    ball = math.log10(math.pi * 4**size)
    assert log[0]["log10_volume"] == pytest.approx(ball + log10_volume_ratio(2))
    for entry, following in pairwise(log):
        area = math.pi * math.sqrt(np.linalg.det(entry["shape"]))
        assert entry["log10_volume"] == pytest.approx(math.log10(area))
        row = next(row for row in problem.model.rows if row.name == following["cut"])
        assert sum(a * entry["center"][j] for j, a in row.terms.items()) >= row.upper


def test_an_empty_strict_system_gets_its_weights():
    result = proved(Problem(A=[[1], [-1]], relations="<", b=[0, 0]), method="khachiyan")
    assert result.farkas == {"r1": 1, "r2": 1}


def test_a_point_of_the_loosened_system_is_rounded_to_a_solution():
    rows = [
        Inequality("", list(map(mpz, a)), mpz(b))
        for a, b in [([3, 0], 1), ([-3, 0], -1), ([1, 1], 5)]
    ]
    system = System(2, rows)
    near = [mpq(1, 3) + mpq(1, 2 ** (system.input_size + 2)), mpq(1, 7)]
    assert not system.holds_at(near)
    assert round_to_solution(system, near) == [mpq(1, 3), mpq(14, 3)]
