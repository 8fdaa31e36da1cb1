"""Random problems in fractions, rounded: the nearby answer is the one that was meant."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import ellipsolve
from ellipsolve import InputError, Problem
from tests.support.rounded_problems import (
    KINDS,
    double,
    intended_problem,
    rounded,
    single,
    ten_digits,
)

# A way to round, a tolerance for it, and how near the objective should then come.
ROUNDINGS = [
    (double, 1e-7, 1e-6),
    (double, 1e-9, 1e-6),
    (single, 1e-6, 3e-3),
    (ten_digits, 1e-7, 1e-5),
]


def assert_within_allowances(problem, nearby, tolerance):
    """By the manual's table, with nothing of the checker's."""
    model, share = problem.model, Fraction(str(tolerance))
    names = [variable.name for variable in model.variables]

    def exact(value):
        return Fraction(int(value.numerator), int(value.denominator))

    def largest(values):
        return max((abs(exact(value)) for value in values), default=0)

    def assert_outwards(old, new, least):
        assert (old.lower, old.upper) != new
        for was, now, way in zip((old.lower, old.upper), new, (-1, 1), strict=True):
            assert (was is None) == (now is None)
            if was is not None:
                assert 0 <= way * (now - exact(was)) <= share * max(abs(exact(was)), least)

    for row in model.rows:
        if row.name in nearby.rows:
            assert not row.strict
            assert_outwards(row, nearby.rows[row.name], min(1, largest(row.terms.values())))
    for name, bounds in nearby.bounds.items():
        assert_outwards(model.variables[names.index(name)], bounds, 1)
    for name, cost in nearby.c.items():
        was = exact(model.cost.get(names.index(name), 0))
        assert 0 < abs(cost - was) <= share * max(abs(was), min(1, largest(model.cost.values())))
    most = largest(value for row in model.quadratic.values() for value in row.values())
    for name, row in nearby.Q.items():
        written = model.quadratic[names.index(name)]
        for other, entry in row.items():
            assert entry == nearby.Q[other][name]
            assert 0 < abs(entry - exact(written.get(names.index(other), 0))) <= share * most


@pytest.mark.parametrize("kind", KINDS)
def test_every_nearby_answer_checks_within_its_allowances_and_not_without(kind):
    moved = Counter()
    for seed in range(160):
        fields = intended_problem(Random(seed), kind)
        rounding, tolerance, nearness = ROUNDINGS[seed % len(ROUNDINGS)]
        problem = Problem(**rounded(fields, rounding))
        result = ellipsolve.solve(problem, tolerance=tolerance)
        assert result.verdict != "unknown", seed
        assert ellipsolve.check(problem, result.to_json(), tolerance=tolerance), seed

        intended = ellipsolve.solve(Problem(**fields))
        if intended.verdict in ("optimal", "unattained", "feasible"):
            assert result.verdict in ("optimal", "unattained", "feasible"), seed
            objective = pytest.approx(float(intended.objective or 0), nearness, nearness)
            assert float(result.objective or 0) == objective, seed

        try:
            exact = ellipsolve.solve(problem)
        except InputError as refusal:
            exact, warnings = None, [str(refusal)]
        else:
            warnings = exact.warnings
        if result.nearby is None:
            assert exact is None or (exact.verdict, exact.x) == (result.verdict, result.x), seed
            continue
        moved.update(result.to_json()["nearby"].keys())
        assert_within_allowances(problem, result.nearby, tolerance)
        assert "tolerance of 0" in ellipsolve.check(problem, result.to_json()).reason, seed
        assert kind == "strict" or "tolerance" in warnings[0], seed
    assert moved["rows"] > 2
    assert (moved["Q"] > 10) == (kind == "quadratic")
