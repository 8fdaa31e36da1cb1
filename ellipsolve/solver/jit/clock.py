"""A clock for solves. Importing numba, and compiling or loading kernels, is no part of one."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Pauses(threading.local):
    def __init__(self) -> None:
        self.seconds = 0.0


_pauses = _Pauses()


def solving_clock() -> float:
    """Seconds on a clock that stands still while this thread waits for a kernel."""
    return time.perf_counter() - _pauses.seconds


@contextmanager
def paused() -> Iterator[None]:
    stopped_at = solving_clock()
    try:
        yield
    finally:
        _pauses.seconds = time.perf_counter() - stopped_at
