"""Rows of a block, for a kernel that is compiled twice: for many cases in lanes, and for one case in plain floats.

A block of shape (row, LANES) holds lanes, and one of shape (row,) floats. One case alone would leave all lanes but one
idle, and runs several times faster in floats.
"""

from typing import Any

from numba import types
from numba.extending import lower_builtin, type_callable

from .jit import Array
from .lanes import LANES_TYPE, Lanes, converted, is_row, row_address
from .views import check_index


def get(block: Array, row: int) -> Lanes:
    return float(block[row])


def put(block: Array, row: int, value: Lanes) -> None:
    """A float goes into every lane."""
    block[row] = value


def _held(block: Any) -> Any:
    return types.float64 if block.ndim == 1 else LANES_TYPE


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    if _held(signature.args[0]) == LANES_TYPE:
        return row_address(context, builder, signature, values)
    block = context.make_array(signature.args[0])(context, builder, values[0])
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    check_index(context, builder, row, block.nitems)
    return builder.gep(block.data, [row])


def _lower_get(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=8)


def _lower_put(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    value = converted(context, builder, values[2], signature.args[2], _held(signature.args[0]))
    builder.store(value, _address(context, builder, signature, values), align=8)
    return context.get_dummy_value()


type_callable(get)(lambda context: lambda block, row: _held(block) if is_row(block, row) else None)
type_callable(put)(lambda context: lambda block, row, value: types.none if is_row(block, row) else None)
lower_builtin(get, types.Array, types.Integer)(_lower_get)
lower_builtin(put, types.Array, types.Integer, types.Any)(_lower_put)
