"""Rows of CSV. A number has as few digits as read back to the same double, and is laid out as Python's `repr` does."""

import math

import numpy as np

from ..jit import Array, Indices, inline, kernel
from ..lanes import fma
from .powers import LOWEST_POWER, POWERS
from .words import Text, put_word

#: The most bytes that a number takes, with its comma.
NUMBER_WIDTH = 25
_COMMA, _NEWLINE, _MINUS, _PLUS, _POINT, _ZERO, _E = b",\n-+.0e"
_NAN, _INFINITY = (np.frombuffer(word, dtype=np.uint8) for word in (b"nan", b"inf"))
_LOG10_OF_2 = math.log10(2.0)
_TEN, _EIGHT_DIGITS = np.uint64(10), np.uint64(10**8)


@inline
def _fraction_and_twos(value: float) -> tuple[float, int]:
    """`math.frexp` of a positive value, without the call."""
    bits = np.float64(value).view(np.int64)
    if bits >> 52 == 0:  # a denormal number
        return math.frexp(value)
    return float(np.int64(bits & (2**52 - 1) | 1022 << 52).view(np.float64)), int(bits >> 52) - 1022


@inline
def _decimal(value: float) -> tuple[int, int]:
    """Digits and a power of ten whose product reads back as a positive, finite value."""
    fraction, twos = _fraction_and_twos(value)
    power = math.floor((twos - 1) * _LOG10_OF_2) - 16  # leaves 17 or 18 digits
    row = -power - LOWEST_POWER
    scale = float(1 << (twos + int(POWERS[row, 2]) + 55)) * 2.0**-55
    high, low = POWERS[row, 0] * scale, POWERS[row, 1] * scale
    product = fma(fraction, high, 0.0)
    rest = fma(fraction, high, -product) + fraction * low
    exact = int(product) + math.floor(rest + 0.5)
    rest -= math.floor(rest + 0.5)
    # Whatever lies within half the gap to the neighbouring doubles reads back the same. Under a power of two the gap
    # is half as wide.
    room = high * 2.0**-54 * (0.5 if fraction == 0.5 else 1.0) * (1.0 - 1e-9)
    digits, shorter, unit = exact, exact, 1
    while True:
        shorter, unit = int(np.int64(np.uint64(shorter) // _TEN)), 10 * unit
        below = (exact - shorter * unit) + rest
        above = ((shorter + 1) * unit - exact) - rest
        if min(abs(below), above) >= room:
            return digits, power
        digits, power = shorter + (above < abs(below)), power + 1


@inline
def _put_eight(out: Text, at: int, digits: np.uint64) -> None:
    """Write a number below 10⁸ as eight digits. All its parts are halved at once, in one word, by multiplying."""
    fours = digits // np.uint64(10_000) | digits % np.uint64(10_000) << np.uint64(32)
    hundreds = fours * np.uint64(10_486) >> np.uint64(20) & np.uint64(0x0000007F0000007F)
    pairs = hundreds | (fours - hundreds * np.uint64(100)) << np.uint64(16)
    tens = pairs * np.uint64(103) >> np.uint64(10) & np.uint64(0x000F000F000F000F)
    put_word(out, np.uint64(at), tens | (pairs - tens * _TEN) << np.uint64(8) | np.uint64(0x3030303030303030))


@inline
def _put_digits(out: Text, stop: int, digits: int, count: int) -> int:
    """Write the last `count` digits before `stop`, and return those that are left."""
    left = np.uint64(digits)
    while count >= 8:
        _put_eight(out, stop - 8, left % _EIGHT_DIGITS)
        left, stop, count = left // _EIGHT_DIGITS, stop - 8, count - 8
    for at in range(stop - 1, stop - 1 - count, -1):
        out[np.uint64(at)] = np.uint64(_ZERO) + left % _TEN
        left //= _TEN
    return int(np.int64(left))


@inline
def _put_number(out: Text, at: int, value: float) -> int:
    """Write a number, and return the place after it."""
    out[at] = _MINUS
    at += math.copysign(1.0, value) < 0.0 and value == value
    if not abs(value) < math.inf:
        for k in range(3):
            out[at + k] = _INFINITY[k] if value == value else _NAN[k]
        return at + 3
    digits, power = _decimal(abs(value)) if value != 0.0 else (0, 0)
    count, limit = (15 + (digits >= 10**15) + (digits >= 10**16), 10**17) if digits >= 10**14 else (1, 10)
    while digits >= limit:
        count, limit = count + 1, 10 * limit
    exponent = power + count - 1
    scientific = not -4 <= exponent < 16
    if power >= 0 and not scientific:
        digits, power = digits * 10 ** (power + 1), -1
    whole, decimals = (1, count - 1) if scientific else (max(exponent + 1, 1), -power)
    stop = at + whole + (decimals > 0) + decimals
    out[at + whole] = _POINT
    _put_digits(out, at + whole, _put_digits(out, stop, digits, decimals), whole)
    if not scientific:
        return stop
    out[stop], out[stop + 1] = _E, _MINUS if exponent < 0 else _PLUS
    count = 2 if abs(exponent) < 100 else 3
    _put_digits(out, stop + 2 + count, abs(exponent), count)
    return stop + 2 + count


@kernel
def print_rows(table: Array, is_text: Indices, texts: Text, text_starts: Indices, out: Text) -> int:
    """Write table[column, row], and return the count of bytes.

    In a column that `is_text`, the value k stands for texts[text_starts[k] : text_starts[k + 1]]. `out` has room for
    NUMBER_WIDTH bytes for each number, and for each text and its comma.
    """
    at = 0
    for row in range(table.shape[1]):
        for column in range(table.shape[0]):
            value = table[column, row]
            if is_text[column]:
                text, place = texts[text_starts[int(value)] : text_starts[int(value) + 1]], out[at:]
                for k in range(text.size):
                    place[k] = text[k]
                at += text.size
            else:
                at = _put_number(out, at, value)
            out[at] = _COMMA
            at += 1
        out[at - 1] = _NEWLINE
    return at
