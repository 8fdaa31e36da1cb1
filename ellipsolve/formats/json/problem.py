"""Reads the fields of a JSON problem, or the same fields as Python values, into a model."""

from collections import Counter
from itertools import chain
from operator import itemgetter
from typing import Any

from ellipsolve.collector import collection_paused
from ellipsolve.errors import InputError
from ellipsolve.formats.arrays import plain
from ellipsolve.formats.json.coefficients import Coefficients, Matrix
from ellipsolve.formats.json.columns import (
    bounds_by_name,
    given_names,
    has_pair_each,
    implied_names,
    numbered_names,
    read_bounds,
    read_integer,
)
from ellipsolve.formats.json.constraints import Constraints
from ellipsolve.formats.json.linprog import (
    FIELDS,
    in_linprog_fields,
    own_fields,
    uses_linprog_fields,
)
from ellipsolve.formats.json.values import Path, Values
from ellipsolve.formats.schema import ProblemSchema
from ellipsolve.formats.slips import slip_warnings
from ellipsolve.formats.validation import validated
from ellipsolve.limits import Limits
from ellipsolve.model import Limit, Model, Terms, variables_of
from ellipsolve.rational import ZERO


def model_from_json(parsed: Any, limits: Limits, pointer: str) -> tuple[Model, list[str]]:
    """The model and the warnings about it."""
    values, as_linprog = Values(limits, pointer), uses_linprog_fields(parsed)
    with collection_paused():
        try:
            fields = own_fields(parsed, values) if as_linprog else parsed
            reader = _Reader(values, fields, unlisted_lower=ZERO if as_linprog else None)
            return reader.model(), reader.warnings
        except InputError as error:
            if not as_linprog:
                raise
            faults = [in_linprog_fields(fault, parsed, pointer) for fault in error.faults]
            raise type(error)(faults) from None


def leaves_bounds_out(parsed: dict[str, Any]) -> bool:
    """Whether its variables are free only because it does not say otherwise."""
    return parsed.get("bounds") is None and not uses_linprog_fields(parsed)


class _Reader:
    def __init__(self, values: Values, parsed: Any, unlisted_lower: Limit) -> None:
        self.warnings: list[str] = []
        self._values, self._unlisted_lower = values, unlisted_lower
        if isinstance(parsed, dict):
            parsed = {key: value for key, value in parsed.items() if key not in FIELDS}
        self._given = given = validated(ProblemSchema, parsed, values.pointer)
        for field in ("A", "b"):
            if getattr(given, field) is None:
                fix = "Add it as a list, which may be empty."
                values.fault((field,), f"The field '{field}' is missing.", fix)
        values.finish()
        self._a = Matrix(values, "A", given.A, "max_rows")
        self._q = Matrix(values, "Q", [] if given.Q is None else given.Q, "max_variables")
        self._c: list[tuple[Path, Any]] = [] if given.c is None else [(("c",), plain(given.c))]
        self._bounds = plain(given.bounds)
        values.finish()
        if given.variables is None:
            names = implied_names(values, self._a.with_paths(), self._c + self._q.with_paths())
        else:
            names = given_names(values, given.variables)
        if names is None:
            count = len(self._bounds) if has_pair_each(self._bounds) else 0
            values.enforce("max_variables", count, "variables", ("bounds",))
            names = numbered_names("x", count)
        self._columns = dict(zip(names, range(len(names)), strict=True))
        self._coefficients = Coefficients(values, self._columns)

    def model(self) -> Model:
        values, given, names = self._values, self._given, self._columns
        rows = Constraints(values, given, self._coefficients.of_matrix(self._a)).rows(self.warnings)
        cost = self._coefficients.of_row(*self._c[0]) if self._c else None
        quadratic = self._quadratic()
        offset = ZERO if given.offset is None else values.number(given.offset, ("offset",))
        if isinstance(self._bounds, dict):
            bounds = bounds_by_name(
                values, self._bounds, names, self._unlisted_lower, self.warnings
            )
        else:
            bounds = read_bounds(values, self._bounds, len(names), self.warnings)
        whole = read_integer(values, given.integer, names)
        values.finish()
        if cost is None and given.Q is not None:
            cost = {}
        self._warn_of_ambiguous_order()
        if given.variables is None and dict in map(type, [*self._a.rows, given.c]):
            every = [*(row.terms for row in rows), cost or {}, quadratic]
            self.warnings += slip_warnings(names, lambda: Counter(chain.from_iterable(every)))
        lowers, uppers = (map(itemgetter(side), bounds) for side in range(2))
        variables = variables_of(names, lowers, uppers, map(whole.__contains__, names.values()))
        model = Model(variables, rows, cost, given.sense == "max", offset, quadratic)
        if self._a.arrays is None or len(rows) < len(self._a.rows):
            return model
        from ellipsolve.formats.json.matrices import with_cost

        return model.with_arrays(with_cost(self._a.arrays, cost or {}))

    def _quadratic(self) -> dict[int, Terms]:
        if self._given.Q is not None and len(self._q.rows) != len(self._columns):
            message = f"Q has {len(self._q.rows)} rows for {len(self._columns)} variables."
            self._values.fault(("Q",), message, "Give one for each variable; {} is a row of zeros.")
            return {}
        rows = self._coefficients.of_matrix(self._q)
        return {i: terms for i, terms in enumerate(rows) if terms}

    def _warn_of_ambiguous_order(self) -> None:
        """Lists go by position, and c may suggest another order of the variables than A does."""
        cost = self._c[0][1] if self._c else None
        if self._given.variables is not None or not isinstance(cost, dict):
            return
        by_position = self._q.rows or has_pair_each(self._bounds)
        named_by_rows = all(isinstance(row, dict) for row in self._a.rows)
        order = [self._columns[name] for name in cost]
        if by_position and named_by_rows and order != sorted(order):
            self.warnings.append(
                "`bounds` and `Q` were matched to the variables as they first appear in A, "
                "which is not their order in c. Give `variables` to fix the order."
            )
