"""Oracles for tests, written apart from the product's own code for rows."""

import operator
from fractions import Fraction
from math import isqrt

import ellipsolve
from ellipsolve import Problem

HOLDS = {
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    "between": lambda value, sides: sides[0] <= value <= sides[1],
}


def hide_rows(problem, random):
    """The problem without some or all of its rows, and an oracle for them. It returns the first
    broken row, or all the broken ones, or once any is broken every row that it has."""
    fields = problem.to_json()
    share, style = random.choice((0.5, 1, 1)), random.choice(("first", "broken", "every"))
    rows = zip(fields["rows"], fields["A"], fields["relations"], fields["b"], strict=True)
    hidden = [row for row in rows if random.random() < share]

    def oracle(x):
        broken = [row for row in hidden if not _meets(x, *row[1:])]
        chosen = {"first": broken[:1], "broken": broken, "every": broken and hidden}[style]
        return [{"rows": [n], "A": [a], "relations": [r], "b": [b]} for n, a, r, b in chosen]

    return problem.changed(remove=[name for name, *_ in hidden]), oracle


def _meets(x, terms, relation, side):
    side = list(map(Fraction, side)) if relation == "between" else Fraction(side)
    return HOLDS[relation](sum(Fraction(a) * x[name] for name, a in terms.items()), side)


def weighted_sum(count, **fields):
    """Maximise x1 + 2·x2 + …, with no rows and no bounds."""
    c = {f"x{j}": j for j in range(1, count + 1)}
    return Problem(sense="max", c=c, A=[], b=[], **fields)


def cross_polytope(x, radius=1):
    """|x1| + |x2| + … ≤ radius, which takes 2ⁿ rows."""
    if sum(map(abs, x.values())) > radius:
        return {"A": [{name: 1 if value > 0 else -1 for name, value in x.items()}], "b": [radius]}
    return None


def disc(x, radius=1):
    """A tangent that has short numbers and parts the point from the disc."""
    u, v = x.values()
    if u * u + v * v <= radius**2:
        return None
    turn = 1 if u >= 0 else -1
    for digits in (4**k for k in range(20)):
        size = Fraction(isqrt(int((u * u + v * v) * 100**digits)), 10**digits)
        t = Fraction(round(v / (size + abs(u)) * 10**digits), 10**digits)
        a, b = turn * (1 - t * t), 2 * t
        if a * u + b * v > radius * (1 + t * t):
            return {"A": [[a, b]], "b": [radius * (1 + t * t)]}
    raise AssertionError(x)


def checked(result):
    check = ellipsolve.check(result.problem, result.to_json())
    assert check, check.reason
    return result
