"""A NumPy or SciPy matrix of machine numbers, read without a look at each entry."""

from typing import Any

import numpy as np

from ellipsolve.formats.json.values import Values
from ellipsolve.model import RowArrays, Terms


def matrix_arrays(matrix: Any, values: Values) -> RowArrays | None:
    """None where it holds something else, or something at fault."""
    if matrix.dtype.kind not in "iuf" or max(matrix.shape) > 2**31:
        return None
    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        starts, columns, entries = matrix.indptr, matrix.indices, matrix.data
    else:
        matrix = np.asarray(matrix)
        rows, columns = matrix.nonzero()
        starts, entries = rows.searchsorted(np.arange(len(matrix) + 1)), matrix[rows, columns]
    if len(entries) > values.limits.max_nonzeros:
        return None
    distinct, codes = np.unique(entries, return_inverse=True)
    # As a Python float, a float32's 0.1 would gain digits.
    is_narrow = distinct.dtype.kind == "f" and distinct.dtype.itemsize != 8
    pool = values.at_once((distinct.astype(str) if is_narrow else distinct).tolist())
    if pool is None:
        return None
    return RowArrays(
        starts.astype(np.int64), columns.astype(np.int64), codes.astype(np.int64), pool
    )


def with_cost(arrays: RowArrays, cost: Terms) -> RowArrays:
    starts, columns, codes, pool = arrays
    return RowArrays(
        np.append(starts, starts[-1] + len(cost)),
        np.append(columns, np.fromiter(cost, np.int64, len(cost))),
        np.append(codes, np.arange(len(pool), len(pool) + len(cost))),
        [*pool, *cost.values()],
    )
