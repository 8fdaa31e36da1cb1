"""Variables whose price has one sign for all duals that the other variables allow."""

import numpy as np

from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.presolve.remainder import Remainder
from ellipsolve.solver.standing import AT_LOWER, AT_UPPER

_CLEAR = 1e-9


def dominated(left: Remainder) -> tuple[Integers, Integers]:
    """Those variables, as quantities of the whole program, and the side at which each belongs."""
    n, rows, columns, entries = len(left.cost), left.rows, left.columns, left.entries.real
    cost, lower, upper = left.cost.real, left.lower.real, left.upper.real
    least = np.where(upper[n:] < np.inf, -np.inf, 0.0)
    most = np.where(lower[n:] > -np.inf, np.inf, 0.0)
    # With no upper bound, a price is not negative: for a singleton, that bounds its row's dual.
    alone = np.flatnonzero(((np.bincount(columns, minlength=n) == 1) & ~left.curved)[columns])
    for sides, way in ((upper, 1), (lower, -1)):
        open_ended = alone[np.isinf(sides[columns[alone]])]
        limits = cost[columns[open_ended]] / entries[open_ended]
        caps = way * entries[open_ended] > 0
        np.minimum.at(most, rows[open_ended[caps]], limits[caps])
        np.maximum.at(least, rows[open_ended[~caps]], limits[~caps])
    if (least > most + _CLEAR).any():
        return np.empty(0, np.int64), np.empty(0, np.int64)

    def is_clear(way: int, duals: Floats) -> np.ndarray:
        terms = entries * duals
        price, size = (np.bincount(columns, part, n) for part in (terms, np.abs(terms)))
        return np.asarray(way * (cost - price) > _CLEAR * (size + np.abs(cost)))

    positive = entries > 0
    falls = is_clear(1, np.where(positive, most[rows], least[rows])) & (lower[:n] > -np.inf)
    rises = is_clear(-1, np.where(positive, least[rows], most[rows])) & (upper[:n] < np.inf)
    found = np.flatnonzero((falls | rises) & ~left.curved)
    return left.kept[found], np.where(falls[found], AT_LOWER, AT_UPPER)
