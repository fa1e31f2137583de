"""Other views of a contiguous array of doubles.

Unlike NumPy's methods, they call no runtime and, as a rule, check nothing.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from .jit import CHECK_BOUNDS, Array, Indices, inline


def shaped(array: Array, shape: tuple[int, ...]) -> Array:
    """The start of the array, or the doubles at a C pointer, in that shape."""
    raise NotImplementedError("only in compiled code")


def frozen(array: Array) -> Array:
    """Read-only, as a Record's samples are. A kernel is compiled anew for each type of argument."""
    raise NotImplementedError("only in compiled code")


def as_indices(array: Array) -> Indices:
    """The same memory as room for whole numbers."""
    raise NotImplementedError("only in compiled code")


@inline
def as_int(value: Any) -> int:
    """To Numba, each constant and each width of integer is a type of its own, for which it would compile anew."""
    return int(np.int64(value))


@inline
def as_flag(value: Any) -> bool:
    """The same for True and False."""
    return bool(value != 0)


def check_index(context: Any, builder: Any, index: Any, size: Any) -> None:
    """With CHECK_BOUNDS, emit code that raises IndexError unless 0 <= index < size."""
    if CHECK_BOUNDS:
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, size)):  # which takes in the negative
            context.call_conv.return_user_exc(builder, IndexError, ("a kernel reached outside an array",))


def _lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    from numba.np.arrayobj import populate_array  # slow to import, and needed only to compile

    given, wanted = signature.args[0], signature.return_type
    source = context.make_array(given)(context, builder, values[0]) if isinstance(given, types.Array) else None
    if source is not None and len(values) == 1:
        sizes = source.shape
    else:
        sizes = context.cast(builder, values[1], signature.args[1], types.UniTuple(types.intp, wanted.ndim))
    shape = [builder.extract_value(sizes, k) for k in range(wanted.ndim)]
    strides = [context.get_constant(types.intp, 8)]
    for size in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], size))
    if source is not None and CHECK_BOUNDS:  # a C pointer's room is not known
        count = one = context.get_constant(types.intp, 1)
        for size in shape:
            check_index(context, builder, size, context.get_constant(types.intp, 2**40))
            count = builder.mul(count, size)
        check_index(context, builder, count, builder.add(source.nitems, one))
    view = context.make_array(wanted)(context, builder)
    data = builder.bitcast(values[0] if source is None else source.data, view.data.type)
    return populate_array(view, data, shape, strides, strides[-1], None)._getvalue()


def _view_type(array: Any, **changes: Any) -> Any:
    if array == types.CPointer(types.float64):
        array = types.float64[::1]
    contiguous = isinstance(array, types.Array) and array.dtype == types.float64 and array.layout == "C"
    return array.copy(**changes) if contiguous else None


type_callable(shaped)(lambda context: lambda array, shape: _view_type(array, ndim=len(shape)))
type_callable(frozen)(lambda context: lambda array: _view_type(array, readonly=True))
type_callable(as_indices)(lambda context: lambda array: _view_type(array, dtype=types.int64))
lower_builtin(shaped, types.Any, types.BaseTuple)(_lower)
lower_builtin(frozen, types.Array)(_lower)
lower_builtin(as_indices, types.Array)(_lower)
