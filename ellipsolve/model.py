"""The one exact, sparse form of a problem: readers produce it, solver and checker consume it."""

from collections import deque
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, repeat
from operator import attrgetter, mul
from typing import Any, NamedTuple, Self, TypeAlias, TypeVar

from gmpy2 import mpq

from ellipsolve.rational import ZERO
from ellipsolve.unpickling import restore

# Non-zero coefficients by variable position.
Terms = dict[int, mpq]
# One side of a range; None is no limit.
Limit: TypeAlias = mpq | None
_Part = TypeVar("_Part")


def dot(terms: Terms, vector: Sequence[mpq]) -> mpq:
    return sum(map(mul, terms.values(), map(vector.__getitem__, terms)), ZERO)


@dataclass(frozen=True, slots=True)
class Variable:
    """Its bounds may cross, which makes the problem infeasible."""

    name: str
    lower: Limit = None
    upper: Limit = None
    integer: bool = False


@dataclass(frozen=True, slots=True)
class Row:
    """lower ≤ terms·x ≤ upper, with at least one side, and lower ≤ upper.

    A strict row has exactly one side.
    """

    name: str
    terms: Terms
    lower: Limit = None
    upper: Limit = None
    strict: bool = False


def variables_of(
    names: Collection[str], lowers: Iterable[Limit], uppers: Iterable[Limit], wholes: Iterable[bool]
) -> list[Variable]:
    return _many(Variable, names, lowers, uppers, wholes)


def rows_of(
    names: Collection[str],
    terms: Iterable[Terms],
    lowers: Iterable[Limit],
    uppers: Iterable[Limit],
    stricts: Iterable[bool] | None = None,
) -> list[Row]:
    return _many(Row, names, terms, lowers, uppers, stricts or repeat(False))


def _many(kind: type[_Part], names: Collection[str], *others: Iterable[object]) -> list[_Part]:
    """A field at a time, which takes a third as long as a frozen class's constructor."""
    parts = list(map(object.__new__, repeat(kind, len(names))))
    for slot, values in zip(vars(kind)["__slots__"], (names, *others), strict=True):
        deque(map(vars(kind)[slot].__set__, parts, values), maxlen=0)
    return parts


class RowArrays(NamedTuple):
    """The terms of the rows, and then of the cost as one more, in NumPy arrays of int64.

    Entries `starts[i]` to `starts[i + 1]` are those of row i, in the order of its dict. Entry k
    gives the variable `columns[k]` the coefficient `pool[codes[k]]`. The pool may hold other
    values too, and a value more than once.
    """

    starts: Any
    columns: Any
    codes: Any
    pool: list[mpq]


@dataclass(frozen=True, slots=True)
class Model:
    """Optimise offset + cost·x + ½ xᵀQx; with `cost` None, only ask for a feasible point.

    `quadratic` holds the non-empty rows of the symmetric Q, both triangles. Where it has any,
    `cost` is not None.
    """

    variables: list[Variable]
    rows: list[Row]
    cost: Terms | None = None
    maximize: bool = False
    offset: mpq = ZERO
    quadratic: dict[int, Terms] = field(default_factory=dict)
    # A reader that has them anyway leaves them here. `dataclasses.replace` drops them.
    arrays: RowArrays | None = field(default=None, init=False, repr=False, compare=False)
    # Filled on first use, and shared with each `variant` that has the same names.
    _columns: dict[str, int] = field(default_factory=dict, init=False, repr=False, compare=False)
    _places: dict[str, int] = field(default_factory=dict, init=False, repr=False, compare=False)

    __setstate__ = restore

    def with_arrays(self, arrays: RowArrays | None) -> Self:
        object.__setattr__(self, "arrays", arrays)
        return self

    def variant(
        self, variables: list[Variable], rows: list[Row], cost: Terms | None, *, same_rows: bool
    ) -> Self:
        """With other bounds, rows and costs. `same_rows` differ from these in their sides only."""
        model = replace(self, variables=variables, rows=rows, cost=cost)
        object.__setattr__(model, "_columns", self._columns)
        if same_rows:
            object.__setattr__(model, "_places", self._places)
        return model.with_arrays(self.arrays if same_rows and cost is self.cost else None)

    @property
    def variable_positions(self) -> dict[str, int]:
        return _filled(self._columns, self.variables)

    @property
    def row_positions(self) -> dict[str, int]:
        return _filled(self._places, self.rows)

    @property
    def has_integers(self) -> bool:
        return any(map(attrgetter("integer"), self.variables))

    @property
    def has_strict_rows(self) -> bool:
        return any(map(attrgetter("strict"), self.rows))

    @property
    def nonzeros(self) -> int:
        return sum(map(len, map(attrgetter("terms"), self.rows)))

    @property
    def sign(self) -> int:
        """What to multiply the objective by so that lower is better."""
        return -1 if self.maximize else 1


def _filled(positions: dict[str, int], parts: Sequence[Variable | Row]) -> dict[str, int]:
    if not positions:
        # In one step, so that no other thread meets it half full.
        positions.update(dict(zip(map(attrgetter("name"), parts), count())))
    return positions
