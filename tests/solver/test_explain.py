from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from gmpy2 import mpq

import ellipsolve
from ellipsolve import Problem
from ellipsolve.solver.explain.circuit import irreducible
from ellipsolve.solver.program import Program
from tests.support import oracle
from tests.support.random_problems import CLOSED, fractional, random_problem, tiny
from tests.support.solving import TEXTBOOK, proved

TINY = Fraction(1, 10**30)


def explained(verdict, count, fields, **options):
    found = 0
    while found < count:
        problem = Problem(**fields())
        result = proved(problem, explain=True, **options)
        if result.verdict == verdict:
            found += 1
            yield problem.model, result


def assert_irreducible(model, conflict):
    members = {*conflict.rows, *conflict.bounds}
    assert not oracle.is_feasible(model, members)
    assert all(oracle.is_feasible(model, members - {member}) for member in members)


def loosened(model, amount):
    def loose(row):
        lower = None if row.lower is None else row.lower - mpq(amount)
        upper = None if row.upper is None else row.upper + mpq(amount)
        return replace(row, lower=lower, upper=upper, strict=False)

    return replace(model, rows=[loose(row) for row in model.rows])


def assert_least_relaxation(model, amount):
    if amount is None:
        assert not oracle.is_feasible(replace(model, rows=[]))
    else:
        assert oracle.is_feasible(loosened(model, amount))
        assert amount == 0 or not oracle.is_feasible(loosened(model, amount * (1 - TINY)))


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_conflicts_are_irreducible_and_relaxations_least(method):
    random = Random(1)
    for model, result in explained(
        "infeasible", 100, lambda: random_problem(random), method=method
    ):
        assert_irreducible(model, result.conflict)
        assert_least_relaxation(model, result.conflict.relaxation)


def test_an_integer_conflict_is_irreducible_among_whole_points():
    problem = Problem(
        A=[[2, 2, 0], [1, -1, 0], [0, 1, 1]],
        relations=["between", "<=", "<="],
        b=[["2.5", "3.5"], 1, 9],
        bounds=[0, 3],
        integer=["x1"],
    )
    assert proved(problem, explain=True).conflict is None
    problem = Problem(A=[[2, 0], [1, 1]], relations=["=", "<="], b=[3, 9], integer=True)
    conflict = proved(problem, explain=True).conflict
    assert_irreducible(problem.model, conflict)
    assert (conflict.rows, conflict.relaxation) == (["r1"], 1)


def test_a_proof_with_two_contradictions_is_cut_to_one():
    problem = Problem(
        A=[[1, 0], [1, 0], [0, 1], [0, 1]], relations=[">=", "<="] * 2, b=[1, 2, 9, 0]
    )
    weights = {k: mpq(sign) for k, sign in zip(range(2, 6), (1, -1, 1, -1), strict=True)}
    kept = irreducible(Program.from_model(problem.model), weights, set(), lambda: None)
    assert set(kept) == {4, 5}


def test_noise_is_told_from_a_real_contradiction():
    problem = Problem(A=[[1], [1]], relations="=", b=["0.3", "0.30000000000000004"])
    assert proved(problem, explain=True).conflict.relaxation == Fraction(2, 10**17)


def test_the_textbook_ranges():
    for method in ("khachiyan", "deep-cut", "multi-cut"):
        ranges = proved(Problem(**TEXTBOOK), explain=True, method=method).ranges
        assert ranges.c == {"x1": (6, 20), "x2": (9, 30)}
        assert ranges.b == {"r1": (6, 20), "r2": (6, 20)}


def probes(interval, at):
    """Values inside the interval, and values just past its ends."""
    low, high = interval
    inside = [at - 1000 if low is None else low, at + 1000 if high is None else high]
    assert inside[0] <= at <= inside[1]
    return inside, [end + way * TINY for end, way in ((low, -1), (high, 1)) if end is not None]


def is_optimal_at(model, value):
    return oracle.agrees(model, ellipsolve.Result("optimal", objective=value))


def is_degenerate(model, result):
    """Then another basis may carry the same point or the same duals further than the range."""
    x = list(result.x.values())
    tight = sum(value in (v.lower, v.upper) for v, value in zip(model.variables, x, strict=True))
    for row in model.rows:
        tight += sum(a * x[j] for j, a in row.terms.items()) in (row.lower, row.upper)
    return not tight == len(x) == len(result.duals) + len(result.reduced_costs)


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_ranges_hold_inside_and_end_where_they_say(method):
    random, ends = Random(2), 0

    def fields():
        return random_problem(random, relations=CLOSED, numbers=(tiny, fractional), variables=3)

    for model, result in explained("optimal", 80, fields, method=method):
        x, claims = list(result.x.values()), []
        for j, variable in enumerate(model.variables):
            cost = Fraction(str(model.cost.get(j, 0)))
            for holds, values in zip(
                (True, False), probes(result.ranges.c[variable.name], cost), strict=True
            ):
                for value in values:
                    changed = replace(model, cost=model.cost | {j: mpq(value)})
                    claims.append((holds, changed, (value - cost) * x[j]))
        for i, row in enumerate(model.rows):
            activity = sum(a * x[j] for j, a in row.terms.items())
            sides = [side for side in (row.upper, row.lower) if side is not None]
            side = Fraction(str(min(sides, key=lambda side: abs(side - activity))))
            for holds, values in zip(
                (True, False), probes(result.ranges.b[row.name], side), strict=True
            ):
                for value in values:
                    moved = {
                        end: mpq(value) for end in ("lower", "upper") if getattr(row, end) == side
                    }
                    rows = [*model.rows[:i], replace(row, **moved), *model.rows[i + 1 :]]
                    gain = (value - side) * result.duals.get(row.name, 0)
                    claims.append((holds, replace(model, rows=rows), gain))
        for holds, changed, gain in claims:
            if holds or not is_degenerate(model, result):
                assert is_optimal_at(changed, result.objective + gain) == holds
                ends += not holds
    assert ends > 50


def test_the_verdict_stands_when_a_limit_cuts_the_explanation_short():
    problem = Problem(A=[[1, 1], [1, 1]], relations=["<=", ">="], b=[1, 2])
    needed = proved(problem).stats["iterations"]
    result = proved(problem, explain=True, iteration_limit=needed + 1)
    assert (result.verdict, result.unexplained) == ("infeasible", "iteration_limit")
