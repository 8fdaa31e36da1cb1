"""Time and memory of reading and checking, at 10^5 and 10^6 non-zeros.

    python -m benchmarks.scaling

Each figure comes from a fresh process. It rewrites the table in docs/problems.md.
"""

import argparse
import json
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from gmpy2 import mpq

from benchmarks.pages import DOCS, write_section
from benchmarks.tables import markdown
from ellipsolve.files import read, write
from ellipsolve.formats import FORMATS, parse_json
from ellipsolve.functions.check import check
from ellipsolve.model import Model, Row, Variable, dot
from ellipsolve.problem import Problem
from ellipsolve.rational import ZERO, to_fraction
from ellipsolve.result import Result

T = TypeVar("T")
PER_ROW = 20
RUNS = 3
# How many different coefficients there are to draw from. Real models repeat few.
FEW, MANY = 1000, 10**9
# Each is the variety of coefficients, and how far apart a row's columns may lie.
KINDS = {
    "banded, 1,000 values": (FEW, 200),
    "scattered, 1,000 values": (FEW, MANY),
    "scattered, all different": (MANY, MANY),
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def planted(nonzeros: int, kind: str) -> tuple[Problem, Result]:
    """A square sparse problem built around an optimum, with every row tight and weighted."""
    draw, size = random.Random(0), nonzeros // PER_ROW
    variety, band = KINDS[kind][0], min(KINDS[kind][1], size)
    x = [mpq(draw.randint(1, 999), 8) for _ in range(size)]
    duals = [mpq(draw.randint(1, 999), 4) for _ in range(size)]
    rows, cost = [], dict.fromkeys(range(size), ZERO)
    for i, dual in enumerate(duals):
        columns = sorted((i + offset) % size for offset in draw.sample(range(band), PER_ROW))
        terms = {j: mpq(draw.randint(1, variety), variety // 100) for j in columns}
        rows.append(Row(f"r{i}", terms, lower=dot(terms, x)))
        for j, value in terms.items():
            cost[j] += dual * value
    model = Model([Variable(f"x{j}", ZERO) for j in range(size)], rows, cost)
    return Problem.from_model(model), Result(
        "optimal",
        objective=to_fraction(dot(cost, x)),
        x={f"x{j}": to_fraction(value) for j, value in enumerate(x)},
        duals={f"r{i}": to_fraction(value) for i, value in enumerate(duals)},
        reduced_costs={},
    )


def prepare(folder: Path, nonzeros: int, kind: str) -> None:
    problem, result = planted(nonzeros, kind)
    for format in FORMATS:
        write(problem, folder / f"problem.{format}")
    (folder / "result.json").write_text(json.dumps(result.to_json()))


def _peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def measure(folder: Path, task: str) -> Cost:
    """Processor time, and the growth of the process's peak memory."""
    Problem(A=[], b=[])
    before = _peak_megabytes()
    problem = read(folder / "problem.mps") if task == "check" else None
    started = time.process_time()
    if problem is None:
        read(folder / f"problem.{task}")
    elif not check(problem, parse_json((folder / "result.json").read_text())):
        raise AssertionError("the planted proof does not check")
    return Cost(time.process_time() - started, _peak_megabytes() - before)


def in_fresh_process(function: Callable[..., T], *arguments: Any) -> T:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def costs(nonzeros: int, kind: str, runs: int) -> dict[str, Cost]:
    with tempfile.TemporaryDirectory() as name:
        in_fresh_process(prepare, Path(name), nonzeros, kind)
        return {
            task: min(in_fresh_process(measure, Path(name), task) for _ in range(runs))
            for task in (*FORMATS, "check")
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=RUNS, help="the fastest of these is kept")
    runs = parser.parse_args().runs
    rows = []
    for kind in KINDS:
        smaller, larger = costs(10**5, kind, runs), costs(10**6, kind, runs)
        for task, small in smaller.items():
            large, name = larger[task], task if task == "check" else f"read {task.upper()}"
            ratio = large.seconds / small.seconds
            times = f"{small.seconds:.3f}", f"{large.seconds:.2f}", f"{ratio:.1f}"
            rows.append([name, kind, *times, f"{small.megabytes:.0f}", f"{large.megabytes:.0f}"])
            print(*rows[-1], file=sys.stderr, flush=True)
    heads = ["task", "matrix", "10⁵: s", "10⁶: s", "ratio", "10⁵: MB", "10⁶: MB"]
    write_section(DOCS / "problems.md", "scaling", markdown(heads, rows))


if __name__ == "__main__":
    main()
