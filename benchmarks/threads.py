"""What more cores gain in one solve, and what its threads cost when the cores are taken.

python -m benchmarks.threads FILE…
"""

import multiprocessing
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click
from threadpoolctl import threadpool_limits

from benchmarks.pages import DOCS, write_section
from benchmarks.tables import markdown
from ellipsolve import Problem, read, solve
from ellipsolve.solver import warm_up

_LONGEST_SPIN_SECONDS = 600


def _spin(parent: int) -> None:
    deadline = time.monotonic() + _LONGEST_SPIN_SECONDS
    while os.getppid() == parent and time.monotonic() < deadline:
        sum(range(100_000))


@contextmanager
def _busy(cores: int) -> Iterator[None]:
    fork = multiprocessing.get_context("fork")
    rivals = [fork.Process(target=_spin, args=[os.getpid()]) for _ in range(cores)]
    for rival in rivals:
        rival.start()
    try:
        yield
    finally:
        for rival in rivals:
            rival.terminate()
            rival.join()


def _gains(problem: Problem, threads: int, runs: int) -> list[str]:
    """The best time on one thread and how many times faster more are: the ellipsoids, then all."""
    stats: dict[int, list[tuple[float, float]]] = {1: [], threads: []}
    for _ in range(runs):
        for count, times in stats.items():
            with threadpool_limits(count):
                run = solve(problem).stats
            times.append((run["stage_seconds"]["ellipsoids"], run["seconds"]))
    alone, shared = ([min(part) for part in zip(*stats[k], strict=True)] for k in (1, threads))
    return [f"{one:.2f} s, {one / more:.2f}×" for one, more in zip(alone, shared, strict=True)]


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--threads", default=2, show_default=True, type=click.IntRange(2))
@click.option("--runs", default=2, show_default=True, type=click.IntRange(1))
def main(files: tuple[Path, ...], threads: int, runs: int) -> None:
    """Time each of the FILES on one thread and on more, and rewrite docs/multi-cut.md's table."""
    warm_up()
    rows = []
    for path in files:
        problem = read(path)
        quiet = _gains(problem, threads, runs)
        with _busy(os.cpu_count() or threads):
            busy = _gains(problem, threads, runs)
        rows.append([f"`{path.name.partition('.')[0]}`", *quiet, *busy])
    heads = ["problem", "ellipsoids", "whole solve", "ellipsoids, busy", "whole solve, busy"]
    write_section(DOCS / "multi-cut.md", "threads", markdown(heads, rows))


if __name__ == "__main__":
    main()
