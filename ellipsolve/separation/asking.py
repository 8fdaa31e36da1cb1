"""Calls the oracle, and takes nothing on trust but that its rows belong to the problem."""

import contextvars
import time
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from gmpy2 import mpq

from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.formats.json.rows import rows_from_json
from ellipsolve.limits import UNLIMITED
from ellipsolve.model import Model, Row, dot
from ellipsolve.result import Vector
from ellipsolve.separation.oracle import Separate

POINTER = "/separate"
_FORM = 'Return rows like {"A": [{"x": 1, "y": 1}], "relations": "<=", "b": [3]}, or None.'
# The problem's own limits apply when a row joins it. Only what is written short is bounded here.
_LIMITS = replace(UNLIMITED, max_exponent=20_000, max_expanded_digits=100_000_000)


class OracleRaised(Exception):
    """Carries the oracle's exception past handlers that could take it for the solve's own."""

    def __init__(self, error: Exception) -> None:
        super().__init__(error)
        self.error = error


class Reply(NamedTuple):
    is_accepted: bool
    # The rows that the point breaks and that were not known, under the names that they will keep.
    new: list[Row]
    # A row that was of no use, a broken one if any was, and whether it is broken.
    useless: tuple[Row, bool] | None = None


class Asker:
    def __init__(self, model: Model, separate: Separate) -> None:
        self.found: list[Row] = []
        self.calls = self.ignored = 0
        self.seconds = 0.0
        self._separate = separate
        self._columns = Model(model.variables, [])
        self._names = {row.name for row in model.rows}
        self._uses = Counter[str]()
        self._known: dict[Hashable, Row] = {}
        # The solver changes NumPy's and gmpy2's settings, and the oracle must not inherit that.
        self._context = contextvars.copy_context()

    def ask(self, x: Vector) -> Reply:
        returned = list(self._rows_in(self._call(x)))
        if not returned:
            return Reply(True, [])
        point = [mpq(x[variable.name]) for variable in self._columns.variables]
        new, useless = [], None
        for row in returned:
            key = frozenset(row.terms.items()), row.lower, row.upper, row.strict
            is_broken = _breaks(point, row)
            if is_broken and key not in self._known:
                self._known[key] = replace(row, name=self._unused(row.name))
                new.append(self._known[key])
            else:
                self.ignored += 1
                if useless is None or is_broken:
                    useless = self._known.get(key, row), is_broken
        self.found += new
        return Reply(False, new, useless)

    def _call(self, x: Vector) -> Any:
        self.calls += 1
        started = time.perf_counter()
        try:
            returned = self._context.run(self._separate, dict(x))
            if isinstance(returned, Iterator):
                return self._context.run(list, returned)
            return returned
        except Exception as error:
            raise OracleRaised(error) from None
        finally:
            self.seconds += time.perf_counter() - started

    def _rows_in(self, returned: Any) -> Iterator[Row]:
        if isinstance(returned, list | tuple):
            for position, part in enumerate(returned):
                yield from self._read(part, f"{POINTER}/{position}")
        elif returned is not None:
            yield from self._read(returned, POINTER)

    def _read(self, given: Any, pointer: str) -> list[Row]:
        """Rows that were given no name have the empty one."""
        if not isinstance(given, Mapping):
            message = f"The oracle returned a value of type {type(given).__name__}, not rows."
            raise InvalidProblem(Fault(message, _FORM, pointer))
        if not given:
            return []
        left_out: list[str] = []
        rows = rows_from_json(self._columns, dict(given), _LIMITS, pointer, warnings=left_out)
        if given.get("rows") is None:
            rows = [replace(row, name="") for row in rows]
        # A row that limits nothing is still no acceptance.
        return rows + [Row("", {}, upper=mpq(0))] * len(left_out)

    def _unused(self, wanted: str) -> str:
        name = wanted
        while not name or name in self._names:
            self._uses[wanted] += 1
            uses = self._uses[wanted]
            name = f"{wanted}_{uses + 1}" if wanted else f"oracle{uses}"
        self._names.add(name)
        return name


def _breaks(point: list[mpq], row: Row) -> bool:
    value = dot(row.terms, point)
    if row.strict and value == (row.upper if row.lower is None else row.lower):
        return True
    return (row.lower is not None and value < row.lower) or (
        row.upper is not None and value > row.upper
    )
