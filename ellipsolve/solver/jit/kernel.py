"""A function that turns into a numba dispatcher when it is first called."""

import threading
from collections.abc import Callable
from functools import update_wrapper
from typing import Any

from ellipsolve.solver.jit.clock import paused
from ellipsolve.solver.jit.interpreter import interpreted, is_interpreting, stop_interpreting

# Sums may be reordered and fused, which vectorising needs; infinities and NaN keep their meaning.
OPTIONS: dict[str, Any] = {
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
    "_nrt": False,
}

KERNELS: list["Kernel"] = []
# The functions that kernels may call, each with the source that is compiled for it.
PARTS: dict[Callable[..., Any], Callable[..., Any]] = {}

_starting = threading.RLock()


class Kernel:
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function
        self.options = options
        self.name = f"{function.__module__}.{function.__qualname__}"
        self._dispatcher: Any = None
        KERNELS.append(self)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if self._dispatcher is None:
            if is_interpreting():
                return interpreted(self.py_func, *arguments, **named)
            self._start()
        return self._dispatcher(*arguments, **named)

    @property
    def signatures(self) -> list[Any]:
        """The argument types for which it is loaded."""
        return list(getattr(self._dispatcher, "signatures", ()))

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when one kernel calls another."""
        self._start()
        return self._dispatcher._numba_type_

    def _start(self) -> None:
        stop_interpreting()
        with paused(), _starting:
            from ellipsolve.solver.jit.dispatcher import dispatcher_of

            if self._dispatcher is None:
                self._dispatcher = dispatcher_of(self)
