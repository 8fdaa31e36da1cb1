"""Seeded problems that have an optimum, and seeded changes to any problem."""

from ellipsolve import Problem
from tests.support.random_problems import fractional, tiny


def random_changes(random, problem, number=fractional):
    model, changes = problem.model, {}
    names, rows = [v.name for v in model.variables], [row.name for row in model.rows]
    for kind in random.sample(("b", "c", "bounds", "add", "remove"), random.choice((1, 1, 2))):
        low = number(random)
        pair = random.choice(([low, None], [None, low], [low, low], [low, low + 5]))
        if kind == "c":
            changes["c"] = {random.choice(names): number(random)}
        elif kind == "bounds":
            changes["bounds"] = {random.choice(names): random.choice((pair, [None, None]))}
        elif kind == "add":
            terms = {name: tiny(random) for name in random.sample(names, min(3, len(names)))}
            changes["add"] = {"A": [terms], "b": [low]}
        elif rows:
            row = rows.pop(random.randrange(len(rows)))
            changes[kind] = {row: pair} if kind == "b" else [row]
    return changes


def packing(random, n=30, m=20):
    """It has an optimum, and few changes take that away."""
    return Problem(
        sense=random.choice(("max", "min")),
        offset=tiny(random),
        c=[fractional(random) for _ in range(n)],
        A=[[fractional(random) * (random.random() < 0.3) for _ in range(n)] for _ in range(m)],
        b=[random.randint(0, 9) for _ in range(m)],
        bounds=[-4, 9],
    )
