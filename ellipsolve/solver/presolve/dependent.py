"""Equalities that follow from others."""

from collections import Counter
from collections.abc import Callable
from itertools import chain

from ellipsolve.model import Terms
from ellipsolve.solver.linear.dependence import dependences


def dependent_equalities(
    rows: dict[int, Terms], sides: Terms, poll: Callable[[], None]
) -> list[int]:
    """Rows that can all go, each being an exact combination, side and all, of rows that stay."""
    return [
        i
        for i, weights in dependences(_entangled(rows), poll)
        if weights and not sum(weight * sides[other] for other, weight in weights.items())
    ]


def _entangled(rows: dict[int, Terms]) -> dict[int, Terms]:
    """Leave out rows that have a variable to themselves: they take part in no dependence."""
    while True:
        counts = Counter(chain.from_iterable(rows.values()))
        alone = {j for j, count in counts.items() if count == 1}
        before, rows = rows, {i: row for i, row in rows.items() if alone.isdisjoint(row)}
        if 2 * len(rows) >= len(before):
            return rows
