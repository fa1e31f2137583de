"""The kinds of argument that the entry points take, and a clear error for any other.

Kinds are checked when a function is compiled for new types of argument, so a call costs nothing more.
"""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, cast

from numba import types
from numba.core.errors import TypingError

from ..jit import Array, Function, kernel


class ArgumentError(TypingError, TypeError):  # type: ignore[misc]
    """An argument of the wrong kind. To Numba it is a TypingError, so a compiled caller is told of it too."""

    def __init__(self, message: str) -> None:
        # With highlighting, it would hold a terminal's codes where colorama is installed.
        TypingError.__init__(self, message, highlighting=False)


class Kind(NamedTuple):
    wanted: str
    accepts: Callable[[Any], bool]  # given Numba's type of the argument


def _is_real(given: Any) -> bool:
    return isinstance(given, types.Integer | types.Float | types.Boolean | types.IntEnumMember)


def _is_array(given: Any, dimensions: int) -> bool:
    return isinstance(given, types.Array) and given.ndim == dimensions


def _is_state(given: Any) -> bool:
    return bool(_is_array(given, 1) and given.mutable and given.dtype == types.float64)


def _is_table(given: Any) -> bool:
    """One of another size, or of single precision, gets the status BAD_SIZE."""
    return bool(_is_array(given, 2) and given.mutable and isinstance(given.dtype, types.Float))


_NUMBER = Kind("one real number", _is_real)
Samples = Annotated[
    Array,
    Kind(
        "a 1-D NumPy array of real numbers, as np.array(samples, dtype=float, ndmin=1) gives",
        lambda given: _is_array(given, 1) and _is_real(given.dtype),
    ),
]
ByOscillator = Annotated[
    Array,
    Kind(
        "a 1-D NumPy array with a real number for each oscillator, as np.full(oscillators, value) gives",
        lambda given: _is_array(given, 1) and _is_real(given.dtype),
    ),
]
Space = Annotated[
    Array,
    Kind(
        "a writable, contiguous 1-D array of float64, as np.empty(size) gives",
        lambda given: _is_state(given) and given.layout == "C",
    ),
]
SpringState = Annotated[Array, Kind("a writable 1-D array of float64, as np.empty(size) gives", _is_state)]
Table = Annotated[Array, Kind("a writable 2-D array of float64, as np.empty((5, oscillators)) gives", _is_table)]


def _described(given: Any) -> str:
    if isinstance(given, types.Array):
        faults = "read-only " * (not given.mutable) + "non-contiguous " * (given.layout == "A")
        return f"a {faults}{given.ndim}-D array of {given.dtype}"
    names = {
        types.Complex: "a complex number",
        types.Number | types.Boolean: "one number",
        types.List | types.ListType: "a list",
        types.BaseTuple: "a tuple",
        types.NoneType: "None",
        types.UnicodeType | types.StringLiteral: "text",
        types.PyObject: "an object that compiled code cannot take",
    }
    return next((name for kind, name in names.items() if isinstance(given, kind)), str(given))


def _check(function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    for parameter, argument in zip(inspect.signature(function).parameters.values(), arguments, strict=False):
        kind = getattr(parameter.annotation, "__metadata__", [_NUMBER])[0]
        given = argument.type if isinstance(argument, types.Optional) else argument
        if not kind.accepts(given):
            raise ArgumentError(
                f"{function.__name__}: {parameter.name}: expected {kind.wanted}; got {_described(given)}"
            )


def entry_point(function: Function) -> Function:
    """A kernel whose arguments must be of the kinds that their annotations name; without one of those, numbers."""
    dispatcher: Any = kernel(function)
    if compile_unchecked := getattr(dispatcher, "compile", None):

        def compile_checked(signature: Any) -> Any:
            if isinstance(signature, tuple):  # as it is for every call, from Python or from compiled code
                _check(function, signature)
            return compile_unchecked(signature)

        dispatcher.compile = compile_checked
    return cast(Function, dispatcher)
