"""NumPy, SciPy and pandas values as plain lists, recognised without importing those packages."""

from collections.abc import Mapping, MappingView, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any


@dataclass(frozen=True, slots=True)
class SparseRow:
    """Stands for a dense row of `width` entries."""

    width: int
    columns: list[int]
    values: list[Any]

    def __len__(self) -> int:
        return self.width


def plain(value: Any) -> Any:
    """A list or dict where the value is like one; otherwise the value itself."""
    if value is None or isinstance(value, list | dict | str | bytes | int):
        return value
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence | MappingView):
        return list(value)  # type: ignore[arg-type]
    if hasattr(value, "tocsr"):
        return _sparse_rows(value) if len(value.shape) == 2 else plain(value.toarray())
    if hasattr(value, "__array__"):
        array = value.__array__()
        if array.dtype.kind == "f" and array.dtype.itemsize != 8:
            # As a Python float, a float32's 0.1 would gain digits.
            array = array.astype(str)
        return array.tolist()
    return value


def _sparse_rows(matrix: Any) -> list[SparseRow]:
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    columns, values = matrix.indices.tolist(), plain(matrix.data)
    return [
        SparseRow(matrix.shape[1], columns[start:end], values[start:end])
        for start, end in pairwise(matrix.indptr.tolist())
    ]
