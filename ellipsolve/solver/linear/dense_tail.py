"""The end of a sparse LU, where so much has filled in that a dense array is faster."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.active import Active
from ellipsolve.solver.linear.residues import reciprocal_of, reduced, times
from ellipsolve.solver.linear.triangles import NEGLIGIBLE, Factors

_WORK_BETWEEN_POLLS = 50_000_000


class Pivoting(NamedTuple):
    """No pivot is as small as `tolerance`. A `modulus` of 0 is floating point."""

    tolerance: float
    modulus: float


class _Block(NamedTuple):
    """Each line of `entries` is a column. Rows that have been pivots gather at the front."""

    entries: Floats
    rows: Integers
    columns: Integers
    first_step: int


def eliminate_dense(
    width: int,
    rank: int,
    pivoting: Pivoting,
    out: Factors,
    active: Active,
    poll: Callable[[], None],
) -> tuple[Factors, int]:
    """Go on from step `rank` with the lines that are still active. Returns the final rank too."""
    columns, rows = np.flatnonzero(active.length[:width]), np.flatnonzero(active.length[width:])
    if not len(columns):
        return out, rank
    columns = columns[np.argsort(active.length[columns], kind="stable")]
    lengths = active.length[columns]
    which = np.repeat(np.arange(len(columns)), lengths)
    entries = np.arange(len(which)) + (active.start[columns] + lengths - np.cumsum(lengths))[which]
    dense = np.zeros((len(columns), len(rows)))
    dense[which, np.searchsorted(rows, active.members[entries] - width)] = active.values[entries]
    stored = out.starts[2 * rank]
    out = out._replace(
        indices=np.concatenate((out.indices[:stored], np.empty(dense.size, np.int64))),
        values=np.concatenate((out.values[:stored], np.empty(dense.size))),
    )
    block, stride = _Block(dense, rows, columns, rank), 1 + _WORK_BETWEEN_POLLS // dense.size
    for first in range(0, len(columns), stride):
        poll()
        rank = _eliminate(block, first, min(first + stride, len(columns)), rank, pivoting, out)
    return out, rank


@kernel_part
def _subtract(target: Floats, factor: float, source: Floats, modulus: float) -> None:
    # Two loops, so that each is vectorised.
    if modulus:
        for i in range(len(target)):
            target[i] = reduced(target[i] - times(factor, source[i], modulus), modulus)
    else:
        for i in range(len(target)):
            target[i] -= factor * source[i]


@kernel
def _eliminate(
    block: _Block, first: int, end: int, rank: int, pivoting: Pivoting, out: Factors
) -> int:
    (dense, rows, columns, first_step), (tolerance, modulus) = block, pivoting
    stored, done = out.starts[2 * rank], rank - first_step
    for j in range(first, end):
        column, best, largest = dense[j], -1, tolerance
        for i in range(done, len(rows)):
            if abs(column[i]) > largest:
                best, largest = i, abs(column[i])
        if best < 0:
            continue
        rows[done], rows[best] = rows[best], rows[done]
        column[done], column[best] = column[best], column[done]
        reciprocal = reciprocal_of(column[done], modulus)
        below = column[done + 1 :]
        for i in range(len(below)):
            below[i] = times(below[i], reciprocal, modulus)
        for other in range(j + 1, len(columns)):
            entry, dense[other, best] = dense[other, best], dense[other, done]
            if abs(entry) > NEGLIGIBLE:
                out.indices[stored], out.values[stored] = columns[other], entry
                stored += 1
                _subtract(dense[other][done + 1 :], entry, below, modulus)
        out.starts[2 * rank + 1] = stored
        for i in range(len(below)):
            if abs(below[i]) > NEGLIGIBLE:
                out.indices[stored], out.values[stored] = rows[done + 1 + i], below[i]
                stored += 1
        out.starts[2 * rank + 2] = stored
        out.rows[rank], out.columns[rank], out.reciprocals[rank] = (
            rows[done],
            columns[j],
            reciprocal,
        )
        rank, done = rank + 1, done + 1
    return rank
