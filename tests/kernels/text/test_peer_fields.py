"""Numbers in PEER's form take a way of their own through the scanner."""

import numpy as np
import pytest

from bridgeseis import InputError
from bridgeseis.records.formats.source import Source

FIELDS = ["  -.1234567E-03", "   .9999999E+00", "  1.0000001E+02", " -9.8765432E-15", " -0.0000000E+00"]


def scanned(text):
    try:
        return Source("text", text.encode("latin-1"), None).numbers(0, 1, ",").values.tolist()
    except InputError as error:
        return str(error)


def test_every_exponent_and_sign_agrees_with_float():
    random = np.random.default_rng(0)
    fields = [
        f"{start:>3}.{random.integers(10**7):07}E{exponent:+03}"
        for exponent in range(-15, 8)
        for start in ("", "-", "0", "7", "-0", "-9")
        for _ in range(20)
    ]
    assert scanned("".join(fields)) == list(map(float, fields))
    beyond = ["  1.2345678E-16", "  1.2345678E+08", "  -.1234567E-99"]
    assert scanned("".join(beyond)) == pytest.approx(list(map(float, beyond)), rel=3e-16, abs=0)


@pytest.mark.parametrize("field", FIELDS)
def test_a_field_with_any_byte_changed_is_read_as_by_the_general_way(field):
    """One more blank before it keeps a field from the special way."""
    for place in range(16):
        for byte in range(1, 128):
            text = f"{field}  1.0000000E+00"
            text = text[:place] + chr(byte) + text[place + 1 :]
            assert scanned(text) == scanned(" " + text), text
