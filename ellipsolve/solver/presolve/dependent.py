"""Equations that follow from others."""

import numpy as np

from ellipsolve.solver.arrays.matrix import starts_of
from ellipsolve.solver.compiled import Integers
from ellipsolve.solver.linear.lines import Lines, transposed
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.presolve.numbers import PRIME
from ellipsolve.solver.presolve.remainder import Remainder


def dependent_equations(left: Remainder) -> Integers:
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
    factors = factor(
        len(equations),
        np.append(columns.starts, columns.starts[-1] + len(with_side)),
        np.concatenate((columns.indices, with_side)),
        np.concatenate((columns.values, sides[with_side])),
        0.5,
        PRIME,
    )
    return left.kept[n + np.delete(equations, factors.rows)]
