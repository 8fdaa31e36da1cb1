"""Spares the parts of kernels the work that only whole kernels need.

numba optimises every function and makes machine code of it, and then does both again inside each
function that calls it. A part never runs by itself, so here it is only made ready for linking.
"""

# mypy: allow-untyped-calls

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_OVERRIDDEN = ("_optimize_final_module", "_finalize_final_module", "_get_module_for_linking")


class _PartLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """The kernel that links it does."""

    def _finalize_final_module(self) -> None:
        self._finalized = True
        if self._get_module_for_linking() is not self._final_module:
            for function in self._final_module.functions:
                if not function.is_declaration:
                    # LLVM emits no code for these.
                    function.linkage = "available_externally"
        super()._finalize_final_module()


class _PartCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        super().__init__(typing, target, library or _PartLibrary(target.codegen(), "part"), *others)


# These are numba's private methods: where a version lacks them, it compiles in its usual way.
PART_COMPILER = (
    _PartCompiler if all(hasattr(JITCodeLibrary, name) for name in _OVERRIDDEN) else Compiler
)
