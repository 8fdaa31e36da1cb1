"""Compressed sparse rows or columns, in the form that kernels take."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ellipsolve.solver.compiled import Floats, Integers, kernel_part


class Lines(NamedTuple):
    starts: Integers
    indices: Integers
    values: Floats


def lines_of(matrix: sparse.csr_array | sparse.csc_array) -> Lines:
    """The values are shared with the matrix."""
    return Lines(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data)


@kernel_part
def add_line(lines: Lines, line: int, factor: float, out: Floats) -> None:
    for at in range(lines.starts[line], lines.starts[line + 1]):
        out[lines.indices[at]] += factor * lines.values[at]
