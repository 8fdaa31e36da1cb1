"""Compiles every kernel, or loads it from the cache, by solving small problems that need it."""

import random
from dataclasses import replace

from gmpy2 import mpq

from ellipsolve.model import Model, Row, Variable, dot
from ellipsolve.options import Options
from ellipsolve.rational import ONE, ZERO
from ellipsolve.solver.driver import solve_model
from ellipsolve.solver.integer.warmup import call_integer_kernels


def call_every_kernel() -> None:
    multi_cut, sparse = Options(method="multi-cut"), _sparse_model(40)
    solve_model(_dense_model(2), Options(method="deep-cut"))
    solve_model(_dense_model(30), multi_cut)
    solve_model(sparse, Options(method="multi-cut", explain=True))
    # The ellipsoids end in the middle of a face, and pivots have to walk to a vertex.
    solve_model(replace(sparse, cost={0: ONE}), multi_cut)
    solve_model(replace(sparse, quadratic={0: {0: ONE}}), Options())
    call_integer_kernels()


def _dense_model(size: int) -> Model:
    """Its optimum has every row tight."""
    draw = random.Random(0).randint
    matrix = [{j: mpq(draw(1, 9)) for j in range(size)} for _ in range(size)]
    return Model(
        variables=[Variable(f"x{j}") for j in range(size)],
        rows=[Row(f"r{i}", terms, lower=sum(terms.values())) for i, terms in enumerate(matrix)],
        cost={j: sum(terms[j] for terms in matrix) for j in range(size)},
    )


def _sparse_model(size: int) -> Model:
    """Rows of one to five terms, which a point far from the origin meets. Some presolve away."""
    draw = random.Random(0)
    point = [mpq(draw.randint(1, 10 ** (1 + j % 5))) for j in range(size)]
    rows = []
    for i in range(size * 3 // 4):
        terms = {
            j: mpq(draw.choice((-3, -1, 1, 2, 7))) for j in draw.sample(range(size), 1 + i % 5)
        }
        value = dot(terms, point)
        rows.append(Row(f"r{i}", terms, value if i % 3 == 0 else value - 1, value))
    variables = [Variable(f"x{j}", ZERO, None if j % 2 else 2 * point[j]) for j in range(size)]
    return Model(variables, rows, {j: mpq(draw.randint(1, 9)) for j in range(size)})
