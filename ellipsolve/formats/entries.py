"""Sparse entries in NumPy arrays, and the rows of a model from them."""

from collections.abc import Sequence
from itertools import chain, islice, repeat
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from ellipsolve.model import RowArrays, Terms

Indices: TypeAlias = NDArray[np.signedinteger[Any]]

# Lists of Python objects are made for this many entries at a time.
_BLOCK = 2**16


class Unusual(Exception):
    """The input is for a reader that goes step by step, and can tell the place of a fault."""


def require(condition: object) -> None:
    if not condition:
        raise Unusual


class Entries(NamedTuple):
    rows: Indices
    columns: Indices
    # Places in `pool`.
    codes: Indices
    pool: list[mpq]


def objects(values: Sequence[Any]) -> NDArray[Any]:
    return np.fromiter(values, object, len(values))


def by_rows(entries: Entries, height: int) -> RowArrays:
    """The first `height` rows, without zeros. No entry may be given twice."""
    rows, columns, codes, pool = entries
    order = _stable_order(rows)
    rows, columns, codes = rows.take(order), columns.take(order), codes.take(order)
    del order
    places = rows.astype(np.int64) << 32 | columns
    if not (places[1:] > places[:-1]).all():
        places.sort()
        require((places[1:] > places[:-1]).all())
    if not all(pool):
        kept = np.fromiter(map(bool, pool), bool, len(pool))[codes]
        rows, columns, codes = rows[kept], columns[kept], codes[kept]
    starts = rows.searchsorted(np.arange(height + 1))
    return RowArrays(starts, columns[: starts[-1]], codes[: starts[-1]], pool)


def _stable_order(rows: Indices) -> Indices:
    """NumPy's stable sort is quick only for 16 bits, which it sorts by radix."""
    order = rows.astype(np.uint16).argsort(kind="stable")
    if rows.max(initial=0) >= 2**16:
        order = order.take((rows.take(order) >> 16).astype(np.uint16).argsort(kind="stable"))
    return order


def terms_of(arrays: RowArrays) -> list[Terms]:
    """Equal positions share one object, as equal numbers do."""
    starts, columns, codes, pool = arrays
    positions = np.arange(columns.max(initial=0) + 1).astype(object)
    values, blocks = objects(pool), (slice(at, at + _BLOCK) for at in range(0, len(codes), _BLOCK))
    pairs = chain.from_iterable(
        zip(positions[columns[block]].tolist(), values[codes[block]].tolist(), strict=True)
        for block in blocks
    )
    return list(map(dict, map(islice, repeat(pairs), (starts[1:] - starts[:-1]).tolist())))
