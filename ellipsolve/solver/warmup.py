"""Compiles every kernel, or loads it from numba's cache, by solving a problem that needs it."""

import random

import numpy as np
from gmpy2 import mpq
from scipy import sparse

from ellipsolve.model import Model, Row, Variable
from ellipsolve.options import Options
from ellipsolve.solver.driver import solve_model
from ellipsolve.solver.multicut.squares import SparseSquare


def call_every_kernel() -> None:
    solve_model(_dense_model(2), Options(method="deep-cut"))
    solve_model(_dense_model(30), Options(method="multi-cut"))
    # Left to itself, only a far larger problem would reach the sparse factors and their panels.
    square = SparseSquare(sparse.csr_array(np.ones((80, 80))))
    square.factor(np.ones(160))
    square.solve(np.ones(80))


def _dense_model(size: int) -> Model:
    """Its optimum has every row tight."""
    draw = random.Random(0).randint
    matrix = [{j: mpq(draw(1, 9)) for j in range(size)} for _ in range(size)]
    return Model(
        variables=[Variable(f"x{j}") for j in range(size)],
        rows=[Row(f"r{i}", terms, lower=sum(terms.values())) for i, terms in enumerate(matrix)],
        cost={j: sum(terms[j] for terms in matrix) for j in range(size)},
    )
