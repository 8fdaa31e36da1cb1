"""Decides how a solve gets its kernels: interpreted, loaded, or first compiled once and for all."""

import hashlib
import logging
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ellipsolve.model import Model
from ellipsolve.options import Options
from ellipsolve.progress import Observer
from ellipsolve.result import Result
from ellipsolve.solver import driver
from ellipsolve.solver.jit import store
from ellipsolve.solver.jit.interpreter import Misinterpreted, interpreting, is_interpreting
from ellipsolve.solver.threads import one_blas_thread
from ellipsolve.start import Start

logger = logging.getLogger(__name__)

_MOST_VARIABLES_INTERPRETED = 10
_MOST_ROWS_INTERPRETED = 50
# Interpreting goes on for about as long as loading the kernels would take, or for a small part
# of what compiling them would.
_SECONDS_BEFORE_LOADING = 0.3
_SECONDS_BEFORE_COMPILING = 5.0
_SHARE_OF_TIME_LIMIT = 0.25
_COMPILE_INTEGER_KERNELS = (
    "from ellipsolve.solver.integer.warmup import call_integer_kernels as call; call()"
)


def solve_model(
    model: Model, options: Options, observer: Observer | None = None, start: Start | None = None
) -> Result:
    with interpreting(seconds_to_interpret(model, options)):
        if is_interpreting():
            try:
                return driver.solve_model(model, options, observer, start)
            except Misinterpreted:
                logger.debug("solving again with compiled kernels", exc_info=True)
    if not _is_compiled() and store.writable_folder():
        warm_up()
    with one_blas_thread():
        return driver.solve_model(model, options, observer, start)


def warm_up() -> None:
    """Compile every kernel, or load it from the cache."""
    from ellipsolve.solver.warmup import call_every_kernel

    if _is_compiled():
        call_every_kernel()
        return
    with _second_compiler():
        call_every_kernel()
    store.write(_receipt(), b"")
    _is_compiled.cache_clear()


@contextmanager
def _second_compiler() -> Iterator[None]:
    """Another process puts the integer kernels, about two fifths of the work, in the cache.

    Nothing depends on it: what it has not compiled by the time it is needed, this one does.
    """
    with ExitStack() as stack:
        if (os.cpu_count() or 1) > 1 and store.writable_folder() and not hasattr(sys, "frozen"):
            command = [sys.executable or "", "-P", "-c", _COMPILE_INTEGER_KERNELS]
            silent = subprocess.DEVNULL
            with suppress(OSError):
                process = subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent)
                stack.enter_context(process)
                stack.callback(process.kill)
        yield


def seconds_to_interpret(model: Model, options: Options) -> float:
    if (
        len(model.variables) > _MOST_VARIABLES_INTERPRETED
        or len(model.rows) > _MOST_ROWS_INTERPRETED
    ):
        return 0.0
    seconds = _SECONDS_BEFORE_LOADING if _is_compiled() else _SECONDS_BEFORE_COMPILING
    return min(seconds, _SHARE_OF_TIME_LIMIT * (options.time_limit or float("inf")))


@cache
def _is_compiled() -> bool:
    """Only a guide to what is quickest: each kernel still looks for its own fingerprint."""
    return store.read(_receipt()) is not None


def _receipt() -> str:
    """The name of the file that says that this installation has been warmed up."""
    solver = Path(__file__).parent
    if (solver.parent.parent / "pyproject.toml").exists():
        # A checkout changes all the time, so its kernels are renewed one by one as they are needed.
        return "complete-checkout"
    sources = sorted(solver.rglob("*.py"))
    for package in map(find_spec, ("numba", "numpy")):
        if package and package.origin:
            sources += sorted(Path(package.origin).parent.glob("*version.py"))
    digest = hashlib.sha256(b"".join([sys.version.encode(), *map(Path.read_bytes, sources)]))
    return f"complete-{digest.hexdigest()[:32]}"
