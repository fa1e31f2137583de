"""Decimal numbers from text, within one unit in the last place of `float()` and usually equal to it."""

import math

import numpy as np

from ..jit import Array, Indices, inline, kernel, routine
from ..lanes import fma
from .peer_fields import FIELDS_IN_LINE, may_be_peer_line, peer_lines
from .powers import HIGHEST_POWER, LOWEST_POWER, POWERS
from .words import Text

DONE, NOT_A_NUMBER, EMPTY_FIELD = range(3)

_NEWLINE, _BLANK, _COMMENT, _PLUS, _MINUS, _POINT, _ZERO, _LOWER_D, _LOWER_E = b"\n #+-.0de"
_ONE, _FOUR, _TEN, _TEN_THOUSAND = np.uint64(1), np.uint64(4), np.uint64(10), np.uint64(10_000)
_EXACT_POWERS = np.array([float(10**k) for k in range(23)])


@inline
def _digit(text: Text, at: np.uint64) -> np.uint64:
    """The digit at a place, or a number above 9."""
    return np.uint64(np.int64(text[at]) - _ZERO)


@inline
def _four_digits(text: Text, at: np.uint64) -> np.uint64:
    """The value of the four digits at a place, or a number above 9999. The bytes are handled as one word."""
    word = np.uint64(0)
    for k in range(4):
        word |= np.uint64(text[at + np.uint64(k)]) << np.uint64(8 * k)
    digits = word ^ np.uint64(0x30303030)
    if (digits | (digits + np.uint64(0x06060606))) & np.uint64(0xF0F0F0F0):
        return _TEN_THOUSAND
    pairs = (digits * _TEN + (digits >> np.uint64(8))) & np.uint64(0x00FF00FF)
    return (pairs & np.uint64(0xFF)) * np.uint64(100) + (pairs >> np.uint64(16))


@routine
def _long_number(text: Text, start: np.uint64, stop: np.uint64, power: int) -> float:
    """The digits of text[start:stop] times 10^power, where one exact multiplication does not do it."""
    mantissa = kept = 0
    for at in range(np.int64(start), np.int64(stop)):
        digit = int(np.int64(text[at])) - _ZERO
        if 0 <= digit <= 9:
            if kept < 18:
                mantissa = 10 * mantissa + digit
                kept += mantissa > 0
            else:
                power += 1
    if mantissa == 0 or power < LOWEST_POWER:
        return 0.0
    if power > HIGHEST_POWER:
        return math.inf
    row = power - LOWEST_POWER
    high, low = POWERS[row, 0], POWERS[row, 1]
    leading = float(mantissa)
    product = fma(leading, high, 0.0)
    error = fma(leading, high, -product) + leading * low + (mantissa - int(leading)) * high
    return math.ldexp(product + error, int(POWERS[row, 2]))


@inline
def _number(text: Text, at: np.uint64, point: int) -> tuple[float, np.uint64, bool]:
    """The number that starts at a place (NaN if none), the place after it, and whether it has a decimal point."""
    negative = text[at] == _MINUS
    at += np.uint64(negative | (text[at] == _PLUS))
    start = at
    mantissa = np.uint64(0)
    while _digit(text, at) < _TEN:
        mantissa = mantissa * _TEN + _digit(text, at)
        at += _ONE
    digits, power = int(np.int64(at - start)), 0
    pointed = bool(text[at] == point)
    if pointed:
        at += _ONE
        while at + _FOUR < np.uint64(text.size) and _four_digits(text, at) < _TEN_THOUSAND:
            mantissa = mantissa * _TEN_THOUSAND + _four_digits(text, at)
            at += _FOUR
            power -= 4
        while _digit(text, at) < _TEN:
            mantissa = mantissa * _TEN + _digit(text, at)
            at += _ONE
            power -= 1
        digits -= power
    stop = at
    if digits == 0:
        return math.nan, at, pointed

    if text[at] | 0x20 == _LOWER_E or text[at] | 0x20 == _LOWER_D:
        at += _ONE
        down = text[at] == _MINUS
        # Old Fortran writes a blank for the plus: ".118E 00".
        at += np.uint64(down | (text[at] == _PLUS) | (text[at] == _BLANK))
        if _digit(text, at) >= _TEN:
            return math.nan, at, pointed
        exponent = 0
        while _digit(text, at) < _TEN:
            exponent = min(10 * exponent + int(np.int64(_digit(text, at))), 10**15)
            at += _ONE
        power += -exponent if down else exponent

    if digits <= 15 and -22 <= power <= 0:
        value = float(np.int64(mantissa)) / _EXACT_POWERS[np.uint64(-power)]
    else:
        value = _long_number(text, start, stop, power)
    return -value if negative else value, at, pointed


@kernel
def scan(
    text: Text, start: int, delimiter: int, point: int, values: Array, line_ends: Indices
) -> tuple[np.int64, np.int64, int, np.int64]:
    """Read every number of text[start:], which must end in a newline.

    Numbers are parted by blanks, tabs or the delimiter. They may touch, as Fortran's do, when the second has a sign
    and both have a decimal point. "#" and a blank begin a comment, as does any "#" that starts a line with no capital
    after it (spreadsheets write errors as "#N/A"). line_ends[k] is the count of numbers up to the end of line k.

    Each array needs one element for every two bytes and every byte, respectively; only what is used is touched.
    Returns the counts of numbers and of lines, the status, and the place where reading stopped.
    """
    at, size = np.uint64(start), np.uint64(text.size)
    count = line = np.uint64(0)
    delimiters, first_in_line, touching = 0, True, False
    while at < size:
        is_line_start = at == np.uint64(start) or text[at - _ONE] == _NEWLINE
        if is_line_start and point == _POINT and may_be_peer_line(text, at):
            lines = peer_lines(text, at, values[count:], line_ends[line:])
            for _ in range(lines):
                at, count = np.uint64(line_ends[line]), count + np.uint64(FIELDS_IN_LINE)
                line_ends[line] = count
                line, touching = line + _ONE, False
            if lines:
                continue
        while text[at] == _BLANK:
            at += _ONE
        byte = text[at]
        if byte == _NEWLINE:
            line_ends[line] = count
            line += _ONE
            at += _ONE
            delimiters, first_in_line = 0, True
        elif byte == delimiter:
            delimiters += 1
            at += _ONE
        elif byte == 9 or byte == 13:
            at += _ONE
        elif byte == _COMMENT and (text[at + _ONE] <= _BLANK or (first_in_line and not 65 <= text[at + _ONE] <= 90)):
            while text[at] != _NEWLINE:
                at += _ONE
        else:
            value, after, pointed = _number(text, at, point)
            if delimiters > (0 if first_in_line else 1):
                return np.int64(count), np.int64(line), EMPTY_FIELD, np.int64(at)
            byte = text[after]
            touches = pointed and (byte == _MINUS or byte == _PLUS)
            ends = byte <= _BLANK or byte == delimiter or touches
            if not (abs(value) < math.inf and ends and (pointed or not touching)):
                return np.int64(count), np.int64(line), NOT_A_NUMBER, np.int64(at)
            values[count] = value
            count += _ONE
            at, delimiters, first_in_line, touching = after, 0, False, touches
    return np.int64(count), np.int64(line), DONE, np.int64(at)
