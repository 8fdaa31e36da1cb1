"""Reads how a problem differs from its base, and makes its model.

Whatever stays is the very object that the base holds, down to the lists and dicts. That makes a
change cheap, and the solver tells by it what work on the base still stands.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ellipsolve.errors import quoted, some_of
from ellipsolve.formats.arrays import plain
from ellipsolve.formats.json.coefficients import Coefficients
from ellipsolve.formats.json.columns import LEFT_FREE, read_bounds, read_pair, unknown_name
from ellipsolve.formats.json.constraints import idle_warning, read_sides
from ellipsolve.formats.json.rows import NO_NEW_VARIABLES, rows_from_json
from ellipsolve.formats.json.values import Path, Values
from ellipsolve.formats.json.writer import relation_of
from ellipsolve.formats.numbers import describe
from ellipsolve.formats.schema import ChangesSchema
from ellipsolve.formats.validation import validated
from ellipsolve.limits import Limits
from ellipsolve.model import Limit, Model, Row, Terms, Variable
from ellipsolve.rational import ZERO

_NO_SUCH_ROW = "Use the name of one of the base's rows. A new row goes in `add`."


class Changes:
    """`model` is the base with the changes made. `added` are its new rows."""

    def __init__(self, base: Model, parsed: Any, limits: Limits, pointer: str) -> None:
        self._base, self._values = base, Values(limits, pointer)
        self._warnings: list[str] = []
        given = validated(ChangesSchema, plain(parsed), pointer)
        removed = self._removed(given.remove)
        moved = dict(self._moved_rows(plain(given.b), removed))
        cost = self._cost(plain(given.c))
        # The variables whose bounds are stated, by position.
        self.bounded = self._bounds(plain(given.bounds))
        self._values.finish()
        self.added: list[Row] = []
        if given.add is not None:
            self.added = rows_from_json(
                base, given.add, limits, f"{pointer}/add", freed=removed, warnings=self._warnings
            )
        if idle := [row.name for row in moved.values() if row.lower is None and row.upper is None]:
            self._warnings.append(idle_warning(idle))
            removed.update(idle)
        rows = self._rows(moved, removed)
        same_rows = not removed and not self.added
        self.model = base.variant(self._variables(), rows, cost, same_rows=same_rows)

    def warnings_after(self, earlier: list[str], *, bounds_absent: bool) -> list[str]:
        """The base's warnings that still hold, and those about the changes."""
        if self.bounded:
            kept = [warning for warning in earlier if not warning.startswith(LEFT_FREE)]
            if (bounds_absent or kept != earlier) and (free := self._left_free()):
                kept.append(f"{LEFT_FREE}{some_of(free)}.")
            earlier = kept
        return list(dict.fromkeys(earlier + self._warnings))

    def _left_free(self) -> list[str]:
        return [
            variable.name
            for j, variable in enumerate(self._base.variables)
            if variable.lower is None and variable.upper is None and j not in self.bounded
        ]

    def _removed(self, given: Any) -> set[str]:
        if given is None:
            return set()
        values, known, removed = self._values, self._base.row_positions, set()
        fix = 'List the names of the rows: ["time"].'
        given = list(given) if isinstance(given, set | frozenset) else given
        for position, name in enumerate(values.listed(given, ("remove",), fix)):
            if not isinstance(name, str):
                values.fault(("remove", position), f"{describe(name)} is not a name.", fix)
            elif name in known:
                removed.add(name)
            else:
                listing = "Use the name of one of the base's rows."
                unknown_name(values, "row", name, known, ("remove", position), listing)
        return removed

    def _moved_rows(self, given: Any, removed: set[str]) -> Iterator[tuple[int, Row]]:
        for i, side, path in self._sides_given(given):
            row = self._base.rows[i]
            if row.name not in removed:
                lower, upper = self._sides(row, plain(side), path)
                if (lower, upper) != (row.lower, row.upper):
                    yield i, Row(row.name, row.terms, lower, upper, row.strict)
            elif isinstance(given, dict):
                message = f"Row {quoted(row.name)} is both changed and removed."
                fix = "Leave it out of `b` or of `remove`. A row in `add` has its side there."
                self._values.fault(path, message, fix)

    def _sides_given(self, given: Any) -> Iterator[tuple[int, Any, Path]]:
        fix = 'Give sides by name, like {"wood": 14}, or a list with one for each row of the base.'
        if isinstance(given, dict):
            yield from self._by_name("b", given, "row", self._base.row_positions, _NO_SUCH_ROW)
        elif isinstance(given, list) and len(given) == len(self._base.rows):
            yield from ((i, side, ("b", i)) for i, side in enumerate(given))
        elif isinstance(given, list):
            message = f"There are {len(given)} right-hand sides for {len(self._base.rows)} rows."
            self._values.fault(("b",), message, fix)
        elif given is not None:
            self._values.fault(("b",), f"{describe(given)} stands where sides belong.", fix)

    def _sides(self, row: Row, given: Any, path: Path) -> tuple[Limit, Limit]:
        relation, name = relation_of(row), quoted(row.name)
        is_pair = isinstance(given, list) and len(given) == 2
        if is_pair and row.strict:
            message = f"Row {name} is strict, so it has one side."
            self._values.fault(path, message, "Give one number.")
        elif relation == "between" and not is_pair:
            message = f"Row {name} has two sides, and one number does not say which of them moves."
            self._values.fault(path, message, "Give both, as [low, high].")
        else:
            return read_sides(self._values, "between" if is_pair else relation, given, path)
        return row.lower, row.upper

    def _rows(self, moved: dict[int, Row], removed: set[str]) -> list[Row]:
        if not (moved or removed or self.added):
            return self._base.rows
        rows = self._base.rows.copy()
        for i, row in moved.items():
            rows[i] = row
        if removed:
            rows = [row for row in rows if row.name not in removed]
        rows += self.added
        return rows

    def _cost(self, given: Any) -> Terms | None:
        base, values = self._base, self._values
        if given is None or (isinstance(given, dict) and not given):
            return base.cost
        if isinstance(given, dict):
            named = self._by_name("c", given, "variable", base.variable_positions, NO_NEW_VARIABLES)
            cost = self._cost_with({j: values.number(value, path) for j, value, path in named})
        else:
            cost = Coefficients(values, base.variable_positions).of_row(("c",), given)
            cost = base.cost if base.cost is not None and cost == base.cost else cost
        if base.cost is None:
            verb = "maximised" if base.maximize else "minimised"
            self._warnings.append(f"The base has no objective. The costs in `c` are {verb}.")
        return cost

    def _cost_with(self, new: Terms) -> Terms:
        old = self._base.cost
        if old is not None and all(old.get(j, ZERO) == value for j, value in new.items()):
            return old
        cost = (old or {}) | new
        for j, value in new.items():
            if not value:
                del cost[j]
        return cost

    def _bounds(self, given: Any) -> dict[int, tuple[Limit, Limit]]:
        base, values, warnings = self._base, self._values, self._warnings
        if given is None:
            return {}
        if not isinstance(given, dict):
            return dict(enumerate(read_bounds(values, given, len(base.variables), warnings)))
        columns = base.variable_positions
        named = self._by_name("bounds", given, "variable", columns, NO_NEW_VARIABLES)
        return {j: read_pair(values, plain(pair), path, warnings) for j, pair, path in named}

    def _variables(self) -> list[Variable]:
        old = variables = self._base.variables
        for j, (lower, upper) in self.bounded.items():
            if (lower, upper) != (old[j].lower, old[j].upper):
                variables = old.copy() if variables is old else variables
                variables[j] = replace(old[j], lower=lower, upper=upper)
        return variables

    def _by_name(
        self, field: str, given: dict[Any, Any], kind: str, positions: dict[str, int], fix: str
    ) -> Iterator[tuple[int, Any, Path]]:
        for name, value in given.items():
            if name in positions:
                yield positions[name], value, (field, name)
            else:
                unknown_name(self._values, kind, name, positions, (field, name), fix)
