"""The tables as CSV that a spreadsheet opens without running or altering any cell."""

import csv
import io
import re
import sys
from fractions import Fraction
from typing import Literal

from gmpy2 import mpfr, mpq

from ellipsolve.problem import Problem
from ellipsolve.rational import to_float, to_text
from ellipsolve.result import Result
from ellipsolve.tables.lines import Line, row_lines, variable_lines

_HEADER = (
    *("kind", "name", "value", "lower", "upper", "slack", "price", "cost"),
    *("range_from", "range_to", "exact_value", "exact_price"),
)
_TABLES = {"variables": ("variable", variable_lines), "rows": ("row", row_lines)}
# Without this mark, Excel takes UTF-8 for the local code page.
_BYTE_ORDER_MARK = "\ufeff"
# Excel spills a longer cell into the next lines.
_LONGEST_CELL = 32_000
_is_short_integer = re.compile(r"0|-?[1-9][0-9]{0,14}").fullmatch
# Text that would be run as a formula, or turned into a number or a date.
_is_at_risk = re.compile(r"\s*[=+\-@＝＋－＠']|[\t\r\n]|[\d.][\d.,/:eE%+\- ]*\Z").match


def solution_csv(
    problem: Problem, result: Result, table: Literal["variables", "rows"] | None = None
) -> str:
    """One table, or both under one header. Save it as UTF-8, with its line ends as they are."""
    text = io.StringIO(newline="")
    text.write(_BYTE_ORDER_MARK)
    writer = csv.writer(text)
    writer.writerow(_HEADER)
    for kind, lines in [_TABLES[table]] if table else _TABLES.values():
        writer.writerows([kind, *_cells(line)] for line in lines(problem, result))
    return text.getvalue()


def _cells(line: Line) -> list[str]:
    figures = (line.value, line.lower, line.upper, line.slack, line.price, line.cost)
    decimals = map(_decimal, (*figures, *(line.range or (None, None))))
    return [_as_text(line.name), *decimals, _exact(line.value), _exact(line.price)]


def _decimal(value: mpq | Fraction | None) -> str:
    if not value:
        return "" if value is None else "0"
    nearest = to_float(value)
    if nearest is None or abs(nearest) < sys.float_info.min:
        return f"{mpfr(mpq(value), 64):.16g}"
    return repr(nearest).removesuffix(".0")


def _exact(value: mpq | Fraction | None) -> str:
    text = "" if value is None else to_text(value)
    return _as_text(text) if len(text) <= _LONGEST_CELL else ""


def _as_text(text: str) -> str:
    return f"'{text}" if _is_at_risk(text) and not _is_short_integer(text) else text
