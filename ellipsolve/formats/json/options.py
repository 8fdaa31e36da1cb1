"""Reads options, reporting their faults as a problem's are."""

from collections.abc import Mapping
from typing import Any

from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.formats.validation import validated
from ellipsolve.options import Options

_NUMERIC = (
    "time_limit",
    "iteration_limit",
    "precision_bits",
    "tolerance",
    "proof_version",
    "gap",
    "absolute_gap",
)


def options_from_json(parsed: Any, pointer: str = "/options") -> Options:
    """A null option is as good as an absent one."""
    given = {} if parsed is None else parsed
    if isinstance(given, dict):
        given = {name: value for name, value in given.items() if value is not None}
        # pydantic would take `true` for 1.
        for name in _NUMERIC:
            if isinstance(given.get(name), bool):
                message = f"The value of '{name}' is a boolean."
                raise InvalidProblem(Fault(message, "Give a number.", f"{pointer}/{name}"))
    return validated(Options, given, pointer)


def combined(options: Options | None, fields: Mapping[str, Any]) -> Options:
    """`options`, overridden by the `fields` that are not None."""
    given = {name: value for name, value in fields.items() if value is not None}
    return options_from_json(dict(options or {}) | given)
