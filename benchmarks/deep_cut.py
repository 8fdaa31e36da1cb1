"""Deep cuts beside ellalgo, and beside multi-cut."""

import time
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from ellalgo.cutting_plane import cutting_plane_optim
from ellalgo.ell import Ell
from ellalgo.ell_config import Options as EllalgoOptions
from ellalgo.ell_typing import OracleOptim

from benchmarks.models import dense_problem
from benchmarks.own import LastEntry
from benchmarks.tables import markdown
from ellipsolve import Problem, solve
from ellipsolve.solver.compiled import Floats
from ellipsolve.solver.program import Program
from ellipsolve.solver.scaling import Scaled

RUNS = 5


class MostViolated(OracleOptim[Any]):
    """ellalgo's oracle: one product with the matrix, which in NumPy beats trying rows in turn."""

    def __init__(self, problem: Problem) -> None:
        scaled = Scaled(Program.from_model(problem.model))
        norms = np.linalg.norm(scaled.dense(), axis=1)
        self._normals = scaled.dense() / norms[:, None]
        self._sides, self._cost = scaled.upper[scaled.width :] / norms, scaled.cost

    def assess_optim(self, x: Floats, best: float) -> tuple[tuple[Floats, float], float | None]:
        excess = self._normals @ x - self._sides
        i = excess.argmax()
        if excess[i] > 0:
            return (self._normals[i], excess[i]), None
        value = float(self._cost @ x)
        return ((self._cost, 0.0), value) if value < best else ((self._cost, value - best), None)


def ellalgo_rate(problem: Problem, steps: int) -> float:
    n, oracle = problem.size["variables"], MostViolated(problem)
    options = EllalgoOptions(max_iters=steps, tolerance=0.0)
    started = time.perf_counter()
    done: Any = cutting_plane_optim(oracle, Ell(256.0**2 * n, np.zeros(n)), np.inf, options)
    return float(done[2] / (time.perf_counter() - started))


def own_rate(problem: Problem) -> float:
    stats = solve(problem, method="deep-cut").stats
    return float(stats["iterations"] / stats["stage_seconds"]["ellipsoids"])


def seconds(problem: Problem, method: str, logged: bool) -> float:
    result = solve(problem, method=method, observer=LastEntry() if logged else None)
    assert result.verdict == "optimal"
    return float(result.stats["seconds"])


def median(measure: Callable[[], float]) -> float:
    return float(np.median([measure() for _ in range(RUNS)]))


def tables() -> str:
    rates = []
    for n in (5, 20, 50):
        problem = dense_problem(3 * n, n)
        steps = min(20_000, solve(problem, method="deep-cut").stats["iterations"])
        own, peer = (
            median(partial(own_rate, problem)),
            median(partial(ellalgo_rate, problem, steps)),
        )
        rates.append([n, f"{own:,.0f}", f"{peer:,.0f}", f"{own / peer:.1f}"])
    speed = markdown(["n", "deep-cut, steps/s", "ellalgo, steps/s", "ratio"], rates)
    times = []
    ways = list(product((False, True), ("deep-cut", "multi-cut")))
    for n in (2, 5, 10, 15, 20, 50, 100):
        problem = dense_problem(3 * n, n)
        taken = [median(partial(seconds, problem, method, logged)) for logged, method in ways]
        times.append([f"{3 * n}×{n}", *(f"{1000 * value:,.1f}" for value in taken)])
    heads = [f"{method}{' with the log' * logged}, ms" for logged, method in ways]
    return speed + "\n" + markdown(["problem", *heads], times)
