"""The test of what a change touches, held against the checker, which tests everything."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from ellipsolve import Problem, check, solve
from ellipsolve.rational import to_fraction
from ellipsolve.solver.warm.recheck import Answer, follows
from tests.support.changes import packing, random_changes
from tests.support.solving import TEXTBOOK

_VECTORS = ("x", "duals", "reduced_costs")


def consistent(problem, result):
    """With the objective and reduced costs that its point and duals give, so that only the
    conditions on sides can fail."""
    model = problem.model
    names = [variable.name for variable in model.variables]
    cost = {names[j]: to_fraction(value) for j, value in model.cost.items()}
    reduced = dict(cost)
    for row in model.rows:
        for j, a in row.terms.items():
            weight = result.duals.get(row.name, 0) * to_fraction(a)
            reduced[names[j]] = reduced.get(names[j], 0) - weight
    known = result.reduced_costs
    return replace(
        result,
        objective=to_fraction(model.offset) + sum(c * result.x[name] for name, c in cost.items()),
        reduced_costs={n: known[n] if known.get(n) == r else r for n, r in reduced.items() if r},
    )


def tampered(random, problem, result):
    field = random.choice((*_VECTORS, "objective"))
    step = Fraction(random.choice((-1, 1)), random.choice((1, 10**30)))
    if field == "objective":
        return replace(result, objective=result.objective + step)
    vector = dict(getattr(result, field))
    parts = problem.model.rows if field == "duals" else problem.model.variables
    name = random.choice(parts).name
    if field != "x" and name in vector and random.random() < 0.3:
        del vector[name]
    else:
        vector[name] = random.choice((1, -1)) * vector.get(name, 0) + step
    return replace(result, **{field: vector})


def test_it_agrees_with_the_checker():
    outcomes = Counter()
    for seed in range(6):
        random = Random(seed)
        base = solve(problem := packing(random, 14, 12))
        confirmed = Answer.of(problem.model, base)
        for _ in range(15):
            changed = problem.changed(**random_changes(random, problem))
            right = solve(changed, start=base)
            claims = [base]
            if right.verdict == "optimal":
                claims += [right, replace(right, x=base.x), replace(right, duals=base.duals)]
            claims += [tampered(random, changed, claim) for claim in claims for _ in range(2)]
            for claim in claims + [consistent(changed, claim) for claim in claims]:
                holds = bool(check(changed, claim))
                assert follows(Answer.of(changed.model, claim), confirmed) == holds, (seed, claim)
                outcomes[holds] += 1
    assert min(outcomes[True], outcomes[False]) > 200


@pytest.mark.parametrize(
    "other",
    [
        {"sense": "min"},
        {"integer": ["x1"]},
        {"relations": ["<", "<="]},
        {"variables": ["x2", "x1"]},
        {"Q": [[-1, 0], [0, 0]]},
        {"A": [[4, 3], [2, 6]]},
        {"rows": ["r2", "r1"]},
    ],
)
def test_an_answer_does_not_carry_over_to_a_different_question(other):
    base = solve(problem := Problem(**TEXTBOOK))
    model = Problem(**TEXTBOOK | other).model
    assert not follows(Answer.of(model, base), Answer.of(problem.model, base))
