"""Random data, and arrays of PuLP variables."""

from typing import Any, TypeAlias

import numpy as np
import pulp
from numpy.random import Generator
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Shape: TypeAlias = int | tuple[int, ...]


def variables(
    problem: pulp.LpProblem,
    name: str,
    shape: Shape,
    lower: float = 0,
    upper: float | None = None,
    kind: str = pulp.LpContinuous,
) -> Array:
    flat = [problem.add_variable(f"{name}{j}", lower, upper, kind) for j in range(np.prod(shape))]
    return np.array(flat, dtype=object).reshape(shape)


def binaries(problem: pulp.LpProblem, name: str, shape: Shape) -> Array:
    return variables(problem, name, shape, 0, 1, pulp.LpInteger)


def distances(points: Array, others: Array) -> Array:
    return np.asarray(np.linalg.norm(points[:, None] - others, axis=2))


def regression_data(rng: Generator, rows: int, columns: int) -> tuple[Array, Array]:
    A = rng.normal(size=(rows, columns))
    return A, A @ rng.normal(size=columns) + rng.normal(0, 0.5, rows)


def market(rng: Generator, assets: int, days: int) -> tuple[Array, Array]:
    """The sample mean and covariance of daily returns that three factors drive."""
    returns = rng.normal(0, 0.01, (days, 3)) @ rng.normal(0.5, 0.4, (3, assets))
    returns += rng.normal(0.0005, 0.015, (days, assets))
    return returns.mean(axis=0), np.cov(returns, rowvar=False)
