"""Compressed sparse rows or columns, in the form that kernels take."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ellipsolve.solver.arrays.matrix import entries_of
from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part

if TYPE_CHECKING:
    from scipy import sparse


class Lines(NamedTuple):
    starts: Integers
    indices: Integers
    values: Floats


def lines_of(matrix: "sparse.csr_array | sparse.csc_array") -> Lines:
    """The values are shared with the matrix."""
    return Lines(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data)


@kernel_part
def add_line(lines: Lines, line: int, factor: float, out: Floats) -> None:
    for at in range(lines.starts[line], lines.starts[line + 1]):
        out[lines.indices[at]] += factor * lines.values[at]


def empty_lines(lines: int, entries: int) -> Lines:
    return Lines(np.zeros(lines + 1, np.int64), np.empty(entries, np.int64), np.empty(entries))


def gathered(lines: Lines, chosen: Integers) -> Lines:
    starts, taken = entries_of(lines.starts, chosen)
    return Lines(starts, lines.indices[taken], lines.values[taken])


def with_unit_lines(columns: Lines, height: int) -> Lines:
    """The columns of [A −I], from those of A."""
    units = np.arange(height)
    return Lines(
        np.concatenate((columns.starts, columns.starts[-1] + 1 + units)),
        np.concatenate((columns.indices, units)),
        np.concatenate((columns.values, np.full(height, -1.0))),
    )


def transposed(lines: Lines, crossing: int) -> Lines:
    """The same matrix by its `crossing` lines, each in ascending order."""
    out = empty_lines(crossing, lines.starts[-1])
    _transpose(lines, out)
    return out


@kernel
def _transpose(lines: Lines, out: Lines) -> None:
    starts, indices, values = lines
    for at in range(len(out.indices)):
        out.starts[indices[at]] += 1
    for line in range(1, len(out.starts)):
        out.starts[line] += out.starts[line - 1]
    for line in range(len(starts) - 2, -1, -1):
        for at in range(starts[line], starts[line + 1]):
            out.starts[indices[at]] -= 1
            place = out.starts[indices[at]]
            out.indices[place], out.values[place] = line, values[at]
