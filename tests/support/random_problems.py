"""Seeded small problems of every shape, as the keyword arguments of `Problem`."""

from fractions import Fraction

CLOSED = ("<=", "<=", ">=", ">=", "=", "between")
ALL_RELATIONS = (*CLOSED, "<", ">")


def tiny(random):
    return random.randint(-3, 3)


def fractional(random):
    return Fraction(random.randint(-20, 20), random.randint(1, 12))


def huge(random):
    return random.randint(-(10**40), 10**40)


def uneven(random):
    return random.randint(-9, 9) * 10 ** random.randint(0, 39)


def nearly_equal(random):
    return random.choice((-1, 0, 1)) * 10**40 + random.randint(-2, 2)


NUMBERS = (tiny, tiny, tiny, fractional, huge, uneven, nearly_equal)


def random_problem(random, *, relations=ALL_RELATIONS, numbers=NUMBERS, variables=4, rows=6):
    """Rows often pass through one planted point, or repeat others, which makes the regions flat,
    degenerate or single points."""
    number = random.choice(numbers)
    n, m = random.randint(1, variables), random.randint(0, rows)
    planted = [tiny(random) for _ in range(n)]
    through_planted = random.choice((0, 0.5, 1, 1))
    matrix, kinds, sides = [], [], []
    for _ in range(m):
        row = [number(random) if random.random() < 0.75 else 0 for _ in range(n)]
        if matrix and random.random() < 0.2:
            first, second = random.choices(matrix, k=2)
            a, b = tiny(random), tiny(random)
            row = [a * u + b * v for u, v in zip(first, second, strict=True)]
        kind, side = random.choice(relations), number(random)
        if random.random() < through_planted:
            room = abs(side) * random.randint(0, 1) * {"<": 1, ">": -1}.get(kind[0], 0)
            side = sum(a * x for a, x in zip(row, planted, strict=True)) + room
        matrix.append(row)
        kinds.append(kind)
        sides.append([side, side + abs(number(random))] if kind == "between" else side)
    fields = {"A": matrix, "relations": kinds, "b": sides}
    fields["variables"] = [f"x{j}" for j in range(n)]
    fields["bounds"] = [_random_bounds(random, at, number) for at in planted]
    if random.random() < 0.8:
        parallel = matrix and random.random() < 0.2
        fields["c"] = random.choice(matrix) if parallel else [number(random) for _ in range(n)]
        fields |= {"sense": random.choice(("min", "max")), "offset": tiny(random)}
    return fields


def _random_bounds(random, planted, number):
    if random.random() < 0.01:
        return [planted + 1, planted]
    below, above = planted - abs(number(random)), planted + abs(number(random))
    return [random.choice((None, 0, below, below)), random.choice((None, None, above))]
