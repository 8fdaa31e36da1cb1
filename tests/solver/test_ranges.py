"""Ranges from floats and residues are those that an exact solve for each line gives."""

from fractions import Fraction
from random import Random

import pytest
from gmpy2 import mpq

from ellipsolve import Problem
from ellipsolve.solver.explain import ranges
from ellipsolve.solver.finish.basis import Basis
from tests.support.random_problems import fractional, huge, nearly_equal, tiny, uneven
from tests.support.solving import proved


def boxed_problem(random, number):
    """Feasible at a planted point that many rows pass through, which makes ties and zero rooms."""
    n, m = random.randint(9, 16), random.randint(6, 16)
    planted = [random.randint(0, 2) for _ in range(n)]
    matrix = [[number(random) if random.random() < 0.4 else 0 for _ in range(n)] for _ in range(m)]
    values = [sum(a * x for a, x in zip(row, planted, strict=True)) for row in matrix]
    sides = [value + random.choice((0, abs(number(random)))) for value in values]
    return Problem(A=matrix, b=sides, c=[number(random) for _ in range(n)], bounds=[0, 3])


def hilbert_problem(n):
    matrix = [[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)]
    sums = list(map(sum, matrix))
    return Problem(A=matrix, b=sums, c=[-total for total in sums], bounds=[0, None])


def interval(at, conditions):
    """Each condition is (room, rate): a change δ is allowed while room + δ·rate ≥ 0."""
    falls = [at - room / rate for room, rate in conditions if rate > 0]
    rises = [at - room / rate for room, rate in conditions if rate < 0]
    return max(falls, default=None), min(rises, default=None)


def assert_ranges_by_exact_solves(problem, monkeypatch):
    bases = []
    monkeypatch.setattr(ranges, "Basis", lambda *parts: bases.append(Basis(*parts)) or bases[-1])
    found, (basis,) = proved(problem, explain=True).ranges, bases
    program, prices, values = basis.program, basis.all_prices.tolist(), basis.values.tolist()
    for j, name in enumerate(program.names[: program.width]):
        rates, scale = basis.express({j: mpq(1)})
        conditions = [
            (way * prices[k], way * rate / scale)
            for k, rate in rates.items()
            for way in (1, -1)
            if basis.can_move(k, way)
        ]
        assert found.c[name] == interval(program.cost.get(j, mpq(0)), conditions)
    for k in basis.nonbasic.keys() - range(program.width):
        conditions = [
            (way * (values[other] - side), way * rate)
            for other, rate in enumerate(basis.edge(k).tolist())
            for way, side in ((1, program.lower[other]), (-1, program.upper[other]))
            if side is not None and other != k
        ]
        assert found.b[program.names[k]] == interval(program.upper[k], conditions)


@pytest.mark.parametrize("number", [tiny, fractional, huge, uneven, nearly_equal])
def test_random_problems(number, monkeypatch):
    random = Random(0)
    for _ in range(8):
        assert_ranges_by_exact_solves(boxed_problem(random, number), monkeypatch)


@pytest.mark.parametrize("size", [6, 9, 14])
def test_a_basis_that_floats_hold_badly_or_not_at_all(size, monkeypatch):
    assert_ranges_by_exact_solves(hilbert_problem(size), monkeypatch)
