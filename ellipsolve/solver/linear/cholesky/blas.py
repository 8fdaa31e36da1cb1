"""SciPy's dgemm for kernels. Unlike `np.dot` it works in place, on parts of larger matrices."""

from typing import Any, TypeAlias

import numpy as np
from llvmlite import binding  # type: ignore[import-untyped]
from numba import types
from numba.extending import get_cython_function_address
from numpy.typing import NDArray

from ellipsolve.solver.compiled import Floats, kernel_part

# Called by name, so that a cached kernel holds no address.
binding.add_symbol(
    "ellipsolve_dgemm", get_cython_function_address("scipy.linalg.cython_blas", "dgemm")
)
_dgemm: Any = types.ExternalFunction("ellipsolve_dgemm", types.void(*[types.uintp] * 13))

# Fortran takes each argument by address, so they need a place in memory.
Arguments: TypeAlias = NDArray[np.int32]


def new_arguments() -> Arguments:
    """Five sizes, the letters N and T, and the floats −1, 0 and 1."""
    arguments = np.zeros(12, np.int32)
    arguments[5:6].view(np.uint8)[:2] = ord("N"), ord("T")
    arguments[6:].view(np.float64)[:] = -1.0, 0.0, 1.0
    return arguments


@kernel_part
def subtract_product(
    sizes: tuple[int, int, int],
    left: tuple[Floats, int],
    right: Floats,
    out: tuple[Floats, int],
    keep: bool,
    arguments: Arguments,
) -> None:
    """out = keep·out − left·rightᵀ, for left m×k and right n×k, where `sizes` is (m, n, k).

    Matrices lie column after column. `left` and `out` come with the step between columns.
    """
    arguments[0], arguments[1], arguments[2] = sizes
    arguments[3], arguments[4] = left[1], out[1]
    at = arguments.ctypes.data
    a, b, c = left[0].ctypes.data, right.ctypes.data, out[0].ctypes.data
    beta = at + (40 if keep else 32)
    _dgemm(at + 20, at + 21, at, at + 4, at + 8, at + 24, a, at + 12, b, at + 4, beta, c, at + 16)
