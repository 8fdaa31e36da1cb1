"""Reads further rows for a model that is already there."""

from collections.abc import Container
from itertools import count, filterfalse, islice
from typing import Any

from ellipsolve.errors import quoted
from ellipsolve.formats.arrays import plain
from ellipsolve.formats.json.coefficients import Coefficients, Matrix
from ellipsolve.formats.json.constraints import Constraints
from ellipsolve.formats.json.values import Values
from ellipsolve.formats.schema import RowsSchema
from ellipsolve.formats.validation import validated
from ellipsolve.limits import DEFAULT_LIMITS, Limits
from ellipsolve.model import Model, Row

NO_NEW_VARIABLES = "Use one of the problem's variables: none can be added."


def rows_from_json(
    model: Model,
    parsed: Any,
    limits: Limits = DEFAULT_LIMITS,
    pointer: str = "",
    *,
    freed: Container[str] = (),
    warnings: list[str] | None = None,
) -> list[Row]:
    """The rows in `A`, `b`, `relations` and `rows`, over the model's variables.

    Their names differ from those of its rows, unless `freed` holds them. Rows that limit nothing
    are left out, and named in `warnings`. Whether the model may have them is for `admit_rows`.
    """
    values, taken = Values(limits, pointer), model.row_positions
    given = validated(RowsSchema, plain(parsed), pointer)
    matrix = Matrix(values, "A", given.A, "max_rows")
    values.finish()
    terms = Coefficients(values, model.variable_positions, NO_NEW_VARIABLES).of_matrix(matrix)
    unused = filterfalse(taken.__contains__, map("r{}".format, count(len(taken) + 1)))
    rows = Constraints(values, given, terms).rows(
        [] if warnings is None else warnings, list(islice(unused, len(terms)))
    )
    values.finish()
    for position, name in enumerate(plain(given.rows) or ()):
        if name in taken and name not in freed:
            fix = "Give the new row another name, or list the old one in `remove` to replace it."
            values.fault(("rows", position), f"There is a row {quoted(name)} already.", fix)
    values.finish()
    return rows
