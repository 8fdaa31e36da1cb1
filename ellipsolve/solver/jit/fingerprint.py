"""A digest of all that a kernel's machine code depends on.

numba's own cache looks only at the kernel's file, so it misses a change to a function or a
constant in another. This follows the names that the code uses, and ignores every other edit.
"""

import hashlib
from collections.abc import Iterator
from enum import EnumMeta
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from ellipsolve.solver.jit.kernel import PARTS, Kernel

# Their versions stand for their contents.
_LIBRARIES = {"builtins", "llvmlite", "math", "numba", "numpy", "operator"}


def fingerprint(*values: object) -> str:
    words = "\0".join(_describe(values, (), set()))
    return hashlib.sha256(words.encode()).hexdigest()[:32]


def reached(*values: object) -> set[object]:
    """The functions that the values' code can call, their own among them."""
    seen: set[object] = set()
    list(_describe(values, (), seen))
    return seen


def _describe(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[str]:
    """`names` are those of the code that uses the value: it can reach no other attribute."""
    if isinstance(value, Kernel):
        yield from _describe((value.options, value.py_func), (), seen)
    elif isinstance(value, FunctionType) and not _in_library(value.__module__):
        yield f"{value.__module__}.{value.__qualname__}"
        if value not in seen:
            seen.add(value)
            yield from _function(value, seen)
    elif isinstance(value, CodeType):
        yield repr((value.co_code, value.co_names, value.co_varnames, value.co_argcount))
        yield from _describe(value.co_consts, (), seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if not _in_library(value.__name__) and (value, names) not in seen:
            seen.add((value, names))
            yield from _describe(_used(vars(value), names), names, seen)
    elif isinstance(value, tuple | list):
        yield f"{len(value)} of {getattr(value, '_fields', '')}"
        for item in value:
            yield from _describe(item, names, seen)
    elif isinstance(value, dict):
        yield from _describe(list(value.items()), names, seen)
    elif isinstance(value, set | frozenset):
        yield from sorted(map(repr, value))
    elif isinstance(value, np.ndarray):
        yield repr((value.dtype, value.shape, value.tobytes()))
    elif isinstance(value, EnumMeta):
        yield repr(value.__members__)
    elif isinstance(value, type):
        yield repr((value, getattr(value, "_fields", ()), getattr(value, "_field_defaults", ())))
    elif hasattr(value, "__wrapped__"):
        yield from _describe(value.__wrapped__, names, seen)
    elif callable(value) and hasattr(value, "__name__"):
        yield f"{getattr(value, '__module__', '')}.{value.__name__}"
    else:
        yield repr(value)


def _function(function: FunctionType, seen: set[object]) -> Iterator[str]:
    source: Any = PARTS.get(function, function)
    names = tuple(_names(source.__code__))
    cells = [cell.cell_contents for cell in source.__closure__ or ()]
    used = _used(source.__globals__, names)
    yield from _describe((source.__code__, source.__defaults__, cells, used), names, seen)
    if function not in PARTS and "overload" in function.__globals__:
        # What numba compiles for it is somewhere else in its file.
        yield Path(function.__code__.co_filename).read_text(encoding="utf-8")


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _used(namespace: dict[str, Any], names: tuple[str, ...]) -> dict[str, Any]:
    return {name: namespace[name] for name in names if name in namespace}


def _in_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES
