"""Reads options, reporting their faults as a problem's are."""

from collections.abc import Mapping
from typing import Any

from ellipsolve.formats.json_values import Values
from ellipsolve.limits import DEFAULT_LIMITS
from ellipsolve.options import Options


def options_from_json(parsed: Any, pointer: str = "/options") -> Options:
    return Values(DEFAULT_LIMITS, pointer).fields(Options, {} if parsed is None else parsed)


def combined(options: Options | None, fields: Mapping[str, Any]) -> Options:
    """`options`, overridden by the `fields` that are not None."""
    given = {name: value for name, value in fields.items() if value is not None}
    return options_from_json(dict(options or {}) | given)
