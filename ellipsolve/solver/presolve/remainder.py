"""What is left of a program under presolve, in plain arrays and with its own numbering."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ellipsolve.solver.arrays.matrix import places_of, starts_of
from ellipsolve.solver.compiled import Integers, kernel
from ellipsolve.solver.presolve.numbers import Numbers
from ellipsolve.solver.presolve.work import (
    ACROSS,
    COST,
    CURVED,
    GONE,
    HEAD,
    LENGTH,
    LOWER,
    NEXT,
    UPPER,
    WIDTH,
    Work,
)


class Remainder(NamedTuple):
    # Each quantity's number in the whole program.
    kept: Integers
    # The entries are in order of their rows, and then of their columns.
    starts: Integers
    rows: Integers
    columns: Integers
    entries: Numbers
    lower: Numbers
    upper: Numbers
    cost: Numbers
    curved: NDArray[np.bool_]


def remainder_of(w: Work, kept: Integers | None = None) -> Remainder:
    """`kept` has to hold every variable of its rows."""
    if kept is None:
        kept = np.flatnonzero(w.lines[:, GONE] == 0)
    n = int(np.searchsorted(kept, w.counts[WIDTH]))
    lengths = w.lines[kept[n:], LENGTH]
    starts = starts_of(lengths)
    found = np.empty((2, starts[-1]), np.int64)
    _list_entries(w, kept[:n], places_of(kept[n:], len(w.lines)), starts.copy(), found)
    return Remainder(
        kept,
        starts,
        np.repeat(np.arange(len(lengths)), lengths),
        found[0],
        w.entries[found[1]],
        w.numbers[kept, LOWER],
        w.numbers[kept, UPPER],
        w.numbers[kept[:n], COST],
        w.lines[kept[:n], CURVED] > 0,
    )


@kernel
def _list_entries(
    w: Work, variables: Integers, row_places: Integers, ends: Integers, found: Integers
) -> None:
    for column in range(len(variables)):
        node = w.lines[variables[column], HEAD]
        while node >= 0:
            row = row_places[w.nodes[node, ACROSS]]
            if row >= 0:
                found[0, ends[row]], found[1, ends[row]] = column, node >> 1
                ends[row] += 1
            node = w.nodes[node, NEXT]
