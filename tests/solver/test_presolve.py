"""Presolve removes what it should, and what it hands back needs no repair."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from ellipsolve import Problem
from ellipsolve.solver.presolve import presolve
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled
from tests.support.solving import proved

CORE = [f"c{j}" for j in range(12)]
LONG = Fraction(10**60 + 7, 10**60 - 3)


def with_core(rows=(), bounds=None, c=None):
    """A dense program that no rule touches, and more rows and variables beside it."""
    random = Random(1)
    core = [({name: random.randint(1, 9) for name in CORE}, "between", [20, 40]) for _ in range(6)]
    rows, bounds = [*core, *rows], dict.fromkeys(CORE, (-1, 2)) | (bounds or {})
    return Problem(
        variables=list(bounds),
        bounds=[list(pair) for pair in bounds.values()],
        A=[terms for terms, _, _ in rows],
        relations=[relation for _, relation, _ in rows],
        b=[side for _, _, side in rows],
        c={name: random.randint(-9, 9) for name in CORE} | (c or {}),
    )


def removed(problem):
    """How many rows and variables go."""
    scaled = Scaled(Program.from_model(problem.model))
    reduction = presolve(scaled, lambda: None)
    left = scaled if reduction is None else reduction.program
    return scaled.height - left.height, scaled.width - left.width


THREE = {"c0": 1, "c1": 2, "c2": -1}
OTHERS = {"c3": 1, "c4": 1, "c5": -2}
RULES = {
    "nothing": ((0, 0), {}),
    "singleton row": ((1, 0), {"rows": [({"c0": -3}, "<=", 1)]}),
    "slack row": ((1, 0), {"rows": [(THREE, "<=", 7)]}),
    "forcing row": ((1, 3), {"rows": [({"c0": LONG, "c1": 1, "c2": 1}, "<=", -2 - LONG)]}),
    "row that only nearly forces": (
        (0, 0),
        {"rows": [({"c0": LONG, "c1": 1, "c2": 1}, "<=", -3)]},
    ),
    "doubleton equation": ((1, 1), {"rows": [({"c0": 3, "c1": -7}, "=", 1)]}),
    "duplicate row": (
        (1, 0),
        {"rows": [(THREE, "<=", 2), ({j: -LONG * a for j, a in THREE.items()}, "<=", 1)]},
    ),
    "row that is only nearly a duplicate": (
        (0, 0),
        {"rows": [(THREE, "<=", 2), (THREE | {"c0": LONG}, ">=", 1)]},
    ),
    "dependent equation": (
        (1, 0),
        {"rows": [(THREE, "=", 1), (OTHERS, "=", 2), (THREE | OTHERS, "=", 3)]},
    ),
    "free column singleton": (
        (1, 1),
        {"rows": [(THREE | {"u": 2}, "<=", 1)], "bounds": {"u": (None, None)}, "c": {"u": -1}},
    ),
    "variable that its rows bound": (
        (1, 1),
        {
            "rows": [(THREE | {"u": 2}, "=", 1), (OTHERS | {"u": 1}, "between", [0, 1])],
            "bounds": {"u": (-50, 50)},
        },
    ),
    "duplicate column": (
        (0, 1),
        {
            "rows": [(THREE | {"u": 1, "v": -2}, "<=", 1), (OTHERS | {"u": -3, "v": 6}, "<=", 1)],
            "bounds": {"u": (0, 1), "v": (0, 1)},
            "c": {"u": 1, "v": -2},
        },
    ),
    "dominated column": (
        (0, 1),
        {
            "rows": [(THREE | {"u": 1, "v": 2}, ">=", 3), (OTHERS | {"v": -1}, ">=", 1)],
            "bounds": {"u": (0, None), "v": (0, 9)},
            "c": {"u": 1, "v": 3},
        },
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_removes_its_rows_and_variables_and_the_proof_is_in_the_users_rows(rule):
    expected, parts = RULES[rule]
    problem = with_core(**parts)
    assert removed(problem) == expected
    result = proved(problem, method="multi-cut")
    assert result.objective == proved(problem, method="deep-cut").objective


def test_a_dependent_row_that_disagrees_stays_and_is_proved_wrong():
    problem = with_core([(THREE, "=", 1), (OTHERS, "=", 2), (THREE | OTHERS, "=", 4)])
    assert removed(problem) == (0, 0)
    assert "r9" in proved(problem, method="multi-cut").farkas


def test_the_ellipsoids_prove_a_contradiction_that_presolve_meets():
    result = proved(with_core([({"c0": 2}, ">=", 3), ({"c0": 1, "c1": 1}, "<=", 0)]))
    assert set(result.farkas) == {"r7", "r8"}
    assert result.stats["iterations"] > 0


def sparse_problem(random):
    """Short rows through a planted point, with repeated rows and columns: every rule applies."""
    n, m = random.randint(12, 30), random.randint(5, 25)
    number = lambda: random.choice((1, 1, -1, -1, 2, -3, Fraction(1, 2)))  # noqa: E731
    planted = [random.choice((0, 0, 1, 2)) for _ in range(n)]
    rows = [{j: number() for j in random.sample(range(n), random.randint(1, 4))} for _ in range(m)]
    cost = [random.randint(-1, 3) for _ in range(n)]
    for _ in range(3):
        (j, k), factor = random.sample(range(n), 2), number()
        rows = [{i: a for i, a in row.items() if i != j} for row in rows]
        rows = [row | {j: factor * row[k]} if k in row else row for row in rows]
        cost[j] = random.choice((cost[j], factor * cost[k]))
        rows.append({i: factor * a for i, a in random.choice(rows).items()})
    kinds, sides = random.choices(("<=", ">=", "=", "between"), k=len(rows)), []
    for row, kind in zip(rows, kinds, strict=True):
        value = sum(a * planted[j] for j, a in row.items()) + (random.random() < 0.03)
        below, above = value - random.choice((0, 1)), value + random.choice((0, 2))
        sides.append({"<=": above, ">=": below, "=": value, "between": [below, above]}[kind])
    bounds = [[random.choice((0,) * 9 + (-1, None)), random.choice((None, 2, 2, 5))] for _ in cost]
    matrix = [[row.get(j, 0) for j in range(n)] for row in rows]
    return Problem(A=matrix, relations=kinds, b=sides, c=cost, bounds=bounds)


def test_the_basis_that_comes_back_is_right_as_it_stands():
    random, verdicts, repaired = Random(0), Counter(), 0
    for _ in range(250):
        result = proved(sparse_problem(random), method="multi-cut")
        verdicts[result.verdict] += 1
        repaired += result.verdict == "optimal" and result.stats["repair_pivots"] > 0
    assert verdicts.keys() == {"optimal", "infeasible", "unbounded"}
    # A wrong way back would be mended by pivots, and show in no proof.
    assert repaired <= verdicts["optimal"] // 50


def test_one_variable_is_left_for_the_ellipsoids():
    chain = [{f"x{j}": 1, f"x{j + 1}": -1} for j in range(13)]
    problem = Problem(A=chain, relations="=", b=[1] * 13, c={"x0": 1}, bounds=[0, None])
    assert removed(problem) == (13, 13)
    result = proved(problem)
    assert result.objective == 13
    assert result.stats["iterations"] > 0


def test_a_variable_in_q_stays():
    rows = [{"x0": 1, "q": 1}, *({f"x{j}": 1, f"x{j + 1}": -1} for j in range(13))]
    names = ["q", *(f"x{j}" for j in range(14))]
    curvature = [{"q": 1}] + [{}] * 14
    problem = Problem(variables=names, A=rows, relations="=", b=[1] * 14, c={"x0": 1}, Q=curvature)
    assert removed(problem) == (14, 14)
    assert proved(problem).objective == Fraction(1, 2)


def test_many_ever_tighter_rows_on_one_variable():
    """Each would have the whole column read again."""
    rows = [{"c0": 1}] * 30_000
    problem = with_core([(row, "<=", 1 + Fraction(i, 10**5)) for i, row in enumerate(rows)])
    assert removed(problem)[0] > 0
