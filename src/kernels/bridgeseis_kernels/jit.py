"""The one home of the compile options.

Kernels are serial, release the GIL and never allocate: callers supply outputs and workspace, and drive them from
ordinary threads. The only fast-math flag is the fusing of a multiply with an add, so NaN and infinity keep their
meaning.
"""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from .cache import keep_on_disk
from .compiler import HelperCompiler, KernelCompiler

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])

#: For testing: every index, load, store, fetch and view then raises IndexError outside its array. It is much slower.
CHECK_BOUNDS = os.environ.get("BRIDGESEIS_CHECK_BOUNDS") == "1"

# Without Numba's runtime, handing an array to a helper costs no atomic reference count.
OPTIONS = {
    "error_model": "numpy",
    "fastmath": {"contract"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "boundscheck": CHECK_BOUNDS,
}


def _target_features() -> str:
    """The instruction sets that Numba compiles for, as LLVM lists them."""
    if numba.config.CPU_FEATURES is not None:
        return str(numba.config.CPU_FEATURES)
    try:
        return str(llvmlite.binding.get_host_cpu_features().flatten())
    except RuntimeError:
        return ""


CPU_FEATURES = _target_features()


def _fingerprint() -> str:
    digest = hashlib.sha256(f"{numba.config.CPU_NAME} {CPU_FEATURES} {CHECK_BOUNDS}".encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


_FINGERPRINT = _fingerprint()


def kernel(function: Function, **changed_options: Any) -> Function:
    """Compile an entry point on first use, and keep it on disk where a cache folder is writable.

    Numba names a cache file after the function and checks only that function's own source. With the fingerprint in
    the name, a change to a callee in another file takes effect, and unlike CPUs never share a file.
    """
    function.__qualname__ += f"_{_FINGERPRINT}"
    options = {"nogil": True, "pipeline_class": KernelCompiler, **OPTIONS, **changed_options}
    dispatcher = numba.njit(**options)(function)
    KernelCompiler.keeps_kernels &= keep_on_disk(dispatcher)
    return cast(Function, dispatcher)


def unfused_kernel(function: Function) -> Function:
    """A kernel that rounds every product, so that its digits are the same on all CPUs."""
    return kernel(function, fastmath=False)


def inline(function: Function) -> Function:
    """Make a helper that is merged into the compiled code that calls it."""
    return cast(Function, register_jitable(forceinline=True, pipeline_class=HelperCompiler, **OPTIONS)(function))


def routine(function: Function) -> Function:
    """Make a helper that compiled code can call; for the large ones, which would be slow to compile many times."""
    return cast(Function, register_jitable(forceinline=False, pipeline_class=HelperCompiler, **OPTIONS)(function))
