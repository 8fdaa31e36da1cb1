"""Other solvers, timed on a file. Each is processor time with reading, less process start."""

import re
import resource
import shutil
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import highspy

from benchmarks.tables import Timing

_SOLVED = r"problem is solved \[(optimal|infeasible)"


def is_installed(program: str) -> bool:
    return shutil.which(program) is not None


def require_programs() -> None:
    if missing := [name for name in ("esolver", "glpsol") if not is_installed(name)]:
        raise SystemExit(f"Missing {', '.join(missing)}: apt-get install qsopt-ex glpk-utils")


def qsopt_ex(path: Path, limit: float) -> Timing:
    return _timed(["esolver", str(path)], r"Problem Solved Exactly|Is Infeasible", limit)


def glpk_exact(path: Path, limit: float) -> Timing:
    """The floating-point simplex, then the exact one from its basis."""
    ending = r"(?s)glp_exact:.*(OPTIMAL SOLUTION FOUND|NO FEASIBLE SOLUTION)"
    return _timed(["glpsol", "--xcheck", "--freemps", str(path)], ending, limit)


def soplex_exact(path: Path, limit: float) -> Timing:
    """The settings are those that its manual gives for exact solves."""
    exactly = ["--readmode=1", "--solvemode=2", "--int:syncmode=1", "-f0", "-o0"]
    return _timed(["soplex", *exactly, str(path)], _SOLVED, limit)


def scip_exact(path: Path, limit: float) -> Timing:
    """It writes no certificate, which would slow it."""
    steps = f'set exact enable TRUE read "{path}" optimize quit'
    return _timed(["scip", "-c", steps], _SOLVED, limit)


def highs(path: Path, limit: float) -> tuple[Timing, float | None]:
    """Also its objective, if it ends. Integer problems are solved to a gap of zero."""
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    settings = {"output_flag": False, "threads": 1, "time_limit": float(limit), "mip_rel_gap": 0.0}
    for name, value in settings.items():
        solver.setOptionValue(name, value)
    started = time.process_time()
    solver.readModel(str(path))
    solver.run()
    ended = time.process_time()
    status = highspy.HighsModelStatus
    solved = solver.getModelStatus() in (status.kOptimal, status.kInfeasible)
    if not solved:
        return Timing(limit, False), None
    return Timing(ended - started, True), solver.getObjectiveValue()


def _timed(command: list[str], ending: str, limit: float) -> Timing:
    started = _seconds_of_children()
    try:
        done = subprocess.run(command, capture_output=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return Timing(limit, False)
    seconds = _seconds_of_children() - started - _start_up_seconds(command[0])
    output = (done.stdout + done.stderr).decode(errors="replace")
    if re.search(ending, output):
        return Timing(max(seconds, 0.0), True)
    # A file that the peer cannot read would otherwise pass for one that it cannot solve.
    print(f"{command[0]} gave up after {seconds:.1f} s:\n{output[-300:]}", file=sys.stderr)
    return Timing(limit, False)


@cache
def _start_up_seconds(program: str) -> float:
    def once() -> float:
        started = _seconds_of_children()
        subprocess.run([program, "-h"], capture_output=True, check=False)
        return _seconds_of_children() - started

    return min(once() for _ in range(5))


def _seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
