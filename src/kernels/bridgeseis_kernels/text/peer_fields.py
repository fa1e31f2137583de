"""Numbers in PEER's form, Fortran's E15.7, as in "  -.1234567E-03" and "  1.2345670E+00".

Their parts have fixed places, so they are read in half the time that `scan` needs for any number, to the same value.
"""

import numpy as np

from ..jit import inline
from .words import Text, word_at

FIELD_WIDTH = np.uint64(15)
_BLANK, _ZERO = b" 0"
#: The start of each kind of field, with a first digit of 0 if it has one.
_PLUS_DIGIT, _MINUS_DIGIT, _PLUS_POINT, _MINUS_POINT, _E_MINUS, _E_PLUS = (
    np.uint64(int.from_bytes(start, "little")) for start in (b"  0", b" -0", b"   ", b"  -", b"E-", b"E+")
)
#: By the sign, and by how many decimals the exponent leaves. All are exact.
_DIVISORS = np.array([[float(sign * 10**k) for k in range(23)] for sign in (1, -1)])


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
def peer_field(text: Text, at: np.uint64) -> tuple[bool, float]:
    """Whether the 15 bytes at a place are such a field and a blank follows, and then its value."""
    start, end = _part(word_at(text, at), 0, 0xFFFFFF), word_at(text, at + np.uint64(8))
    lead = _part(start, 2, 0xFF) - np.uint64(_ZERO)
    lead = lead if lead < np.uint64(10) else np.uint64(0)
    start -= lead << np.uint64(16)
    is_negative = (start == _MINUS_DIGIT) | (start == _MINUS_POINT)

    # Digits become their values, and the point a leading zero. Adding 6 to a value above 9 reaches its upper half.
    fraction = word_at(text, at + np.uint64(3)) ^ np.uint64(0x303030303030302E)
    marks, exponent = _part(end, 3, 0xFFFF), _part(end, 5, 0xFFFF) ^ np.uint64(0x3030)
    wrong = fraction | (fraction + np.uint64(0x060606060606060F)) | exponent | (exponent + np.uint64(0x0606))
    size = np.int64(_part(exponent, 0, 0xFF) * np.uint64(10) + _part(exponent, 1, 0xFF))
    decimals = np.uint64(7 + size if marks == _E_MINUS else 7 - size)
    if (
        (is_negative | (start == _PLUS_DIGIT) | (start == _PLUS_POINT))
        & ((marks == _E_MINUS) | (marks == _E_PLUS))
        & (wrong & np.uint64(0xF0F0F0F0F0F0F0F0) == 0)
        & (_part(end, 7, 0xFF) <= np.uint64(_BLANK))
        & (decimals < np.uint64(23))
    ):
        return True, float(np.int64(_eight_digits(fraction | lead))) / _DIVISORS[np.uint64(is_negative), decimals]
    return False, 0.0
