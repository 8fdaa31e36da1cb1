"""ellipsolve, timed on a file in a forked process with warm kernels, as a worker runs it."""

import gc
import json
import multiprocessing
import os
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks.models import dense_problem
from ellipsolve import read, solve
from ellipsolve.progress import LogEntry


@dataclass(frozen=True)
class Run:
    """`seconds` is processor time, for reading, solving with the log kept, and checking."""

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
    # The peak so far, after reading and when the ellipsoids stopped.
    megabytes_by_then: tuple[float, float]
    # As JSON, and 0 unless it was asked for: the longest results take gigabytes to write.
    result_bytes: int

    def stage(self, name: str) -> float:
        return float(self.stats["stage_seconds"].get(name, 0.0))


class LastEntry:
    def __init__(self) -> None:
        self.objective: float | None = None
        self.megabytes = 0.0

    def record(self, entry: LogEntry) -> None:
        self.objective, self.megabytes = entry["objective"], _peak_megabytes()

    def should_stop(self) -> bool:
        return False


def run(path: Path, limit: float, *, sized: bool = False, **options: Any) -> Run:
    """On one core."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(_measure, path, limit, sized, options).result()


def _measure(path: Path, limit: float, sized: bool, options: dict[str, Any]) -> Run:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    # A worker keeps its process, so copying the parent's pages is no part of a job.
    gc.freeze()
    solve(dense_problem(60, 30))
    log, started = LastEntry(), time.process_time()
    problem = read(path)
    reading, after_reading = time.process_time() - started, _peak_megabytes()
    result = solve(problem, time_limit=limit - reading, observer=log, **options)
    seconds, peak = time.process_time() - started, _peak_megabytes()
    return Run(
        verdict=result.reason or result.verdict,
        objective=result.objective,
        bound=result.bound,
        seconds=seconds,
        reading=reading,
        stats=result.stats,
        size=problem.size,
        logged=log.objective,
        peak_megabytes=peak,
        megabytes_by_then=(after_reading, log.megabytes),
        result_bytes=len(json.dumps(result.to_json())) if sized else 0,
    )


def _peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
