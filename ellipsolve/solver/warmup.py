"""Compiles every kernel, or loads it from numba's cache, by solving a problem that needs it."""

import random

from gmpy2 import mpq

from ellipsolve.model import Model, Row, Variable
from ellipsolve.options import Options
from ellipsolve.solver.driver import solve_model


def call_every_kernel() -> None:
    solve_model(_dense_model(2), Options(method="deep-cut"))
    solve_model(_dense_model(30), Options(method="multi-cut"))


def _dense_model(size: int) -> Model:
    """Its optimum has every row tight."""
    draw = random.Random(0).randint
    matrix = [{j: mpq(draw(1, 9)) for j in range(size)} for _ in range(size)]
    return Model(
        variables=[Variable(f"x{j}") for j in range(size)],
        rows=[Row(f"r{i}", terms, lower=sum(terms.values())) for i, terms in enumerate(matrix)],
        cost={j: sum(terms[j] for terms in matrix) for j in range(size)},
    )
