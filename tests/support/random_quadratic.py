"""Seeded convex quadratic problems."""

from fractions import Fraction

import numpy as np

from ellipsolve import Problem
from tests.support.random_problems import CLOSED, fractional, random_problem, tiny, uneven


def gram(random, n, rank, number=tiny):
    factor = np.array([[number(random) for _ in range(n)] for _ in range(rank)], object)
    return factor.T @ factor


def any_quadratic(random, variables, **shape):
    """Singular as a rule, and often flat, infeasible or unbounded."""
    fields = random_problem(
        random, relations=CLOSED, variables=variables, rows=variables + 1, **shape
    )
    n, sign = len(fields["variables"]), -1 if fields.get("sense") == "max" else 1
    number = random.choice(shape.get("numbers", (tiny, tiny, fractional, uneven)))
    square = gram(random, n, random.randint(1, n), number)
    return Problem(**{"c": [0] * n} | fields, Q=(sign * square).tolist())


def planted_quadratic(random, n, m, nudge=0):
    """A problem and its least objective. Q is singular, rows repeat, and many tight sides have no
    price. With a `nudge`, those slacks and prices are that small rather than zero."""

    def sparse(count):
        return np.array([tiny(random) * (random.random() < 6 / n) for _ in range(count)], object)

    def slack_and_price():
        small = nudge * random.randint(0, 3)
        return random.choice(
            ((0, random.randint(1, 5)), (random.randint(1, 5), 0), (0, small), (small, 0))
        )

    factor = np.array([sparse(n) for _ in range(n // 2)])
    rows = [sparse(n) for _ in range(m - m // 5)]
    rows += [random.choice(rows) + random.choice(rows) for _ in range(m // 5)]
    x, square = np.array([tiny(random) for _ in range(n)], object), factor.T @ factor
    slacks, prices = np.array([slack_and_price() for _ in range(n + m)], object).T
    cost = prices[:n] + prices[n:] @ np.array(rows) - square @ x
    problem = Problem(
        Q=square.tolist(),
        c=cost.tolist(),
        A=[row.tolist() for row in rows],
        relations=["=" if not slack and random.random() < 0.4 else ">=" for slack in slacks[n:]],
        b=(np.array(rows) @ x - slacks[n:]).tolist(),
        bounds=[[low, None] for low in x - slacks[:n]],
    )
    return problem, cost @ x + Fraction(x @ square @ x, 2)
