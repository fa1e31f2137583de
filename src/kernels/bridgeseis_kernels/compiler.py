"""Our changes to how Numba compiles: to the linking of kernels, and to the time that it all takes."""

import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import llvmlite.binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, CompileResult

_OUR_SYMBOLS = f"_ZN{len(__package__)}{__package__}"


class _SelfContained(JITCodeLibrary):  # type: ignore[misc]
    """Machine code that calls its own copies of the helpers.

    By default a freshly compiled kernel calls the helpers as they were compiled alone, and one loaded from disk calls
    its copies. The two fuse other multiplies and adds, so a first run would differ from later ones in the last digit.
    """

    def _finalize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == llvmlite.binding.Linkage.linkonce_odr and function.name.startswith(_OUR_SYMBOLS):
                function.linkage = llvmlite.binding.Linkage.internal
        super()._finalize_final_module()


class _OnlyToLink(JITCodeLibrary):  # type: ignore[misc]
    """A helper's code. Kernels take copies of it, so machine code of its own would never run, and none is made.

    A Numba that no longer calls `_finalize_final_module` makes that code as usual, which only takes longer.
    """

    _has_machine_code = True

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized, self._has_machine_code = True, False

    @property
    def codegen(self) -> Any:
        """Numba would write the address of the helper's Python environment into the machine code."""
        return super().codegen if self._has_machine_code else SimpleNamespace(set_env=lambda name, environment: None)


def knows_this_numba() -> bool:
    """Whether the private parts of Numba that `HelperCompiler` rests on are as they were when it was written."""
    from numba.core.cpu import CPUContext

    uses = getattr(getattr(getattr(CPUContext, "get_executable", None), "__code__", None), "co_names", ())
    has_parts = hasattr(JITCodeLibrary, "_finalize_dynamic_globals") and "metadata" in getattr(
        CompileResult, "_fields", ()
    )
    return has_parts and {"codegen", "set_env"} <= set(uses)


_COMPILED_HELPERS: dict[tuple[Any, ...], Any] = {}


class HelperCompiler(Compiler):  # type: ignore[misc]
    """Numba compiles a helper anew for each set of options that its callers have. Ours never inherit any."""

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        if not knows_this_numba():
            return super().compile_extra(function)
        key = function, *self.state.args
        if key not in _COMPILED_HELPERS:
            self.state.library = _OnlyToLink(self.state.targetctx.codegen(), function.__qualname__)
            _COMPILED_HELPERS[key] = super().compile_extra(function)
        compiled = _COMPILED_HELPERS[key]
        return compiled._replace(metadata={**compiled.metadata, "timers": {}})  # each use notes its own times there


class KernelCompiler(Compiler):  # type: ignore[misc]
    #: Whether there is a folder in which compiled kernels are kept, and whether this process has spoken of compiling.
    keeps_kernels, has_told = True, False

    def compile_extra(self, function: Callable[..., Any]) -> Any:
        if not KernelCompiler.has_told and _somebody_watches():
            KernelCompiler.has_told = True
            print(_ONCE if KernelCompiler.keeps_kernels else _EVERY_TIME, file=sys.stderr, flush=True)
        self.state.library = _SelfContained(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


_COMPILING = "bridgeseis: compiling kernels for this computer, which takes up to half a minute. "
_ONCE = _COMPILING + "It happens only once for each kind of analysis; `bridgeseis compile` does them all."
_EVERY_TIME = _COMPILING + "To have it happen only once, name a writable folder in the variable NUMBA_CACHE_DIR."


def _somebody_watches() -> bool:
    """Whether errors go to a terminal or to a notebook. A host program's log is not ours to write in."""
    try:
        return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()
    except (AttributeError, ValueError):  # there is no such stream, or it is closed
        return False
