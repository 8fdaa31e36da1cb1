"""Which method takes which problem."""

from collections.abc import Iterator

from ellipsolve.errors import Fault, InvalidProblem
from ellipsolve.model import Model
from ellipsolve.options import Method, Options

# About where deep cuts stop being the faster method; `benchmarks.deep_cut` times both by variables.
_MOST_VARIABLES_FOR_DEEP_CUT = 10
_MOST_ROWS_FOR_DEEP_CUT = 2000
# The single-cut methods keep dense matrices.
_LARGEST_FOR_KHACHIYAN = 1000
_LARGEST_FOR_DEEP_CUT = 10**7


def chosen_method(model: Model, options: Options) -> Method:
    if options.method != "auto":
        return options.method
    small = (
        len(model.variables) <= _MOST_VARIABLES_FOR_DEEP_CUT
        and len(model.rows) <= _MOST_ROWS_FOR_DEEP_CUT
    )
    return "deep-cut" if small or options.precision_bits else "multi-cut"


def require_method(model: Model, options: Options, pointer: str) -> None:
    if faults := list(_faults(model, options, pointer)):
        raise InvalidProblem(faults)


def _faults(model: Model, options: Options, pointer: str) -> Iterator[Fault]:
    method, n, m = chosen_method(model, options), len(model.variables), len(model.rows)
    if model.quadratic and method == "khachiyan":
        message = "The method khachiyan cannot solve a quadratic objective (Q)."
        yield Fault(message, "Use auto or deep-cut.", f"{pointer}/method")
    if method == "multi-cut" and options.precision_bits is not None:
        message = "The method multi-cut does not take precision_bits."
        fix = "Leave it out, or use khachiyan or deep-cut."
        yield Fault(message, fix, f"{pointer}/precision_bits")
    if method == "khachiyan" and n + m > _LARGEST_FOR_KHACHIYAN:
        limit = f"khachiyan takes {_LARGEST_FOR_KHACHIYAN:,} variables and rows together"
    elif method == "deep-cut" and n * (n + m) > _LARGEST_FOR_DEEP_CUT:
        limit = f"deep-cut takes variables × (variables + rows) up to {_LARGEST_FOR_DEEP_CUT:,}"
    else:
        return
    message = f"The problem has {n:,} variables and {m:,} rows, but the method {limit}."
    yield Fault(message, "Use multi-cut, without precision_bits.", f"{pointer}/method")
