"""The arrays that the simplex kernels work on.

As in a `Program`, quantity j < n is a variable and n + i is row i's value. The equations are
r − Ax = 0, so a row's own column is a unit vector and a variable's is −A's.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ellipsolve.solver.compiled import Floats, Integers

# Unsigned, which spares compiled loops the test for a negative index.
Indices: TypeAlias = NDArray[np.uint32]
Statuses: TypeAlias = NDArray[np.int8]
# An array of structured records, or one record: kernels and Python both index it by field name.
Records: TypeAlias = Any

# A quantity's status. The first two are also the way in which it can move.
AT_LOWER, AT_UPPER, BASIC, LOOSE = 1, -1, 0, 2
# Updates to the factors before they are made afresh, and the room for more in a trial.
MOST_UPDATES, ROOM_FOR_UPDATES = 60, 160


def record(integers: str, floats: str = "") -> np.dtype[np.void]:
    fields = [(name, "i8") for name in integers.split()] + [(name, "f8") for name in floats.split()]
    return np.dtype(fields)


# Applying an eta multiplies entry `pivot` by `inverse`, and subtracts it from the others.
_ETA = np.dtype([("begin", "u4"), ("end", "u4"), ("pivot", "u4"), ("inverse", "f8")], align=True)
_TALLY = record("etas entries updates factored is_factored is_priced pivots work", "objective")


class Lines(NamedTuple):
    """A sparse matrix by rows or by columns."""

    start: Indices
    at: Indices
    value: Floats

    @classmethod
    def of(cls, matrix: sparse.csr_array | sparse.csc_array) -> "Lines":
        return cls(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data)


class Factors(NamedTuple):
    """The inverse of the basis as a product of etas: L's, then U's, then one for each update."""

    etas: Records
    at: Indices
    value: Floats
    # Scratch for factoring: by quantity, the entries still open; and three lists of quantities.
    open_entries: Integers
    lists: Integers


class Vertex(NamedTuple):
    values: Floats
    # Reduced costs, which for rows are their duals.
    prices: Floats
    # By quantity, the squared length of its row of the inverse.
    edge_weights: Floats
    status: Statuses
    # The quantity that is solved for in each row.
    basic: Integers


class Lp(NamedTuple):
    rows: Lines
    columns: Lines
    cost: Floats
    lower: Floats
    upper: Floats
    vertex: Vertex
    factors: Factors
    # `work` counts roughly nanoseconds, so that budgets are the same on every run.
    tally: Records
    # After an empty LP, the duals that show it.
    ray: Floats
    # Scratch: three vectors by row, and one by quantity.
    spare: Floats
    rates: Floats


def new_vertex(width: int, height: int) -> Vertex:
    size = width + height
    status = np.full(size, AT_LOWER, np.int8)
    status[width:] = BASIC
    return Vertex(np.zeros(size), np.zeros(size), np.ones(size), status, np.zeros(height, np.int64))


def new_lp(matrix: sparse.csr_array, cost: Floats, lower: Floats, upper: Floats) -> Lp:
    height, width = matrix.shape
    size = width + height
    # Pages that are never touched cost nothing.
    room = matrix.nnz + min(height * height, 60 * matrix.nnz) + (ROOM_FOR_UPDATES + 4) * height
    factors = Factors(
        np.empty(3 * height + ROOM_FOR_UPDATES, _ETA),
        np.empty(room, np.uint32),
        np.empty(room),
        np.zeros(size, np.int64),
        np.zeros((3, size), np.int64),
    )
    lines = Lines.of(matrix), Lines.of(matrix.tocsc())
    vectors = np.zeros(height), np.zeros((3, height)), np.zeros(size)
    vertex = new_vertex(width, height)
    return Lp(*lines, cost, lower, upper, vertex, factors, np.zeros(1, _TALLY), *vectors)
