"""numba's dispatcher, with the store as its cache. The only module that imports numba."""

import logging
import pickle
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, cast

import llvmlite  # type: ignore[import-untyped]
import numba
import numpy as np
from numba.core import caching, compiler, config, serialize, sigutils, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numba.core.runtime.nrt import rtsys
from numba.extending import overload

from ellipsolve.solver.jit import store
from ellipsolve.solver.jit.clock import paused
from ellipsolve.solver.jit.fingerprint import fingerprint
from ellipsolve.solver.jit.kernel import OPTIONS, PARTS, Kernel
from ellipsolve.solver.jit.parts import PART_COMPILER

logger = logging.getLogger(__name__)

_TOOLS = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__)
_SETTINGS = ("BOUNDSCHECK", "OPT", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "SLP_VECTORIZE")


def dispatcher_of(kernel: Kernel) -> Callable[..., Any]:
    return kernel.py_func if vars(config)["DISABLE_JIT"] else _Dispatcher(kernel)


class _Dispatcher(CPUDispatcher):
    def __init__(self, kernel: Kernel) -> None:
        options = kernel.options | {"nopython": True, "nogil": True}
        super().__init__(kernel.py_func, targetoptions=options)
        self._cache = self._files = _Cache(kernel, self.targetctx)

    def compile(self, sig: Any) -> Any:
        with paused(), global_compiler_lock:
            name = self._files.name(sig)
            if self._files.fetch(name):
                return super().compile(sig)
            _announce()
            with store.sole_writer(name):
                for function, source in list(PARTS.items()):
                    _register(function, source)
                self._files.fetch(name)
                return super().compile(sig)


class _Cache(caching.NullCache):
    def __init__(self, kernel: Kernel, context: Any) -> None:
        self._kernel, self._context = kernel, context
        self._loaded: dict[str, Any] = {}

    def name(self, sig: Any) -> str:
        arguments = [_layout(kind) for kind in sigutils.normalize_signature(sig)[0]]
        settings = [vars(config).get(name) for name in _SETTINGS]
        processor = self._context.codegen().magic_tuple()
        digest = fingerprint(
            self._kernel, OPTIONS, PART_COMPILER, arguments, _TOOLS, settings, processor
        )
        return f"{self._kernel.name.removeprefix('ellipsolve.solver.')}-{digest}"

    def fetch(self, name: str) -> bool:
        """numba's own cache first imports all of its compiler, which loading has no need of."""
        if name not in self._loaded and (data := store.read(name)):
            rtsys.initialize(self._context)
            try:
                parts = pickle.loads(data)
                self._loaded[name] = compiler.CompileResult._rebuild(self._context, *parts)
            except Exception:
                logger.debug("the cached kernel %s is damaged", name, exc_info=True)
        return name in self._loaded

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        return self._loaded.get(self.name(sig))

    def save_overload(self, sig: Any, cres: Any) -> None:
        # Addresses of this process mean nothing to the next.
        if not cres.library.has_dynamic_globals:
            store.write(self.name(sig), serialize.dumps(cres._reduce()))


def _layout(kind: Any) -> object:
    """numba's name for a named tuple's type leaves out the order of its fields."""
    if isinstance(kind, types.BaseTuple):
        return [getattr(kind, "instance_class", None), *map(_layout, cast(Any, kind))]
    return str(kind)


@cache
def _register(function: Callable[..., Any], source: Callable[..., Any]) -> None:
    options: Any = OPTIONS | {"pipeline_class": PART_COMPILER}
    overload(function, jit_options=options, strict=False)(lambda *arguments, **named: source)


@cache
def _announce() -> None:
    if store.writable_folder():
        logger.warning("ellipsolve is compiling its solver: once, and for up to about a minute")
    else:
        logger.warning(
            "ellipsolve is compiling its solver, and has no folder to keep the result in: "
            "set NUMBA_CACHE_DIR to one that it may write"
        )
