"""Small seeded integer problems of the kinds that cuts are made for, and their optima."""

from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import ceil, floor

from gmpy2 import mpq

from ellipsolve import Problem


def knapsacks(random):
    n = random.randint(5, 9)
    A = [
        [random.choice([0, 1, 1, 1, 1, -1]) * random.randint(3, 40) for _ in range(n)]
        for _ in "abc"
    ]
    return Problem(
        sense="max",
        c=[random.randint(1, 30) for _ in range(n)],
        A=A,
        b=[Fraction(sum(row) * random.randint(3, 6), 10) for row in A],
        bounds=[[low, low + 1] for low in random.choices([0, 0, 0, 0, -1], k=n)],
        integer=True,
    )


def conflicts(random):
    """Pairs that exclude one another, by rows of several shapes."""
    n = random.randint(6, 9)
    A, b = [], []
    for _ in range(2 * n):
        i, j = random.sample(range(n), 2)
        left, right, side = random.choice([(1, 1, 1), (1, 1, 1), (5, 4, 7), (2, 3, 3), (1, -1, 0)])
        A.append([left * (k == i) + right * (k == j) for k in range(n)])
        b.append(side)
    c = [random.randint(5, 9) for _ in range(n)]
    return Problem(sense="max", c=c, A=A, b=b, bounds=[0, 1], integer=True)


def general(random):
    n = random.randint(3, 4)
    A = [
        [Fraction(random.randint(-9, 9), random.choice([1, 1, 3, 10])) for _ in range(n)]
        for _ in "abc"
    ]
    return Problem(
        sense=random.choice(["min", "max"]),
        c=[Fraction(random.randint(-9, 9), 2) for _ in range(n)],
        offset=Fraction(1, 3),
        A=A,
        relations=[random.choice(["<=", "<=", "<=", ">=", "="]) for _ in A],
        b=[random.randint(-3, 12) for _ in A],
        bounds=[[random.choice([-2, Fraction(-3, 2), 0]), 3] for _ in range(n)],
        integer=True,
    )


def fixed_charges(random):
    """Lot sizing: each period's output needs a set-up, by a big M, and stock is carried on."""
    periods = range(3)
    big = random.choice([60, 1000, 10**6, 10**9])
    A, relations, b, c = [], [], [], {}
    for t in periods:
        balance = {f"make{t}": 1, f"stock{t}": -1} | ({f"stock{t - 1}": 1} if t else {})
        A += [balance, {f"make{t}": 1, f"setup{t}": -big}]
        relations += ["=", "<="]
        b += [random.choice([random.randint(1, 12), random.uniform(1, 12)]), 0]
        c |= {f"make{t}": random.randint(0, 3), f"stock{t}": random.uniform(0, 2)}
        c[f"setup{t}"] = random.randint(5, 30)
    bounds = [[0, 1 if name.startswith("setup") else None] for name in c]
    setups = [f"setup{t}" for t in periods]
    return Problem(
        c=c, A=A, relations=relations, b=b, bounds=bounds, variables=list(c), integer=setups
    )


def mixed(random):
    """With a free variable, and one that has no upper bound."""
    A = [[random.randint(-7, 7) for _ in range(5)] for _ in range(3)]
    return Problem(
        c=[random.randint(-5, 5) for _ in range(3)] + [random.randint(1, 3), 0],
        A=[*A, [0, 0, 0, -1, 1], [0, 0, 0, -1, -1]],
        relations=[random.choice(["<=", ">=", "="]) for _ in A] + ["<=", "<="],
        b=[Fraction(random.randint(-20, 20), 3) for _ in A] + [0, 0],
        bounds=[[0, 1], [-1, 0], [0, 2], [0, None], [None, None]],
        integer=["x1", "x2", "x3"],
    )


KINDS = [knapsacks, conflicts, general, fixed_charges, mixed]


def whole_points(model):
    """Each choice of the integer variables, by position."""
    integers = {j: v for j, v in enumerate(model.variables) if v.integer}
    axes = [range(ceil(v.lower), floor(v.upper) + 1) for v in integers.values()]
    return (dict(zip(integers, values, strict=True)) for values in product(*axes))


def optimum_by_enumeration(model, solve_lp):
    """None if there is no point. `solve_lp` gives the result for a model without integers."""
    values = []
    for x in whole_points(model):
        if len(x) < len(model.variables):
            fixed = [
                replace(v, lower=mpq(x[j]), upper=mpq(x[j]), integer=False) if j in x else v
                for j, v in enumerate(model.variables)
            ]
            values.append(solve_lp(replace(model, variables=fixed)).objective)
        elif all(_holds(row, x) for row in model.rows):
            values.append(model.offset + sum(c * x[j] for j, c in model.cost.items()))
    best = max if model.maximize else min
    return best((value for value in values if value is not None), default=None)


def _holds(row, x):
    value = sum(a * x[j] for j, a in row.terms.items())
    return (row.lower is None or row.lower <= value) and (row.upper is None or value <= row.upper)
