"""Compiles every kernel, or loads it from numba's cache, by solving a problem that needs it."""

import random

import numpy as np
from gmpy2 import mpq

from ellipsolve.model import Model, Row, Variable
from ellipsolve.options import Options
from ellipsolve.solver.driver import solve_model
from ellipsolve.solver.multicut.systems import SparseSystem
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled


def warm_up() -> None:
    solve_model(_dense_model(2), Options(method="deep-cut"))
    solve_model(_dense_model(30), Options(method="multi-cut"))
    # Left to itself, only a far larger problem would reach the sparse factors and their panels.
    scaled = Scaled(Program.from_model(_dense_model(80)))
    system, ones = SparseSystem(scaled), np.ones(scaled.width + scaled.height)
    system.factor(ones)
    system.move(ones, 1.0)


def _dense_model(size: int) -> Model:
    """Its optimum has every row tight."""
    draw = random.Random(0).randint
    matrix = [{j: mpq(draw(1, 9)) for j in range(size)} for _ in range(size)]
    return Model(
        variables=[Variable(f"x{j}") for j in range(size)],
        rows=[Row(f"r{i}", terms, lower=sum(terms.values())) for i, terms in enumerate(matrix)],
        cost={j: sum(terms[j] for terms in matrix) for j in range(size)},
    )
