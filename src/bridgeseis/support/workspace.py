"""Room for a kernel to work in. Fresh pages cost as much as a short kernel's run, so each thread keeps its last."""

import threading

import numpy as np

from .arguments import Array

#: Doubles. A larger workspace is not kept, and its kernel runs for long enough to pay for it.
_MOST_KEPT = 2**19
_kept = threading.local()


def workspace(size: int) -> Array:
    """So many doubles, with any content. They are the caller's only until this thread asks again."""
    if size > _MOST_KEPT:
        return np.empty(size)
    if not hasattr(_kept, "space") or _kept.space.size < size:
        _kept.space = np.empty(size)
    space: Array = _kept.space
    return space[:size]
