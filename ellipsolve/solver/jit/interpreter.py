"""Runs kernels as plain Python, for as long as that is quicker than starting numba."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np


class Misinterpreted(Exception):
    """Python raised where machine code would have gone on, as with the logarithm of 0."""


class _Account:
    # By all solves of this process.
    spent_seconds = 0.0


# The total at which this solve's kernels turn to numba.
_allowed_seconds: ContextVar[float] = ContextVar("allowed_seconds", default=0.0)
_inside: ContextVar[bool] = ContextVar("inside", default=False)


@contextmanager
def interpreting(total_seconds: float) -> Iterator[None]:
    token = _allowed_seconds.set(total_seconds)
    try:
        yield
    finally:
        _allowed_seconds.reset(token)


def is_interpreting() -> bool:
    return _Account.spent_seconds < _allowed_seconds.get()


def stop_interpreting() -> None:
    """For good: once numba is running, it is the quicker way."""
    _Account.spent_seconds = float("inf")


def interpreted(function: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    if _inside.get():
        return function(*arguments, **named)
    started, token = time.thread_time(), _inside.set(True)
    try:
        with np.errstate(all="ignore"):
            return function(*arguments, **named)
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise Misinterpreted(function.__qualname__) from error
    finally:
        _inside.reset(token)
        _Account.spent_seconds += time.thread_time() - started
