"""Whether a branching tree would still hold if the data's last digits were different.

An integer optimum has no duals to give rounding away, but each leaf of its tree has. If a whole
point is lost to rounding, the leaf that holds it shuts it out by next to nothing, and fails once
the sides are loosened. Floats are enough to see that, at a fraction of the checker's cost.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ellipsolve.model import Limit, Model
from ellipsolve.result import Branch, Cut, Leaf, Node, Vector
from ellipsolve.solver.compiled import Floats

_NUMBERS_IN_A_BATCH = 2**19
_LARGEST_WEIGHT = 1e100
# Each term is lowered by this share, so that a margin of exactly zero never passes for more.
_ERROR = 1e-13

# A row or variable by position, and the range that it has in one subtree.
_Range = tuple[int, float, float]


class _Leaf(NamedTuple):
    rows: list[int]
    # For a lower bound: Farkas weights are negated.
    weights: list[float]
    # What the weights make of their rows' sides.
    total: float
    has_cost: bool
    lower: Floats
    upper: Floats


def tree_holds(loose: Model, tree: list[Node], cutoff: Limit, drift: float) -> bool:
    """Whether every leaf shows that it is empty, or that sign·cost·x exceeds `cutoff` in it.

    `drift` is the share by which the sides were loosened.
    """
    try:
        walk = _Walk(loose, tree, drift)
        cost = np.zeros(len(loose.variables))
        for j, value in (loose.cost or {}).items():
            cost[j] = loose.sign * float(value)
        leaves, least = walk.leaves(), math.inf if cutoff is None else float(cutoff)
        while batch := list(islice(leaves, 1 + _NUMBERS_IN_A_BATCH // (1 + len(cost)))):
            if not _all_hold(batch, walk.matrix, cost, least):
                return False
    except OverflowError:
        return False
    return True


def _all_hold(batch: list[_Leaf], matrix: sparse.csr_array, cost: Floats, cutoff: float) -> bool:
    weights = _by_rows(
        [leaf.rows for leaf in batch], [leaf.weights for leaf in batch], matrix.shape[0]
    )
    has_cost = np.array([leaf.has_cost for leaf in batch])
    lower, upper = (
        np.array([leaf.lower for leaf in batch]),
        np.array([leaf.upper for leaf in batch]),
    )
    with np.errstate(all="ignore"):
        reduced = np.outer(has_cost, cost) - (weights @ matrix).toarray()
        # The exact proof leans on no absent bound, so what seems to is rounding.
        sides = np.where(reduced > 0, lower, upper)
        sides[np.isinf(sides)] = 0
        terms = reduced * sides
        bounds = [leaf.total for leaf in batch] + (terms - _ERROR * np.abs(terms)).sum(axis=1)
    return bool(((bounds > np.where(has_cost, cutoff, 0)) | (lower > upper).any(axis=1)).all())


def _by_rows(columns: list[list[int]], values: list[list[float]], width: int) -> sparse.csr_array:
    starts = np.cumsum([0, *map(len, columns)])
    entries = np.fromiter(chain.from_iterable(values), np.float64, starts[-1])
    places = np.fromiter(chain.from_iterable(columns), np.int64, starts[-1])
    return sparse.csr_array((entries, places, starts), shape=(len(columns), width))


class _Walk:
    def __init__(self, model: Model, tree: list[Node], drift: float) -> None:
        self._tree, self._drift, self._sign = tree, drift, model.sign
        self._columns = {variable.name: j for j, variable in enumerate(model.variables)}
        self._lower = np.array([_float(v.lower, -math.inf) for v in model.variables])
        self._upper = np.array([_float(v.upper, math.inf) for v in model.variables])
        self._rows = {
            row.name: (i, _float(row.lower, -math.inf), _float(row.upper, math.inf))
            for i, row in enumerate(model.rows)
        }
        columns = [list(row.terms) for row in model.rows]
        values = [list(map(float, row.terms.values())) for row in model.rows]
        self._first_own_row = len(columns)
        for node in tree:
            if not isinstance(node, Leaf | Branch):
                terms = node.cut if isinstance(node, Cut) else node.branch
                columns.append([self._columns[name] for name in terms])
                values.append(list(map(float, terms.values())))
        self._values = values
        self.matrix = _by_rows(columns, values, len(model.variables))

    def leaves(self) -> Iterator[_Leaf]:
        lower, upper, own_row = self._lower, self._upper, self._first_own_row
        # Per node above whose second subtree is to come: the bounds there, and its row.
        waiting: list[tuple[Floats, Floats, dict[str, _Range]]] = []
        for node in self._tree:
            if isinstance(node, Leaf):
                yield self._leaf(node, lower, upper)
                if waiting:
                    lower, upper, row = waiting.pop()
                    self._rows |= row
                continue
            at = float(node.at)
            if isinstance(node, Branch):
                j = self._columns[node.branch]
                waiting.append((_with(lower, j, max(lower[j], at + 1)), upper, {}))
                upper = _with(upper, j, min(upper[j], at))
                continue
            below, above, second = at, at + 1, (lower, upper)
            if isinstance(node, Cut):
                # A cut drifts along with the rows that it comes from. It may not jump.
                size = abs(at) + max(map(abs, self._values[own_row]), default=0)
                below, above = at - math.sqrt(self._drift) * size, at - self._drift * size
                second = self._narrowed(node.cut, above, lower, upper)
            self._rows[node.name] = (own_row, -math.inf, below)
            waiting.append((*second, {node.name: (own_row, above, math.inf)}))
            own_row += 1

    def _narrowed(
        self, cut: Vector, at: float, lower: Floats, upper: Floats
    ) -> tuple[Floats, Floats]:
        terms = [(self._columns[name], float(a)) for name, a in cut.items() if a]
        if len(terms) != 1:
            return lower, upper
        [(j, a)] = terms
        if a > 0:
            return _with(lower, j, max(lower[j], at / a)), upper
        return lower, _with(upper, j, min(upper[j], at / a))

    def _leaf(self, leaf: Leaf, lower: Floats, upper: Floats) -> _Leaf:
        has_cost = leaf.duals is not None
        given = (leaf.duals if has_cost else leaf.farkas) or {}
        if has_cost:
            weights = [self._sign * y.numerator / y.denominator for y in given.values()]
        else:
            weights = _negated(list(given.values()))
        rows = [self._rows[name] for name in given]
        pairs = zip(weights, rows, strict=True)
        terms = [w * (low if w > 0 else high) for w, (_, low, high) in pairs if w]
        total = sum(terms) - _ERROR * sum(map(abs, terms))
        return _Leaf([row[0] for row in rows], weights, total, has_cost, lower, upper)


def _negated(farkas: list[Fraction]) -> list[float]:
    """Farkas weights hold at any scale, and as whole numbers they may be beyond floats."""
    with suppress(OverflowError):
        weights = [-w.numerator / w.denominator for w in farkas]
        if max(map(abs, weights), default=0) < _LARGEST_WEIGHT:
            return weights
    largest = max(map(abs, farkas))
    return [float(-w / largest) for w in farkas]


def _with(array: Floats, j: int, value: float) -> Floats:
    array = array.copy()
    array[j] = value
    return array


def _float(side: Limit, absent: float) -> float:
    return absent if side is None else float(side)
