"""Equalities that follow from others. Floats name the suspects, and rationals confirm them."""

from collections import Counter
from collections.abc import Callable
from itertools import chain

import numpy as np

from ellipsolve.model import Terms
from ellipsolve.rational import ZERO, to_float
from ellipsolve.solver.linear.markowitz import factor
from ellipsolve.solver.linear.square import Singular, SquareSystem
from ellipsolve.solver.program import add_multiple, nonzero

_VANISHED = 1e-10


def dependent_equalities(
    rows: dict[int, Terms], sides: Terms, poll: Callable[[], None]
) -> list[int]:
    """Rows that can all go, each being an exact combination, side and all, of rows that stay."""
    rows = _entangled(rows)
    if not rows:
        return []
    names = list(rows)
    lengths = np.fromiter(map(len, rows.values()), np.int64)
    starts = np.concatenate(([0], np.cumsum(lengths)))
    indices = np.fromiter(chain.from_iterable(rows.values()), np.int64)
    entries = chain.from_iterable(row.values() for row in rows.values())
    values = np.fromiter((to_float(entry) or 1.0 for entry in entries), np.float64)
    values /= np.repeat(np.maximum.reduceat(np.abs(values), starts[:-1]), lengths)
    factors = factor(int(indices.max()) + 1, starts, indices, values, _VANISHED)
    if len(factors.columns) == len(names):
        return []

    kept = [names[at] for at in factors.columns.tolist()]
    place = {j: at for at, j in enumerate(factors.rows.tolist())}
    try:
        square = [{place[j]: v for j, v in rows[i].items() if j in place} for i in kept]
        system = SquareSystem(square, poll)
    except Singular:
        return []
    dependent = []
    for i in sorted(rows.keys() - set(kept)):
        poll()
        weights, scale = system.solve_transposed([rows[i].get(j, ZERO) for j in place])
        # The side goes along as one more entry.
        rest: Terms = {}
        for other, weight in [(i, -scale), *zip(kept, weights, strict=True)]:
            if weight:
                add_multiple(rest, weight, rows[other] | {-1: sides[other]})
        if not nonzero(rest):
            dependent.append(i)
    return dependent


def _entangled(rows: dict[int, Terms]) -> dict[int, Terms]:
    """Leave out rows that have a variable to themselves: they take part in no dependence."""
    while True:
        counts = Counter(chain.from_iterable(rows.values()))
        alone = {j for j, count in counts.items() if count == 1}
        before, rows = rows, {i: row for i, row in rows.items() if row and alone.isdisjoint(row)}
        if 2 * len(rows) >= len(before):
            return rows
