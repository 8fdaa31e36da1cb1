"""Rows and bounds in floats, scaled by powers of two, with a basis."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ellipsolve.model import Limit, Row
from ellipsolve.solver.compiled import Floats, Integers
from ellipsolve.solver.integer.facts import Facts
from ellipsolve.solver.integer.simplex.dual import PIVOTS_AT_A_TIME, UNFINISHED, optimise
from ellipsolve.solver.integer.simplex.state import BASIC, new_lp

Mask = NDArray[np.bool_]
# Within this range, products of a few numbers neither overflow nor lose digits to underflow.
_LARGEST = 1e60


class BeyondFloats(Exception):
    """A number of the problem is too large or too small to steer by."""


class Units(NamedTuple):
    """A variable is its float times its column's unit, which is 1 for integer variables."""

    columns: Floats
    cost: float


class Relaxation:
    """The last `combinations` rows have no sides: they are there to be branched on."""

    def __init__(
        self,
        facts: Facts,
        rows: list[Row],
        units: Units | None = None,
        unscaled: sparse.csr_array | None = None,
        combinations: int = 0,
    ) -> None:
        self.facts, self.rows, self.combinations = facts, rows, combinations
        self.width, self.height = n, m = len(facts.lower), len(rows)
        self.unscaled = matrix_of(rows, n) if unscaled is None else unscaled
        self.is_integer = np.array(
            facts.is_integer + [False] * (m - combinations) + [True] * combinations
        )
        cost = matrix_of([Row("", facts.cost)], n).toarray()[0]
        self.units = units or _units(self.unscaled, cost, self.is_integer[:n])
        self.matrix = self.unscaled.copy()
        self.matrix.data *= self.units.columns[self.matrix.indices]
        self.row_units = np.where(self.is_integer[n:], 1.0, _line_units(self.matrix))
        self.matrix.data /= np.repeat(self.row_units, np.diff(self.matrix.indptr))
        units_of_all = np.concatenate([self.units.columns, self.row_units])
        lower = floats_of(facts.lower + [row.lower for row in rows], -np.inf) / units_of_all
        upper = floats_of(facts.upper + [row.upper for row in rows], np.inf) / units_of_all
        self.lp = new_lp(self.matrix, cost * self.units.columns / self.units.cost, lower, upper)
        self.tally = self.lp.tally[0]

    @property
    def x(self) -> Floats:
        return self.lp.vertex.values[: self.width]

    @property
    def objective(self) -> float:
        return float(self.tally["objective"])

    @property
    def fractions(self) -> Floats:
        """By variable, the distance to a whole number; 0 where it need not be whole."""
        return np.where(self.is_integer[: self.width], np.abs(self.x - np.rint(self.x)), 0.0)

    @property
    def is_slack(self) -> Mask:
        return np.asarray(self.lp.vertex.status[self.width :] == BASIC)

    def solve(self, poll: Callable[[], None], cutoff: float = np.inf) -> int:
        for _ in range(20 + 20 * self.height // PIVOTS_AT_A_TIME):
            ending = optimise(self.lp, cutoff)
            if ending != UNFINISHED:
                break
            poll()
        return ending if np.isfinite(self.lp.vertex.values).all() else UNFINISHED

    def changed(self, kept: Mask, added: Sequence[Row] = (), combinations: int = 0) -> "Relaxation":
        """With the facts' present bounds, and this basis."""
        places = np.flatnonzero(kept)
        unscaled = sparse.vstack([self.unscaled[places], matrix_of(added, self.width)], "csr")
        rows = [*map(self.rows.__getitem__, places.tolist()), *added]
        other = Relaxation(self.facts, rows, self.units, unscaled, combinations)
        same = np.concatenate([np.arange(self.width), self.width + places])
        other.lp.vertex.status[: len(same)] = self.lp.vertex.status[same]
        other.lp.vertex.edge_weights[: len(same)] = self.lp.vertex.edge_weights[same]
        return other

    def fork(self) -> "Relaxation":
        """With these very bounds and this basis, to be changed apart from them."""
        other = object.__new__(Relaxation)
        other.__dict__ |= self.__dict__
        lp = self.lp
        other.lp = new_lp(self.matrix, lp.cost.copy(), lp.lower.copy(), lp.upper.copy())
        other.tally = other.lp.tally[0]
        for field in lp.vertex._fields:
            getattr(other.lp.vertex, field)[:] = getattr(lp.vertex, field)
        return other

    def forget_prices(self) -> None:
        """After a change of the costs or the statuses."""
        self.tally["is_factored"] = self.tally["is_priced"] = 0


def floats_of(values: Sequence[Limit], absent: float = 0.0) -> Floats:
    try:
        floats = np.array([np.nan if value is None else float(value) for value in values])
    except OverflowError:
        raise BeyondFloats from None
    sizes = np.abs(floats)
    tiny = np.flatnonzero(sizes < 1 / _LARGEST).tolist()
    if (sizes > _LARGEST).any() or any(map(values.__getitem__, tiny)):
        raise BeyondFloats
    return np.where(np.isnan(floats), absent, floats)


def matrix_of(rows: Sequence[Row], width: int) -> sparse.csr_array:
    start = np.cumsum([0] + [len(row.terms) for row in rows])
    at = np.fromiter(chain.from_iterable(row.terms for row in rows), np.int64, start[-1])
    values = floats_of(list(chain.from_iterable(row.terms.values() for row in rows)))
    matrix = sparse.csr_array((values, at, start), shape=(len(rows), width))
    # Or SciPy would do it later, in place, under the kernels that share the values.
    matrix.sort_indices()
    return matrix


def owners(matrix: sparse.csr_array) -> Integers:
    """The row of each entry."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def _power_of_two(logarithm: Floats) -> Floats:
    return np.asarray(np.ldexp(1.0, np.rint(logarithm).astype(int)))


def _line_units(matrix: sparse.csr_array) -> Floats:
    largest = np.zeros(matrix.shape[0])
    np.maximum.at(largest, owners(matrix), np.abs(matrix.data))
    return _power_of_two(np.log2(np.where(largest > 0, largest, 1.0)))


def _units(matrix: sparse.csr_array, cost: Floats, is_integer: Mask) -> Units:
    """Geometric scaling, in which the integer columns stand still."""
    (m, n), rows, logs = matrix.shape, owners(matrix), np.log2(np.abs(matrix.data))
    in_row, in_column = np.diff(matrix.indptr), np.bincount(matrix.indices, minlength=n)
    columns = np.zeros(n)
    for _ in range(0 if is_integer.all() else 12):
        by_row = np.bincount(rows, logs + columns[matrix.indices], m) / np.maximum(in_row, 1)
        wanted = np.bincount(matrix.indices, by_row[rows] - logs, n) / np.maximum(in_column, 1)
        # A big M must not make a unit so large that the tolerances swallow the variable.
        columns = np.where(is_integer, 0.0, np.clip(wanted, -20, 10))
    units = _power_of_two(columns)
    sizes = np.log2(np.abs(cost * units)[cost != 0])
    typical = max(sizes.mean(), sizes.max() - 16) if len(sizes) else 0.0
    return Units(units, float(_power_of_two(np.array(typical))))
