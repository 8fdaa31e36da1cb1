"""What a fresh process costs, beside importing SciPy's optimisers.

    python -m benchmarks.startup [--compile]

An empty kernel cache stands for the first run after an install. With `--compile` the table is
whole, and replaces the one in docs/start-up.md.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.pages import DOCS, write_section
from benchmarks.tables import markdown

EXAMPLES = Path(__file__).parent.parent / "examples"
RUNS = 5
_WARM_UP = ["-c", "from ellipsolve.solver import warm_up; warm_up()"]


def seconds(arguments: list[str], cache: str | None = None) -> float:
    """Processor time."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    environment |= {"NUMBA_CACHE_DIR": cache} if cache else {}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True, env=environment)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compile", action="store_true", help="also time compiling every kernel")
    compiling = parser.parse_args().compile
    seconds(_WARM_UP)
    solve = ["-m", "ellipsolve", "solve"]
    textbook = [*solve, str(EXAMPLES / "textbook.json")]
    with tempfile.TemporaryDirectory() as empty:
        tasks: dict[str, tuple[list[str], str | None]] = {
            '`python -c "import scipy.optimize"`': (["-c", "import scipy.optimize"], None),
            "solve the textbook example": (textbook, None),
            "the same, with no kernel compiled": (textbook, empty),
            "solve `portfolio.lp`, loading its kernels": (
                [*solve, str(EXAMPLES / "portfolio.lp")],
                None,
            ),
            "load every kernel": (_WARM_UP, None),
        }
        rounds = [[seconds(*task) for task in tasks.values()] for _ in range(RUNS)]
        best = dict(zip(tasks, map(min, zip(*rounds, strict=True)), strict=True))
        if compiling:
            started = time.perf_counter()
            best["compile every kernel"] = seconds(_WARM_UP, empty)
            best["the wait for that"] = time.perf_counter() - started
    peer = next(iter(best.values()))
    rows = [[task, f"{cost:.2f}", f"{cost / peer:.2f}"] for task, cost in best.items()]
    table = markdown(["a fresh process", "s", "÷ SciPy's import"], rows)
    if compiling:
        write_section(DOCS / "start-up.md", "start-up", table)
    else:
        print(table)


if __name__ == "__main__":
    main()
