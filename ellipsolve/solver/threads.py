"""Holds BLAS to one thread during a solve, which shares large work among threads of its own.

BLAS's threads spin as they wait for each other. That slows the many small calls of a solve, and on
a busy machine slows them manyfold. The caller's setting for BLAS says how many threads a solve may
use, and is back in force when the solve ends.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from typing import Any

_MOST_THREADS = 8


class _Hold(threading.local):
    """Some libraries have a setting for each thread, and others one for the process. Either way it
    comes back, since a thread restores only what it has itself lowered."""

    def __init__(self) -> None:
        self.limits: ExitStack | None = None
        # The caller's number of threads, by the file of each library that is held.
        self.threads: dict[str, int] = {}


_hold = _Hold()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Where these nest, the outermost one restores."""
    with ExitStack() as limits:
        if _hold.limits is None:
            _hold.limits = limits
            limits.callback(setattr, _hold, "limits", None)
            limits.callback(_hold.threads.clear)
        renew_hold()
        yield


def renew_hold() -> None:
    """Also hold a BLAS that has been loaded since, or that a solve in another thread has let go."""
    if _hold.limits is None:
        return
    libraries = _libraries(len(sys.modules))
    for library in libraries.lib_controllers:
        if library.filepath not in _hold.threads and (threads := library.num_threads or 1) > 1:
            _hold.threads[library.filepath] = threads
            _hold.limits.enter_context(libraries.select(filepath=library.filepath).limit(limits=1))


def allowed_threads() -> int:
    return min(_MOST_THREADS, min(_hold.threads.values(), default=1))


@lru_cache(maxsize=1)
def _libraries(modules_imported: int) -> Any:
    """NumPy and SciPy each bring a BLAS. Looking for them is slow, and only an import adds one."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")
