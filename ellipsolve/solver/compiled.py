"""The decorators that make numba kernels, and the types of their arrays.

Importing numba takes longer than a small solve, so nothing here does until a kernel is called.
"""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.jit.clock import solving_clock
from ellipsolve.solver.jit.kernel import OPTIONS, PARTS, Kernel

__all__ = [
    "Floats",
    "Integers",
    "Reals",
    "allocating_kernel",
    "compiled_as",
    "kernel",
    "kernel_part",
    "solving_clock",
]

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
# float64, or objects that are MPFR numbers.
Reals: TypeAlias = NDArray[Any]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile on first use and cache on disk. Built without numba's runtime, a kernel cannot
    allocate and counts no references: it works on the arrays that it is given."""
    return cast(_Function, Kernel(function, OPTIONS))


def allocating_kernel(function: _Function) -> _Function:
    """A kernel with numba's runtime, which calling BLAS needs."""
    return cast(_Function, Kernel(function, OPTIONS | {"_nrt": True}))


def kernel_part(function: _Function) -> _Function:
    """Compiled when a kernel calls it, and plain Python when Python does."""
    PARTS[function] = function
    return function


def compiled_as(replacement: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """Python runs the decorated function, and kernels run `replacement` in its place."""

    def register(function: _Function) -> _Function:
        PARTS[function] = replacement
        return function

    return register
