"""Lines in PEER's form: five of Fortran's E15.7, as in "  -.1234567E-03" and "  1.2345670E+00".

Their parts have fixed places, so many fields are decoded at once, in a loop without branches that the compiler turns
into vector instructions. That takes a fifth of the time that `scan` needs for any number, and gives the same values.
"""

import math

import numpy as np

from ..jit import Array, Indices, inline, routine
from ..views import as_indices, as_int
from .words import Text, word_at

FIELDS_IN_LINE = 5
_FIELD_WIDTH, _LINE_WIDTH, _LINES_AT_ONCE = 15, 75, 64
_BLANK, _RETURN, _NEWLINE, _POINT, _ZERO = b" \r\n.0"
#: The start of each kind of field, with a first digit of 0 if it has one.
_PLUS_DIGIT, _MINUS_DIGIT, _PLUS_POINT, _MINUS_POINT, _E_MINUS, _E_PLUS = (
    np.uint64(int.from_bytes(start, "little")) for start in (b"  0", b" -0", b"   ", b"  -", b"E-", b"E+")
)


@inline
def _part(word: np.uint64, first: int, mask: int) -> np.uint64:
    """From the byte `first` on."""
    return word >> np.uint64(8 * first) & np.uint64(mask)


@inline
def _eight_digits(digits: np.uint64) -> np.uint64:
    """The number whose digits are the bytes. Neighbours are joined three times over, all at once."""
    pairs = _part(digits * np.uint64(10 * 2**8 + 1), 1, 0x00FF00FF00FF00FF)
    fours = _part(pairs * np.uint64(100 * 2**16 + 1), 2, 0x0000FFFF0000FFFF)
    return _part(fours * np.uint64(10_000 * 2**32 + 1), 4, 0xFFFFFFFF)


@inline
def _power_of_ten(exponent: np.uint64) -> float:
    """Exact up to 22. A table would be slower in vectors."""
    low = (10.0 if exponent & np.uint64(1) else 1.0) * (1e2 if exponent & np.uint64(2) else 1.0)
    high = (1e4 if exponent & np.uint64(4) else 1.0) * (1e8 if exponent & np.uint64(8) else 1.0)
    return low * high * (1e16 if exponent & np.uint64(16) else 1.0)


@inline
def _field_value(head: np.uint64, tail: np.uint64) -> float:
    """From a field's first eight bytes and its last eight, which share one. NaN if it is no such field."""
    start = _part(head, 0, 0xFFFFFF)
    lead = _part(start, 2, 0xFF) - np.uint64(_ZERO)
    lead = lead if lead < np.uint64(10) else np.uint64(0)
    start -= lead << np.uint64(16)
    is_negative = (start == _MINUS_DIGIT) | (start == _MINUS_POINT)

    # Digits become their values, and the point a leading zero. Adding 6 to a value above 9 reaches its upper half.
    fraction = (head >> np.uint64(24) | tail << np.uint64(32)) ^ np.uint64(0x303030303030302E)
    marks, exponent = _part(tail, 4, 0xFFFF), _part(tail, 6, 0xFFFF) ^ np.uint64(0x3030)
    wrong = fraction | (fraction + np.uint64(0x060606060606060F)) | exponent | (exponent + np.uint64(0x0606))
    size = np.int64(_part(exponent, 0, 0xFF) * np.uint64(10) + _part(exponent, 1, 0xFF))
    decimals = np.uint64(7 + size if marks == _E_MINUS else 7 - size)
    is_field = (
        (is_negative | (start == _PLUS_DIGIT) | (start == _PLUS_POINT))
        & ((marks == _E_MINUS) | (marks == _E_PLUS))
        & (wrong & np.uint64(0xF0F0F0F0F0F0F0F0) == np.uint64(0))
        & (decimals < np.uint64(23))
    )
    value = float(np.int32(_eight_digits(fraction | lead))) / _power_of_ten(decimals)
    return (-value if is_negative else value) if is_field else math.nan


@inline
def may_be_peer_line(text: Text, at: np.uint64) -> bool:
    return bool(at + np.uint64(_LINE_WIDTH) < np.uint64(text.size) and text[at + np.uint64(3)] == _POINT)


@routine
def peer_lines(text: Text, at: np.uint64, values: Array, next_starts: Indices) -> int:
    """Read some such lines from a line's start, and return their count. `next_starts` gets the place after each.

    `values` must have an element for every two bytes that are left, since it is also the workspace.
    """
    most = min(_LINES_AT_ONCE, (text.size - as_int(at)) // (_LINE_WIDTH + 1))
    room, lines = FIELDS_IN_LINE * most, 0
    heads, tails = as_indices(values)[room:], as_indices(values)[2 * room :]
    while lines < most and may_be_peer_line(text, at):
        end = at + np.uint64(_LINE_WIDTH)
        while text[end] == _RETURN or text[end] == _BLANK:
            end += np.uint64(1)
        if text[end] != _NEWLINE:
            break
        for k in range(FIELDS_IN_LINE):
            field, place = np.uint64(FIELDS_IN_LINE * lines + k), at + np.uint64(_FIELD_WIDTH * k)
            heads[field], tails[field] = word_at(text, place), word_at(text, place + np.uint64(7))
        at = next_starts[np.uint64(lines)] = end + np.uint64(1)
        lines += 1

    first_wrong = FIELDS_IN_LINE * lines
    for k in range(FIELDS_IN_LINE * lines):
        values[k] = value = _field_value(np.uint64(heads[k]), np.uint64(tails[k]))
        first_wrong = min(first_wrong, k if math.isnan(value) else room)
    return first_wrong // FIELDS_IN_LINE
