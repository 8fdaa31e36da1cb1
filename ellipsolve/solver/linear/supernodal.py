"""LDLᵀ in dense panels, so that a factor with much fill runs at the speed of BLAS.

qdldl works one entry at a time. It supplies the ordering and the pattern here.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ellipsolve.solver.compiled import Floats, Integers, allocating_kernel, kernel, kernel_part

_WIDEST_PANEL = 64
# A column joins a panel if that pads the panel's columns with no more than this share of zeros.
_PADDING_ALLOWED = 0.1


class _Panels(NamedTuple):
    """Panel p holds columns first[p]…first[p+1]−1 of L, row after row, from values[offsets[p]].

    Its rows are rows[starts[p]:starts[p+1]], beginning with its own columns.
    """

    first: Integers
    starts: Integers
    rows: Integers
    offsets: Integers
    of_column: Integers
    values: Floats
    pivots: Floats


class Supernodal:
    def __init__(
        self, upper: sparse.csc_matrix, factor: sparse.csc_matrix, order: Integers
    ) -> None:
        """`factor` is the strictly lower L of the symmetric matrix `upper`, taken in `order`."""
        size = len(order)
        first = _panel_starts(factor)
        rows = [
            np.concatenate(
                (np.arange(a, b), factor.indices[factor.indptr[b - 1] : factor.indptr[b]])
            )
            for a, b in pairwise(first)
        ]
        heights, widths = np.fromiter(map(len, rows), np.int64), np.diff(first)
        offsets = np.concatenate(([0], np.cumsum(heights * widths)))
        self._panels = panels = _Panels(
            first=np.array(first),
            starts=np.concatenate(([0], np.cumsum(heights))),
            rows=np.concatenate(rows),
            offsets=offsets,
            of_column=np.repeat(np.arange(len(rows)), widths),
            values=np.zeros(offsets[-1]),
            pivots=np.zeros(size),
        )
        self._order, self._tallest = order, int(heights.max())

        entries, rank = upper.tocoo(), np.argsort(order)
        column = np.minimum(rank[entries.row], rank[entries.col])
        row = np.maximum(rank[entries.row], rank[entries.col])
        panel = panels.of_column[column]
        keys = np.repeat(np.arange(len(rows)), heights) * size + panels.rows
        level = np.searchsorted(keys, panel * size + row) - panels.starts[panel]
        self._places = offsets[panel] + level * widths[panel] + column - panels.first[panel]

    @property
    def pivots(self) -> Floats:
        return self._panels.pivots

    def update(self, values: Floats) -> None:
        """Factor the matrix that has these values in the pattern of `upper`."""
        self._panels.values[:] = 0.0
        self._panels.values[self._places] = values
        _factor(self._panels, self._tallest)

    def solve(self, side: Floats) -> Floats:
        ordered, solution = side[self._order], np.empty(len(side))
        _solve(self._panels, ordered)
        solution[self._order] = ordered
        return solution


def _panel_starts(factor: sparse.csc_matrix) -> list[int]:
    """If column j's first entry is in row j + 1, its other rows are among that column's."""
    counts = np.diff(factor.indptr).tolist()
    parents = factor.indices[np.minimum(factor.indptr[:-1], factor.nnz - 1)].tolist()
    first = [0]
    for j in range(1, len(counts)):
        width = j - first[-1]
        padding = counts[j] + width - counts[first[-1]]
        chained = counts[j - 1] > 0 and parents[j - 1] == j
        if not chained or width == _WIDEST_PANEL or padding > 2 + _PADDING_ALLOWED * counts[j]:
            first.append(j)
    return [*first, len(counts)]


@kernel_part
def _factor_panel(block: Floats, scaled: Floats, pivots: Floats) -> None:
    """Leaves L in `block` and LD in `scaled`."""
    height, width = block.shape
    for j in range(width):
        leading = block[j]
        for i in range(j, height):
            row, total = scaled[i], 0.0
            for k in range(j):
                total += row[k] * leading[k]
            row[j] = block[i, j] - total
        pivots[j] = scaled[j, j]
        for i in range(j, height):
            block[i, j] = scaled[i, j] * (1 / pivots[j])


@allocating_kernel
def _factor(panels: _Panels, tallest: int) -> None:
    first, starts, rows, offsets, of_column, values, pivots = panels
    room = np.empty((2, tallest * _WIDEST_PANEL))
    for p in range(len(first) - 1):
        own = rows[starts[p] : starts[p + 1]]
        height, width = len(own), first[p + 1] - first[p]
        block = values[offsets[p] : offsets[p + 1]].reshape((height, width))
        scaled = room[0][: height * width].reshape((height, width))
        _factor_panel(block, scaled, pivots[first[p] :])
        top = width
        while top < height:
            # Rows top…end−1 are columns of one later panel, which this one now updates.
            target, end = of_column[own[top]], top
            while end < height and own[end] < first[target + 1]:
                end += 1
            update = room[1][: (height - top) * (end - top)].reshape((height - top, end - top))
            np.dot(block[top:], scaled[top:end].T, update)
            level, span = starts[target], first[target + 1] - first[target]
            for i in range(top, height):
                while rows[level] != own[i]:
                    level += 1
                base = offsets[target] + (level - starts[target]) * span - first[target]
                for j in range(top, end):
                    values[np.uint64(base + own[j])] -= update[i - top, j - top]
            top = end


@kernel
def _solve(panels: _Panels, x: Floats) -> None:
    first, starts, rows, offsets, _, values, pivots = panels
    for p in range(len(first) - 1):
        width, own = first[p + 1] - first[p], x[first[p] :]
        for i in range(starts[p + 1] - starts[p]):
            row, total = values[offsets[p] + i * width :], 0.0
            for k in range(min(i, width)):
                total += row[k] * own[k]
            x[rows[starts[p] + i]] -= total
    for j in range(len(x)):
        x[j] /= pivots[j]
    for p in range(len(first) - 2, -1, -1):
        width, own = first[p + 1] - first[p], x[first[p] :]
        for i in range(starts[p + 1] - starts[p] - 1, -1, -1):
            row, known = values[offsets[p] + i * width :], x[rows[starts[p] + i]]
            for k in range(min(i, width)):
                own[k] -= row[k] * known
