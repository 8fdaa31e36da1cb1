"""Solves everyday models through the plug-ins, beside HiGHS or Clarabel.

python -m benchmarks.everyday [--seeds N] [MODEL ...]

A run of all the models rewrites their table in docs/benchmark-problems.md.
"""

import math
import multiprocessing
import sys
import time
import warnings
from multiprocessing.connection import Connection
from statistics import median
from typing import NamedTuple

import click
import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.pages import PROBLEMS, write_section
from benchmarks.practice import MODELS
from benchmarks.practice.solvers import Answer, Solvers
from benchmarks.tables import markdown
from ellipsolve.solver import warm_up

_REFERENCE_PATIENCE = 60
# Models that pass by being refused, with words that the refusal has to hold.
_REFUSED = {"cardinality_portfolio": "cannot go with a quadratic objective"}


class _Trial(NamedTuple):
    seconds: float
    reference_seconds: float
    fault: str | None


@click.command(epilog="Models: " + ", ".join(MODELS))
@click.argument("names", nargs=-1, type=click.Choice(list(MODELS)), metavar="[MODEL]...")
@click.option("--seed", default=0, show_default=True, help="The first seed. It sets all the data.")
@click.option("--seeds", default=1, type=click.IntRange(1), show_default=True, help="How many.")
@click.option("--limit", default=20.0, show_default=True, help="Seconds for each model.")
def main(names: tuple[str, ...], seed: int, seeds: int, limit: float) -> None:
    """A model passes if, within the limit, the status is the reference's, the objective agrees to
    1e-6 relative, and the point meets the constraints as written to 1e-7. The one with both
    integers and a Q passes if it is refused."""
    warm_up()
    rows, passed = [], True
    with threadpool_limits(1):
        for name in names or MODELS:
            trials = [_trial(name, number, limit) for number in range(seed, seed + seeds)]
            ours, theirs, faults = zip(*trials, strict=True)
            times = (f"{seconds:.2f}" for seconds in (median(ours), max(ours), median(theirs)))
            title = f"`{name}`, refused" if name in _REFUSED else f"`{name}`"
            rows.append([title, f"{faults.count(None)} of {seeds}", *times])
            passed &= not any(faults)
    table = markdown(["model", "seeds passed", "median", "slowest", "reference"], rows)
    if names:
        click.echo(table)
    else:
        write_section(PROBLEMS, "everyday", table)
    sys.exit(0 if passed else 1)


def _trial(name: str, seed: int, limit: float) -> _Trial:
    reference, reference_seconds = _run(name, seed, Solvers(reference=True), _REFERENCE_PATIENCE)
    ours, seconds = _run(name, seed, Solvers(reference=False), 2 * limit)
    if name in _REFUSED:
        fault = None if _REFUSED[name] in ours.status else f"not refused: {ours.status}"
    else:
        fault = _fault(ours, reference)
    fault = fault or ("right, but over the limit" if seconds > limit else None)
    verdict = f"FAIL {fault}" if fault else "pass"
    click.echo(f"{name:<22}{seed:3}{seconds:7.2f}{reference_seconds:7.2f}  {verdict}", err=True)
    return _Trial(seconds, reference_seconds, fault)


def _run(name: str, seed: int, solvers: Solvers, patience: float) -> tuple[Answer, float]:
    """The answer and its seconds, from a child process that inherits the compiled kernels."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_attempt, args=(name, seed, solvers, sender))
    child.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(patience) else (Answer("killed"), patience)
    except EOFError:
        return Answer("crashed"), patience
    finally:
        child.kill()
        child.join()


def _attempt(name: str, seed: int, solvers: Solvers, pipe: Connection) -> None:
    warnings.filterwarnings("ignore", module="cvxpy.utilities.bounds")
    started = time.perf_counter()
    try:
        answer = MODELS[name](np.random.default_rng(seed), solvers)
    except Exception as error:
        answer = Answer(" ".join(f"{type(error).__name__}: {error}".split())[:100])
    pipe.send((answer, time.perf_counter() - started))


def _fault(ours: Answer, reference: Answer) -> str | None:
    """Every model has an optimum, so any other status of the reference's leaves no verdict."""
    if reference.status != "optimal":
        return f"no reference: {reference.status}"
    if ours.status != "optimal":
        return ours.status
    if not math.isclose(ours.objective, reference.objective, rel_tol=1e-6):
        return f"objective {ours.objective:.9g}, should be {reference.objective:.9g}"
    if not ours.violation <= 1e-7:
        return f"misses a constraint by {ours.violation:.1e}"
    return None


if __name__ == "__main__":
    main()
