"""Generated models that the benchmarks share."""

import numpy as np

from ellipsolve import Problem


def dense_problem(rows: int, variables: int, seed: int = 0) -> Problem:
    """Integers in ±100 and free variables, with b = Ax₀ + U(1, 1000) and c = −Aᵀy₀, y₀ in 0…4."""
    random = np.random.default_rng(seed)
    matrix = random.integers(-100, 101, (rows, variables))
    sides = matrix @ random.integers(-10, 11, variables) + random.integers(1, 1001, rows)
    cost = -matrix.T @ random.integers(0, 5, rows)
    return Problem(A=matrix.tolist(), b=sides.tolist(), c=cost.tolist(), bounds=[None, None])
