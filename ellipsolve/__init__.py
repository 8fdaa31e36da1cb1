"""Linear programs solved by the ellipsoid method, with exact verdicts and proofs."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ellipsolve.checker import Check as Check
    from ellipsolve.client import Client as Client
    from ellipsolve.complementarity import solve_complementarity as solve_complementarity
    from ellipsolve.errors import InputError as InputError
    from ellipsolve.files import read as read
    from ellipsolve.files import write as write
    from ellipsolve.functions.check import check as check
    from ellipsolve.functions.solve import solve as solve
    from ellipsolve.functions.vipr import vipr as vipr
    from ellipsolve.options import Options as Options
    from ellipsolve.plugins.scipy import linprog as linprog
    from ellipsolve.problem import Problem as Problem
    from ellipsolve.progress import Stopped as Stopped
    from ellipsolve.result import Result as Result
    from ellipsolve.separation.oracle import Oracle as Oracle

# Each name loads on first use, so that clients and the web process never import numba.
_HOMES = {
    "Check": "checker",
    "Client": "client",
    "InputError": "errors",
    "Options": "options",
    "Oracle": "separation.oracle",
    "Problem": "problem",
    "Result": "result",
    "Stopped": "progress",
    "check": "functions.check",
    "linprog": "plugins.scipy",
    "read": "files",
    "solve": "functions.solve",
    "solve_complementarity": "complementarity",
    "vipr": "functions.vipr",
    "write": "files",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
