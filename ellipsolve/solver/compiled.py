"""What all numba kernels share: their compiler options, and the types of their arrays."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import event
from numba.extending import register_jitable
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
# float64, or objects that are MPFR numbers.
Reals: TypeAlias = NDArray[Any]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Sums may be reordered and fused, which vectorising needs; infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
    "_nrt": False,
}

_compile: Any = partial(njit, cache=True, nogil=True)


def kernel(function: _Function) -> _Function:
    """Compile on first use and cache on disk. Built without numba's runtime, a kernel cannot
    allocate and counts no references: it works on the arrays that it is given."""
    return cast(_Function, _compile(**_OPTIONS)(function))


def allocating_kernel(function: _Function) -> _Function:
    """A kernel with numba's runtime, which calling BLAS needs."""
    return cast(_Function, _compile(**_OPTIONS | {"_nrt": True})(function))


def kernel_part(function: _Function) -> _Function:
    """Compiled when a kernel calls it, and plain Python when Python does."""
    register_jitable(**_OPTIONS)(function)
    return function


class _CompileClock(event.Listener):
    """Totals the time spent compiling and loading kernels, which is no part of any solve."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._depth = 0
        self._since = 0.0

    def on_start(self, event: object) -> None:
        if self._depth == 0:
            self._since = time.perf_counter()
        self._depth += 1

    def on_end(self, event: object) -> None:
        self._depth -= 1
        if self._depth == 0:
            self.seconds += time.perf_counter() - self._since


_compile_clock = _CompileClock()
event.register("numba:compiler_lock", _compile_clock)


def solving_clock() -> float:
    """Seconds on a clock that stands still while numba compiles."""
    return time.perf_counter() - _compile_clock.seconds
