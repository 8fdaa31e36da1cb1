"""Problems and results to and from text: JSON, MPS, CPLEX LP and lp_solve's LP, all read exactly.

The readers and writers know only `Model`, and `Problem` builds on them. `dispatch` builds on
`Problem` in turn, so the names here load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ellipsolve.formats.dispatch import (
        FORMATS,
        detect_format,
        is_bare_problem,
        problem_at,
        read_problem,
        write_problem,
    )
    from ellipsolve.formats.encoding import decode
    from ellipsolve.formats.json.result import result_from_json
    from ellipsolve.formats.json.text import parse_json

__all__ = [
    "FORMATS",
    "decode",
    "detect_format",
    "is_bare_problem",
    "parse_json",
    "problem_at",
    "read_problem",
    "result_from_json",
    "write_problem",
]

_HOMES = {"decode": "encoding", "parse_json": "json.text", "result_from_json": "json.result"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'dispatch')}"), name)
