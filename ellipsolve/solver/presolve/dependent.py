"""Equations that follow from others."""

from collections.abc import Callable
from itertools import count

import numpy as np

from ellipsolve.solver.arrays.matrix import starts_of
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.linear.lines import Lines, transposed
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.presolve.numbers import PRIME
from ellipsolve.solver.presolve.remainder import Remainder

# The ellipsoids can bear dependent rows, so the search for them may take only this many stretches
# of a few million operations, and one more for each 10,000 entries.
_MOST_STRETCHES = 8


class _TooDear(Exception):
    pass


def dependent_equations(left: Remainder, poll: Callable[[], None]) -> Integers:
    """Rows that can all go, each being a combination, side and all, of rows that stay."""
    n = len(left.cost)
    equations = np.flatnonzero(left.lower[n:] == left.upper[n:])
    if len(equations) < 2:
        return equations[:0]
    inside = (left.lower[n:] == left.upper[n:])[left.rows]
    starts = starts_of(np.bincount(left.rows[inside], minlength=len(left.lower) - n)[equations])
    columns = transposed(Lines(starts, left.columns[inside], left.entries.imag[inside]), n)
    sides = left.lower.imag[n + equations]
    with_side = np.flatnonzero(sides)
    with_sides = Lines(
        np.append(columns.starts, columns.starts[-1] + len(with_side)),
        np.concatenate((columns.indices, with_side)),
        np.concatenate((columns.values, sides[with_side])),
    )
    stretches = count()

    def limit() -> None:
        poll()
        if next(stretches) > _MOST_STRETCHES + len(left.rows) // 10_000:
            raise _TooDear

    try:
        independent = factor(len(equations), *with_sides, 0.5, PRIME, limit).rows
    except _TooDear:
        return equations[:0]
    return left.kept[n + np.delete(equations, independent)]
