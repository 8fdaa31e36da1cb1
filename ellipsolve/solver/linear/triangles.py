"""LU factors, and solves with them that touch only what is not zero."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.arrays.matrix import places_of
from ellipsolve.solver.compiled import Floats, Integers, kernel, kernel_part
from ellipsolve.solver.linear.lines import Lines, empty_lines
from ellipsolve.solver.linear.residues import reduced, times

NEGLIGIBLE = 1e-14
U_ROWS, L_COLUMNS, U_COLUMNS, L_ROWS = range(4)
BLOCK_BITS = 4


class Factors(NamedTuple):
    """Step t eliminates on (rows[t], columns[t]). `starts` cuts `indices` and `values` into, in
    turn, each step's row of U and its column of L."""

    rows: Integers
    columns: Integers
    reciprocals: Floats
    starts: Integers
    indices: Integers
    values: Floats


class Triangles(NamedTuple):
    """M = L·D·U with unit diagonals, where rows and columns are numbered by their steps.

    `lines` holds four groups of one line for each step, in the order of U_ROWS to L_ROWS.
    """

    lines: Lines
    reciprocals: Floats
    step_of_row: Integers
    row_of_step: Integers


class Sparse(NamedTuple):
    """A full vector, with a mark on each block of 2^BLOCK_BITS entries that may not be all zero."""

    values: Floats
    marks: NDArray[np.bool_]


def sparse_zeros(size: int) -> Sparse:
    return Sparse(np.zeros(size), np.zeros((size >> BLOCK_BITS) + 1, bool))


def triangles_of(factors: Factors, modulus: float = 0.0) -> Triangles:
    """For a square matrix of full rank."""
    size = len(factors.rows)
    steps = np.stack((places_of(factors.columns, size), places_of(factors.rows, size)))
    lines = empty_lines(4 * size, 2 * factors.starts[2 * size])
    _arrange(factors, steps, modulus, lines)
    return Triangles(lines, factors.reciprocals[:size], steps[1], factors.rows)


@kernel
def _arrange(factors: Factors, steps: Integers, modulus: float, out: Lines) -> None:
    size, starts = steps.shape[1], out.starts
    for filling in range(2):
        for t in range(size):
            for group in range(2):
                for at in range(factors.starts[2 * t + group], factors.starts[2 * t + group + 1]):
                    other, value = steps[group, factors.indices[at]], factors.values[at]
                    if filling and group == U_ROWS:
                        value = times(value, factors.reciprocals[t], modulus)
                    for line, index in ((group * size + t, other), ((2 + group) * size + other, t)):
                        starts[line] += 1 - 2 * filling
                        if filling:
                            out.indices[starts[line]], out.values[starts[line]] = index, value
        for line in range(1, 0 if filling else len(starts)):
            starts[line] += starts[line - 1]


@kernel_part
def add_entry(vector: Sparse, index: int, value: float) -> None:
    vector.values[index] += value
    vector.marks[index >> BLOCK_BITS] = True


@kernel_part
def solve(factors: Triangles, vector: Sparse, transposed: bool, modulus: float) -> None:
    """Replace b by the solution of Mx = b, or of Mᵀx = b."""
    (starts, indices, entries), (values, marks) = factors.lines, vector
    size = len(values)
    for backward in range(2):
        if transposed:
            first_line = size * (L_ROWS if backward else U_ROWS)
        else:
            first_line = size * (U_COLUMNS if backward else L_COLUMNS)
        for count in range(len(marks)):
            block = len(marks) - 1 - count if backward else count
            if not marks[block]:
                continue
            first, last = block << BLOCK_BITS, min(size, (block + 1) << BLOCK_BITS)
            for offset in range(last - first):
                t = last - 1 - offset if backward else first + offset
                value = values[t]
                if abs(value) <= NEGLIGIBLE:
                    values[t] = 0.0
                    continue
                line = first_line + t
                # Unsigned indices spare numba's test for negative ones.
                for at in range(np.uint64(starts[line]), np.uint64(starts[line + 1])):
                    i = np.uint64(indices[at])
                    values[i] = reduced(values[i] - times(entries[at], value, modulus), modulus)
                    marks[i >> np.uint64(BLOCK_BITS)] = True
                if not backward:
                    values[t] = times(value, factors.reciprocals[t], modulus)


@kernel_part
def drain(vector: Sparse, indices: Integers, values: Floats, stored: int) -> int:
    """Move the non-zeros to the two arrays, from `stored` on. Returns where they end."""
    for block in range(len(vector.marks)):
        if vector.marks[block]:
            vector.marks[block] = False
            for i in range(block << BLOCK_BITS, min(len(vector.values), (block + 1) << BLOCK_BITS)):
                if not abs(vector.values[i]) <= NEGLIGIBLE:
                    indices[stored], values[stored] = i, vector.values[i]
                    stored += 1
                vector.values[i] = 0.0
    return stored
