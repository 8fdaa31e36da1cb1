"""A sparse matrix of rationals, stored by rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise

import numpy as np
from gmpy2 import lcm

from ellipsolve.model import Terms
from ellipsolve.solver.arrays.rationals import Rationals
from ellipsolve.solver.arrays.wholes import (
    ROOM,
    Wholes,
    is_short,
    largest,
    modest_multiple,
    objects_of,
    product,
    wholes_of,
)
from ellipsolve.solver.compiled import Integers

# Long products are added up this many at a time, so that they stay in the processor's cache.
_BATCH = 1024
# Past this many bits for each entry, rows are cheaper in rationals than in whole numbers.
_MOST_SCALE_BITS = 4096


@dataclass(frozen=True)
class Matrix:
    starts: Integers
    columns: Integers
    entries: Rationals
    width: int

    @classmethod
    def of(cls, rows: Sequence[Terms], width: int) -> "Matrix":
        starts = starts_of(np.fromiter(map(len, rows), np.int64, len(rows)))
        columns = np.fromiter(chain.from_iterable(rows), np.int64, starts[-1])
        entries = list(chain.from_iterable(map(dict.values, rows)))
        return cls(starts, columns, Rationals.of(entries), width)

    @property
    def height(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def rows(self) -> Integers:
        """The row of each entry."""
        return np.repeat(np.arange(self.height), np.diff(self.starts))

    def part(self, rows: Integers, columns: Integers | None = None) -> "Matrix":
        """Those rows and columns, each in the order given."""
        starts, taken = entries_of(self.starts, rows)
        if columns is None:
            return Matrix(starts, self.columns[taken], self.entries[taken], self.width)
        places = places_of(columns, self.width)[self.columns[taken]]
        kept = places >= 0
        return Matrix(
            starts_of(kept)[starts], places[kept], self.entries[taken[kept]], len(columns)
        )

    @cached_property
    def scales(self) -> Wholes:
        """By row, the least multiplier that makes it whole."""
        denominators, common = self.entries.denominators, modest_multiple(self.entries.denominators)
        if common is not None and common < ROOM:
            scales, filled = np.ones(self.height, np.int64), np.diff(self.starts) > 0
            if common > 1:
                scales[filled] = np.lcm.reduceat(
                    denominators.astype(np.int64), self.starts[:-1][filled]
                )
            return scales
        listed = denominators.tolist()
        return wholes_of([lcm(*set(listed[a:b])) for a, b in pairwise(self.starts.tolist())])

    @cached_property
    def wholes(self) -> Wholes:
        """The entries, each times its row's scale."""
        factors = self.scales[self.rows] // self.entries.denominators
        return product(self.entries.numerators, factors)

    def times(self, vector: Rationals) -> Rationals:
        entries, scales = self._summable
        values, common = vector.over_one_denominator()
        totals = _totals(sums(entries, values, self.columns, self.rows, self.height))
        scales = product(product(scales, wholes_of([common])), totals.denominators)
        return Rationals(totals.numerators, scales)

    def transposed_times(self, vector: Rationals) -> Rationals:
        entries, scales = self._summable
        scales = np.where(vector.numerators != 0, scales, 1)
        by_whole_row = Rationals(vector.numerators, product(vector.denominators, scales))
        values, common = by_whole_row.over_one_denominator()
        totals = _totals(sums(entries, values, self.rows, self.columns, self.width))
        return Rationals(totals.numerators, product(totals.denominators, wholes_of([common])))

    @cached_property
    def _summable(self) -> tuple[Wholes, Wholes]:
        """Entries and row scales: whole ones, unless unrelated denominators make those huge."""
        if not is_short(self.scales):
            bits = np.array([scale.bit_length() for scale in self.scales.tolist()])
            if bits @ np.diff(self.starts) > _MOST_SCALE_BITS * len(self.columns):
                return objects_of(self.entries.tolist()), np.ones(self.height, np.int64)
        return self.wholes, self.scales


def starts_of(lengths: np.ndarray) -> Integers:
    starts = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=starts[1:])
    return starts


def entries_of(starts: Integers, chosen: Integers) -> tuple[Integers, Integers]:
    """The starts of the chosen lines once they stand alone, and where their entries are now."""
    lengths = starts[chosen + 1] - starts[chosen]
    own = starts_of(lengths)
    return own, np.arange(own[-1]) + np.repeat(starts[chosen] - own[:-1], lengths)


def places_of(chosen: Integers, length: int) -> Integers:
    """For each index, its place among the chosen, or -1."""
    places = np.full(length, -1)
    places[chosen] = np.arange(len(chosen))
    return places


def sums(
    entries: Wholes, values: Wholes, sources: Integers, targets: Integers, length: int
) -> Wholes:
    """For each target, the sum of its entries, each times the value at its source."""
    live = np.flatnonzero((values != 0)[sources])
    entries, sources, targets = entries[live], sources[live], targets[live]
    if is_short(entries, values):
        sizes = np.abs(entries * values.astype(float)[sources])
        if largest(np.bincount(targets, sizes, length)) < ROOM / 2:
            totals = np.zeros(length, np.int64)
            np.add.at(totals, targets, entries * values[sources])
            return totals
    totals, values = np.zeros(length, object), values.astype(object, copy=False)
    for first in range(0, len(live), _BATCH):
        batch = slice(first, first + _BATCH)
        np.add.at(totals, targets[batch], entries[batch] * values[sources[batch]])
    return totals


def _totals(totals: Wholes) -> Rationals:
    if is_short(totals):
        return Rationals(totals, np.ones(len(totals), np.int64))
    return Rationals.of_each(totals.tolist())
