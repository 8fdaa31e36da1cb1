"""Solving in this process, where Ctrl-C keeps what has been found."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from ellipsolve.functions.solve import solve
from ellipsolve.options import Options
from ellipsolve.problem import Problem
from ellipsolve.result import Result
from ellipsolve.service.cli.progress import Progress


def solve_here(problem: Problem, options: Options, progress: Progress) -> Result:
    with progress.shown("Solving."):
        if not (problem.model.has_integers or options.explain):
            return solve(problem, options, observer=progress.observer)
        with _finishing_on_interrupt(progress):
            return solve(problem, options, observer=progress)


@contextmanager
def _finishing_on_interrupt(progress: Progress) -> Iterator[None]:
    """The first Ctrl-C asks the solver to finish, and a second does not wait for it."""

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        progress.interrupt()

    before = signal.getsignal(signal.SIGINT)
    # A shell has its background jobs ignore Ctrl-C.
    if before is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
