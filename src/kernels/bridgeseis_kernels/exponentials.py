"""Powers and logarithms of two, in lanes. The C library's take one lane at a time, which is ten times slower."""

import math
from typing import Any

from llvmlite import ir

from .jit import inline
from .lanes import Lanes, ceil, define, maximum, minimum

#: `rough_log2` is low by up to this.
ROUGHNESS = 0.0861
_BIAS, _FRACTION_BITS = 1023, 52
#: Taylor's coefficients of 2^x. For |x| up to a half they leave 1e-14.
_TERMS = tuple(math.log(2.0) ** k / math.factorial(k) for k in range(12))


def whole_power_of_two(exponent: Lanes) -> Lanes:
    """For a whole exponent between -1022 and 1023."""
    return math.ldexp(1.0, int(exponent))


def rough_log2(value: Lanes) -> Lanes:
    """Of a positive number: exact at the powers of two, and linear between them."""
    fraction, exponent = math.frexp(value)
    return exponent + 2.0 * fraction - 2.0


@inline
def exp2(exponent: Lanes) -> Lanes:
    """Two to a power, which is kept within ±900 so that products stay normal numbers."""
    exponent = minimum(maximum(exponent, -900.0), 900.0)
    whole = ceil(exponent - 0.5)
    x = exponent - whole
    x2 = x * x
    x4 = x2 * x2
    # In three groups that do not wait for each other.
    low = _TERMS[0] + x * (_TERMS[1] + x * (_TERMS[2] + x * _TERMS[3]))
    middle = _TERMS[4] + x * (_TERMS[5] + x * (_TERMS[6] + x * _TERMS[7]))
    high = _TERMS[8] + x * (_TERMS[9] + x * (_TERMS[10] + x * _TERMS[11]))
    return (low + x4 * (middle + x4 * high)) * whole_power_of_two(whole)


def _integers(like: Any, bits: int) -> Any:
    return (
        ir.VectorType(ir.IntType(bits), like.type.count) if isinstance(like.type, ir.VectorType) else ir.IntType(bits)
    )


def _constant(kind: Any, value: float) -> Any:
    return kind([value] * kind.count) if isinstance(kind, ir.VectorType) else kind(value)


def _emit_whole_power_of_two(builder: Any, exponent: Any) -> Any:
    """Adding 2^52 leaves a whole number in the lowest bits, whence it is shifted into the exponent's."""
    whole = _integers(exponent, 64)
    biased = builder.fadd(exponent, _constant(exponent.type, 2.0**_FRACTION_BITS + _BIAS))
    return builder.bitcast(builder.shl(builder.bitcast(biased, whole), _constant(whole, _FRACTION_BITS)), exponent.type)


def _emit_rough_log2(builder: Any, value: Any) -> Any:
    """The upper half of a double's bits is its biased exponent, followed by 20 bits of its fraction."""
    whole = _integers(value, 64)
    upper = builder.trunc(builder.lshr(builder.bitcast(value, whole), _constant(whole, 32)), _integers(value, 32))
    biased = builder.fmul(builder.sitofp(upper, value.type), _constant(value.type, 2.0**-20))
    return builder.fsub(biased, _constant(value.type, float(_BIAS)))


define([whole_power_of_two], "v", "v", _emit_whole_power_of_two)
define([rough_log2], "v", "v", _emit_rough_log2)
