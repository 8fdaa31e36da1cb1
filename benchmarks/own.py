"""ellipsolve, timed on a file in a forked process with warm kernels, as a worker runs it."""

import json
import multiprocessing
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from ellipsolve import read, solve
from ellipsolve.progress import LogEntry


@dataclass(frozen=True)
class Run:
    """`seconds` covers reading, solving with the log kept, and checking the proof."""

    verdict: str
    objective: Fraction | None
    bound: Fraction | None
    seconds: float
    reading: float
    stats: dict[str, Any]
    size: dict[str, int]
    # The best objective in the log when the ellipsoids stopped.
    logged: float | None
    peak_megabytes: float
    result_bytes: int

    def stage(self, name: str) -> float:
        return float(self.stats["stage_seconds"].get(name, 0.0))


class LastEntry:
    def __init__(self) -> None:
        self.objective: float | None = None

    def record(self, entry: LogEntry) -> None:
        self.objective = entry["objective"]

    def should_stop(self) -> bool:
        return False


def run(path: Path, limit: float) -> Run:
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(_measure, path, limit).result()


def _measure(path: Path, limit: float) -> Run:
    log, started = LastEntry(), time.perf_counter()
    problem = read(path)
    reading = time.perf_counter() - started
    result = solve(problem, time_limit=limit - reading, observer=log)
    seconds = time.perf_counter() - started
    return Run(
        verdict=result.reason or result.verdict,
        objective=result.objective,
        bound=result.bound,
        seconds=seconds,
        reading=reading,
        stats=result.stats,
        size=problem.size,
        logged=log.objective,
        peak_megabytes=resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        result_bytes=len(json.dumps(result.to_json())),
    )
