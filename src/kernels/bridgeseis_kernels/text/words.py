"""Eight bytes of text as one whole number, the first of them lowest. Unchecked, but for CHECK_BOUNDS."""

import sys
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable
from numpy.typing import NDArray

from ..views import check_index

Text = NDArray[np.uint8]

_WORD = ir.IntType(64)


def word_at(text: Text, at: np.uint64) -> np.uint64:
    raise NotImplementedError("only in compiled code")


def put_word(text: Text, at: np.uint64, word: np.uint64) -> None:
    raise NotImplementedError("only in compiled code")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    text = context.make_array(signature.args[0])(context, builder, values[0])
    for place in (values[1], builder.add(values[1], _WORD(7))):
        check_index(context, builder, place, text.nitems)
    return builder.bitcast(builder.gep(text.data, [values[1]]), _WORD.as_pointer())


def _in_order(builder: Any, word: Any) -> Any:
    return word if sys.byteorder == "little" else builder.bswap(word)


def _lower_word_at(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _in_order(builder, builder.load(_address(context, builder, signature, values), align=1))


def _lower_put_word(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(_in_order(builder, values[2]), _address(context, builder, signature, values), align=1)
    return context.get_dummy_value()


def _is_text(text: Any) -> bool:
    return isinstance(text, types.Array) and (text.dtype, text.ndim, text.layout) == (types.uint8, 1, "C")


type_callable(word_at)(lambda context: lambda text, at: types.uint64 if _is_text(text) else None)
type_callable(put_word)(lambda context: lambda text, at, word: types.none if _is_text(text) else None)
lower_builtin(word_at, types.Array, types.uint64)(_lower_word_at)
lower_builtin(put_word, types.Array, types.uint64, types.uint64)(_lower_put_word)
