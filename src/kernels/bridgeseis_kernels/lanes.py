"""Lanes: a vector of doubles that compiled code handles like one number.

Time is sequential, so the kernels vectorise across oscillators, one in each lane. Arithmetic, comparison, `abs` and
the functions below take lanes or plain floats, so a formula is written once for both. The Python bodies here give the
meaning for one lane; compiled code uses the LLVM instructions registered under them.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from .jit import CHECK_BOUNDS, CPU_FEATURES, Array
from .views import check_index

#: Two machine vectors: enough independent work to hide the latency of a multiply-add, and few enough registers.
LANES = 16 if "+avx512f" in CPU_FEATURES else 8

Lanes: TypeAlias = float
Mask: TypeAlias = bool


def aligned_zeros(*shape: int) -> Array:
    """For rows of lanes that are stored and soon loaded again, which is slow across the edge of a cache line."""
    raw = np.zeros(math.prod(shape) + 8)
    start = -raw.ctypes.data % 64 // 8
    return raw[start : start + raw.size - 8].reshape(shape)


def splat(value: float) -> Lanes:
    """The value in every lane."""
    return value


def filled(like: Lanes, value: float) -> Lanes:
    """The value as lanes or as a float, whichever `like` is."""
    return value


def load(array: Array, row: int) -> Lanes:
    """The LANES values that start at row * LANES of a contiguous array. Unchecked, but for CHECK_BOUNDS."""
    raise NotImplementedError("only in compiled code")


def store(array: Array, row: int, value: Lanes) -> None:
    """The reverse of `load`."""
    raise NotImplementedError("only in compiled code")


def fetch(array: Array, rows: Lanes) -> Lanes:
    """Like `load`, but each lane reads from its own row. For a plain float, rows are one value wide."""
    return float(array[int(rows)])


def deposit(array: Array, rows: Lanes, value: Lanes) -> None:
    """The reverse of `fetch`."""
    array[int(rows)] = value


def select(mask: Mask, chosen: Lanes, otherwise: Lanes) -> Lanes:
    return chosen if mask else otherwise


def maximum(first: Lanes, second: Lanes) -> Lanes:
    return first if first > second else second


def minimum(first: Lanes, second: Lanes) -> Lanes:
    return first if first < second else second


def sqrt(value: Lanes) -> Lanes:
    return math.sqrt(value)


def ceil(value: Lanes) -> Lanes:
    return float(math.ceil(value))


def power(base: Lanes, exponent: Lanes) -> Lanes:
    """A library call for each lane, so keep it out of inner loops."""
    return math.pow(base, exponent)


def fma(first: Lanes, second: Lanes, addend: Lanes) -> Lanes:
    """first * second + addend with one rounding on every CPU; slow where that is not an instruction."""
    raise NotImplementedError("only in compiled code")


def any_of(mask: Mask) -> bool:
    return mask


def all_of(mask: Mask) -> bool:
    return mask


def lane_bits(mask: Mask) -> int:
    """A whole number with bit k set if the mask holds in lane k."""
    return int(mask)


def lowest_bit(bits: int) -> int:
    """The place of the lowest bit that is set."""
    return (bits & -bits).bit_length() - 1


def largest(value: Lanes) -> float:
    """The greatest of the lanes."""
    return value


def total(value: Lanes) -> float:
    """The sum of the lanes."""
    return value


def first_lane(value: Lanes) -> float:
    return value


def lane_count(like: Lanes) -> int:
    """LANES, or 1 for a plain float."""
    return 1


def lane_of(value: Lanes, lane: int) -> float:
    """The value in one lane."""
    return value


def lane_numbers(like: Lanes) -> Lanes:
    """0, 1, 2, ..."""
    return 0.0


_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)
_BITS = ir.VectorType(ir.IntType(1), LANES)
_INT32, _INT64 = ir.IntType(32), ir.IntType(64)


def _declare(name: str, llvm_type: Any) -> Any:
    kind = type(name, (types.Type,), {"__module__": __name__})
    register_model(kind)(lambda manager, numba_type: models.PrimitiveModel(manager, numba_type, llvm_type))
    return kind


_LanesType = _declare("_LanesType", _DOUBLES)
_MaskType = _declare("_MaskType", _BITS)
LANES_TYPE = _LanesType(f"Lanes{LANES}")
_mask = _MaskType(f"Mask{LANES}")


def converted(context: Any, builder: Any, value: Any, source: Any, target: Any) -> Any:
    """Cast a scalar, and broadcast it if the target is a vector."""
    if source == target:
        return value
    if target not in (LANES_TYPE, _mask):
        return context.cast(builder, value, source, target)
    vector, element = (_DOUBLES, types.float64) if target == LANES_TYPE else (_BITS, types.boolean)
    empty = ir.Constant(vector, ir.Undefined)
    first = builder.insert_element(empty, context.cast(builder, value, source, element), _INT32(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_INT32, LANES), None))


def _typer(arity: int, rule: Callable[..., Any]) -> Callable[..., Any]:
    """Numba reads a typer's signature, so it cannot take *args."""
    typers: list[Callable[..., Any]] = [lambda a: rule(a), lambda a, b: rule(a, b), lambda a, b, c: rule(a, b, c)]
    return typers[arity - 1]


def define(functions: Sequence[Any], arguments: str, result: str, emit: Callable[..., Any]) -> None:
    """Register an operation on values ("v") and masks ("m") that gives one of those, a float, a bool or an int.

    One vector among the arguments makes all of them vectors. Python's own operators keep their scalar meaning.
    """
    vector = {"v": LANES_TYPE, "m": _mask, "f": types.float64, "b": types.boolean, "i": types.int64}
    scalar = {**vector, "v": types.float64, "m": types.boolean}
    accepted = {"v": (_LanesType, types.Float, types.Integer), "m": (_MaskType, types.Boolean)}
    ours = functions[0].__module__.startswith(__package__)

    def form(given: Sequence[Any]) -> dict[str, Any]:
        return vector if functions[0] is splat or LANES_TYPE in given or _mask in given else scalar

    def rule(*given: Any) -> Any:
        fits = all(isinstance(kind, accepted[code]) for kind, code in zip(given, arguments, strict=True))
        return form(given)[result] if fits and (ours or form(given) is vector) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        targets = [form(signature.args)[code] for code in arguments]
        operands = zip(values, signature.args, targets, strict=True)
        return emit(builder, *(converted(context, builder, *operand) for operand in operands))

    own = accepted[arguments[0]][0]
    others = [(own, other) for other in accepted[arguments[0]]]
    patterns = [(own,)] if len(arguments) == 1 else [*others, *(pair[::-1] for pair in others[1:])]
    for function in functions:
        type_callable(function)(lambda context: _typer(len(arguments), rule))
        for pattern in [(types.Any,) * len(arguments)] if ours else patterns:
            lower_builtin(function, *pattern)(lower)


def _intrinsic(name: str) -> Callable[..., Any]:
    def emit(builder: Any, *values: Any) -> Any:
        kind = values[0].type
        suffix = f"v{LANES}f64" if kind == _DOUBLES else "f64"
        signature = ir.FunctionType(kind, [kind] * len(values))
        return builder.call(cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.{suffix}"), values)

    return emit


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, *values: getattr(builder, name)(*values, flags=("contract",))


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.fcmp_ordered(sign, first, second)


def _extreme(sign: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.select(builder.fcmp_ordered(sign, first, second), first, second)


def _mask_test(sign: str, bits: int) -> Callable[..., Any]:
    whole = ir.IntType(LANES)
    return lambda builder, mask: (
        builder.icmp_signed(sign, builder.bitcast(mask, whole), whole(bits)) if mask.type == _BITS else mask
    )


def _emit_largest(builder: Any, value: Any) -> Any:
    if value.type != _DOUBLES:
        return value
    best = builder.extract_element(value, _INT32(0))
    for lane in range(1, LANES):
        best = _extreme(">")(builder, best, builder.extract_element(value, _INT32(lane)))
    return best


def _emit_total(builder: Any, value: Any) -> Any:
    terms = [builder.extract_element(value, _INT32(lane)) for lane in range(LANES)]
    while len(terms) > 1:
        terms = [builder.fadd(*pair) for pair in zip(terms[: len(terms) // 2], terms[len(terms) // 2 :], strict=True)]
    return terms[0]


def _emit_lane_bits(builder: Any, mask: Any) -> Any:
    return builder.zext(builder.bitcast(mask, ir.IntType(LANES)) if mask.type == _BITS else mask, _INT64)


def _lower_lane_of(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.extract_element(*values) if signature.args[0] == LANES_TYPE else values[0]


define([total], "v", "f", _emit_total)
define([operator.add, operator.iadd], "vv", "v", _arithmetic("fadd"))
define([operator.sub, operator.isub], "vv", "v", _arithmetic("fsub"))
define([operator.mul, operator.imul], "vv", "v", _arithmetic("fmul"))
define([operator.truediv, operator.itruediv], "vv", "v", _arithmetic("fdiv"))
define([operator.neg], "v", "v", _arithmetic("fneg"))
define([abs], "v", "v", _intrinsic("fabs"))
define([operator.lt], "vv", "m", _comparison("<"))
define([operator.le], "vv", "m", _comparison("<="))
define([operator.gt], "vv", "m", _comparison(">"))
define([operator.ge], "vv", "m", _comparison(">="))
define([operator.and_, operator.iand], "mm", "m", lambda builder, first, second: builder.and_(first, second))
define([operator.or_, operator.ior], "mm", "m", lambda builder, first, second: builder.or_(first, second))
define([operator.xor], "mm", "m", lambda builder, first, second: builder.xor(first, second))
define([splat], "v", "v", lambda builder, value: value)
define([filled], "vv", "v", lambda builder, like, value: value)
define([select], "mvv", "v", lambda builder, mask, chosen, otherwise: builder.select(mask, chosen, otherwise))
define([maximum], "vv", "v", _extreme(">"))
define([minimum], "vv", "v", _extreme("<"))
define([sqrt], "v", "v", _intrinsic("sqrt"))
define([ceil], "v", "v", _intrinsic("ceil"))
define([power], "vv", "v", _intrinsic("pow"))
define([fma], "vvv", "v", _intrinsic("fma"))
define([any_of], "m", "b", _mask_test("!=", 0))
define([all_of], "m", "b", _mask_test("==", -1))
define([lane_bits], "m", "i", _emit_lane_bits)
define([lane_count], "v", "i", lambda builder, like: _INT64(LANES if like.type == _DOUBLES else 1))
define([lane_numbers], "v", "v", lambda builder, like: like.type(list(range(LANES)) if like.type == _DOUBLES else 0))
define([first_lane], "v", "f", lambda builder, value: builder.extract_element(value, _INT32(0)))
define([largest], "v", "f", _emit_largest)
type_callable(lane_of)(lambda context: lambda value, lane: types.float64 if lane == types.int64 else None)
lower_builtin(lane_of, types.Any, types.int64)(_lower_lane_of)
type_callable(lowest_bit)(lambda context: lambda bits: bits if bits == types.int64 else None)
lower_builtin(lowest_bit, types.int64)(lambda context, builder, _, values: builder.cttz(values[0], ir.IntType(1)(0)))


def is_row(array: Any, row: Any, kinds: Any = types.Integer) -> bool:
    doubles = isinstance(array, types.Array) and array.dtype == types.float64 and array.layout == "C"
    return doubles and isinstance(row, kinds)


def row_address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    if CHECK_BOUNDS:
        check_index(context, builder, row, builder.udiv(array.nitems, array.nitems.type(LANES)))
    return builder.gep(builder.bitcast(array.data, _DOUBLES.as_pointer()), [row])


def _lower_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(row_address(context, builder, signature, values), align=8)


def _lower_store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], row_address(context, builder, signature, values), align=8)
    return context.get_dummy_value()


type_callable(load)(lambda context: lambda array, row: LANES_TYPE if is_row(array, row) else None)
type_callable(store)(lambda context: lambda array, row, value: types.none if is_row(array, row) else None)
lower_builtin(load, types.Array, types.Integer)(_lower_load)
lower_builtin(store, types.Array, types.Integer, _LanesType)(_lower_store)


def _own_addresses(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    if signature.args[1] != LANES_TYPE:
        places = [builder.fptosi(values[1], _INT32)]
    else:
        rows = builder.fptosi(values[1], ir.VectorType(_INT32, LANES))
        starts = (builder.mul(builder.extract_element(rows, _INT32(lane)), _INT32(LANES)) for lane in range(LANES))
        places = [builder.add(start, _INT32(lane)) for lane, start in enumerate(starts)]
    for place in places if CHECK_BOUNDS else []:
        check_index(context, builder, builder.sext(place, array.nitems.type), array.nitems)
    return [builder.gep(array.data, [place]) for place in places]


def _lower_fetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    found = [builder.load(address) for address in _own_addresses(context, builder, signature, values)]
    return found[0] if len(found) == 1 else _packed(builder, found)


def _packed(builder: Any, values: Sequence[Any]) -> Any:
    vector = ir.Constant(_DOUBLES, ir.Undefined)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, _INT32(lane))
    return vector


def _lower_deposit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    addresses = _own_addresses(context, builder, signature, values)
    for lane, address in enumerate(addresses):
        builder.store(values[2] if len(addresses) == 1 else builder.extract_element(values[2], _INT32(lane)), address)
    return context.get_dummy_value()


_VALUES = (_LanesType, types.Float)
type_callable(fetch)(lambda context: lambda array, rows: rows if is_row(array, rows, _VALUES) else None)
type_callable(deposit)(
    lambda context: lambda array, rows, value: types.none if is_row(array, rows, _VALUES) and value == rows else None
)
lower_builtin(fetch, types.Array, types.Any)(_lower_fetch)
lower_builtin(deposit, types.Array, types.Any, types.Any)(_lower_deposit)
