from fractions import Fraction
from itertools import product
from random import Random

import pytest

import ellipsolve
from ellipsolve import Options, Problem
from ellipsolve.solver.integer import solve_integer
from ellipsolve.solver.monitor import Monitor
from ellipsolve.solver.pipeline import Pipeline
from tests.support import oracle
from tests.support.random_problems import CLOSED, random_problem
from tests.support.solving import TEXTBOOK, Log, proved


def boxed(random):
    fields = random_problem(random, relations=CLOSED, rows=4)
    ends = [-3, -3, -2, Fraction(-5, 2), 0]
    fields["bounds"] = [[random.choice(ends), -random.choice(ends)] for _ in fields["variables"]]
    return fields


def within(value, limited):
    return (limited.lower is None or limited.lower <= value) and (
        limited.upper is None or value <= limited.upper
    )


def best_by_enumeration(model):
    axes = [[k for k in range(-3, 4) if within(k, variable)] for variable in model.variables]
    values = [
        model.offset + sum(c * x[j] for j, c in (model.cost or {}).items())
        for x in product(*axes)
        if all(within(sum(a * x[j] for j, a in row.terms.items()), row) for row in model.rows)
    ]
    return (max if model.maximize else min)(values, default=None)


@pytest.mark.parametrize("method", ["deep-cut", "multi-cut"])
def test_small_problems_match_enumeration(method):
    random, branched = Random(3), 0
    for _ in range(250):
        problem = Problem(**boxed(random), integer=True)
        result, best = proved(problem, method=method), best_by_enumeration(problem.model)
        assert (result.verdict == "infeasible") == (best is None)
        if result.verdict == "optimal":
            assert result.objective == best
        branched += len(result.tree or []) > 1
    assert branched > 30


def test_mixed_problems_match_z3():
    random = Random(4)
    for _ in range(250):
        fields = boxed(random)
        integer = fields["variables"][::2]
        fields["bounds"][1::2] = [[0, None]] * len(fields["bounds"][1::2])
        problem = Problem(**fields, integer=integer)
        result = proved(problem)
        assert result.verdict == "unbounded" or oracle.agrees(problem.model, result)


def test_khachiyan_can_solve_the_root():
    assert proved(Problem(**TEXTBOOK, integer=True), method="khachiyan").objective == 39


def test_unbounded_needs_a_whole_point():
    fields = {"c": [0, -1], "A": [[2, 0]], "relations": "=", "integer": True}
    assert proved(Problem(**fields, b=[4])).verdict == "unbounded"
    assert proved(Problem(**fields, b=[3])).verdict == "infeasible"


def test_values_too_large_for_floats_are_branched_exactly():
    problem = Problem(sense="max", c=[1], A=[[2]], b=[2 * 10**30 + 1], integer=True)
    assert proved(problem).objective == 10**30


def test_a_search_that_cannot_end_stops_at_the_tree_limit():
    model = Problem(A=[[2, -2]], relations="=", b=[1], integer=True).model
    monitor = Monitor(Options())
    result = solve_integer(model, Pipeline("deep-cut", monitor).solve, monitor, most_nodes=500)
    assert (result.verdict, result.reason) == ("unknown", "tree_limit")


def test_a_limit_gives_the_best_point_and_a_true_bound():
    random = Random(5)
    weights = [random.randint(500, 999) for _ in range(18)]
    problem = Problem(
        sense="max",
        c=[weight + 50 for weight in weights],
        A=[weights],
        b=[sum(weights) // 2],
        bounds=[0, 1],
        integer=True,
    )
    log = Log()
    whole = proved(problem, observer=log)
    assert (log[-1]["nodes"], log[-1]["gap"]) == (whole.stats["nodes"], 0)
    assert whole.stats["node_method"] == "dual pivots"
    first_point = next(entry for entry in log if "nodes" in entry and entry["objective"])
    stopped = ellipsolve.solve(problem, iteration_limit=first_point["iteration"])
    assert stopped.verdict == "unknown"
    assert stopped.objective <= whole.objective <= stopped.bound
    assert ellipsolve.check(problem, stopped)


def test_the_first_dive_finds_a_point_though_rounding_up_always_fails():
    problem = Problem(
        sense="max", c=[2] * 61 + [1], A=[[2] * 61 + [100]], b=[61], bounds=[0, 1], integer=True
    )
    assert ellipsolve.solve(problem, iteration_limit=400).objective == 60
