"""The rows of A and Q, and c, as terms."""

from collections.abc import Iterator
from itertools import chain, compress, islice, repeat
from typing import Any

from ellipsolve.formats.arrays import SparseRow, plain
from ellipsolve.formats.json.columns import UNLISTED_FIX, unknown_variable
from ellipsolve.formats.json.values import Path, Values
from ellipsolve.formats.numbers import describe
from ellipsolve.model import RowArrays, Terms

_ROWS_FIX = 'Give a list of rows, each like [4, 3] or {"x": 4, "y": 3}.'
_ENTRIES_IN_A_BATCH = 10_000
_FEWEST_IN_ARRAYS = 500


class Matrix:
    """A or Q as it was given. Where there are `arrays`, the `rows` tell only their width."""

    def __init__(self, values: Values, field: str, given: Any, limit: str) -> None:
        self.field = field
        self.arrays: RowArrays | None = None
        shape: Any = getattr(given, "shape", ())
        is_array = type(given).__name__ == "ndarray" or hasattr(given, "tocsr")
        if is_array and len(shape) == 2:
            values.enforce(limit, shape[0], "rows", (field,))
            if shape[0] * shape[1] >= _FEWEST_IN_ARRAYS:
                from ellipsolve.formats.json.matrices import matrix_arrays

                self.arrays = matrix_arrays(given, values)
        if self.arrays is not None:
            self.rows: list[Any] = [SparseRow(shape[1], [], [])] * shape[0]
            return
        self.rows = values.listed(given, (field,), _ROWS_FIX)
        values.enforce(limit, len(self.rows), "rows", (field,))
        if not set(map(type, self.rows)) <= {list, dict, SparseRow}:
            self.rows = list(map(plain, self.rows))

    def with_paths(self) -> list[tuple[Path, Any]]:
        return [((self.field, i), row) for i, row in enumerate(self.rows)]


class Coefficients:
    def __init__(
        self, values: Values, columns: dict[str, int], unknown_fix: str = UNLISTED_FIX
    ) -> None:
        self._values, self._columns, self._unknown_fix = values, columns, unknown_fix
        self._positions = list(columns.values())
        self._nonzeros = 0

    def of_matrix(self, matrix: Matrix) -> list[Terms]:
        if matrix.arrays is not None and len(matrix.rows[0]) == len(self._columns):
            from ellipsolve.formats.entries import terms_of

            self._count(len(matrix.arrays.columns), (matrix.field,))
            return terms_of(matrix.arrays)
        terms: list[Terms] = []
        for batch in _batches(matrix.rows):
            if read := self._at_once(batch):
                terms += read
                continue
            for row in batch:
                path = (matrix.field, len(terms))
                terms.append(self.of_row(path, row))
                self._count(len(terms[-1]), path)
        return terms

    def _count(self, nonzeros: int, path: Path) -> None:
        self._nonzeros += nonzeros
        self._values.enforce("max_nonzeros", self._nonzeros, "non-zeros", path)

    def _at_once(self, rows: list[Any]) -> list[Terms] | None:
        """Rows of one kind with no fault. Others are left to `of_row`, which tells the place."""
        kinds = set(map(type, rows))
        if kinds == {dict}:
            columns: list[Any] = list(map(self._columns.get, chain.from_iterable(rows)))
            given = list(chain.from_iterable(map(dict.values, rows)))
        elif kinds == {list} and set(map(len, rows)) == {len(self._positions)}:
            columns, given = self._positions * len(rows), list(chain.from_iterable(rows))
        else:
            return None
        room = self._values.limits.max_nonzeros - self._nonzeros
        if len(given) > room or None in columns or not (numbers := self._values.at_once(given)):
            return None
        pairs, lengths = zip(columns, numbers, strict=True), list(map(len, rows))
        parts: Iterator[Any] = map(islice, repeat(pairs), lengths)
        if not all(numbers):
            # `compress` takes a pair before each flag, and so no flag of the next row.
            parts = map(compress, parts, repeat(iter(numbers)))
        terms = list(map(dict, parts))
        self._nonzeros += sum(map(len, terms))
        return terms

    def of_row(self, path: Path, row: Any) -> Terms:
        values = self._values
        if isinstance(row, dict):
            try:
                columns = list(map(self._columns.__getitem__, row))
            except KeyError:
                for name in row:
                    if name not in self._columns:
                        unknown_variable(
                            values, name, self._columns, (*path, name), self._unknown_fix
                        )
                return {}
            numbers = values.numbers(row.values(), path, row)
        elif not isinstance(row, list | SparseRow):
            fix = 'Give coefficients as a list like [4, 3] or an object like {"x": 4, "y": 3}.'
            values.fault(path, f"{describe(row)} stands where coefficients belong.", fix)
            return {}
        elif len(row) != len(self._columns):
            message = f"There are {len(row)} coefficients for {len(self._columns)} variables."
            fix = "Give one for each variable, zeros too, or an object keyed by variable name."
            values.fault(path, message, fix)
            return {}
        elif isinstance(row, SparseRow):
            columns, numbers = row.columns, values.numbers(row.values, path, row.columns)
        else:
            columns, numbers = self._positions, values.numbers(row, path, self._positions)
        return dict(compress(zip(columns, numbers, strict=True), numbers))


def _batches(rows: list[Any]) -> Iterator[list[Any]]:
    start = entries = 0
    for end, row in enumerate(rows, 1):
        entries += len(row) if isinstance(row, list | dict) else 1
        if entries >= _ENTRIES_IN_A_BATCH or end == len(rows):
            yield rows[start:end]
            start, entries = end, 0
