"""Long tables as CSV."""

import math
import re
from collections.abc import Sequence
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..units import shown_unit

_ROWS_AT_ONCE = 20_000


class Column(NamedTuple):
    """A heading, and values that broadcast against those of the other columns."""

    name: str
    values: NDArray[Any]

    @classmethod
    def shown(cls, name: str, values: NDArray[Any], si_unit: str, acceleration_unit: str) -> "Column":
        unit, size = shown_unit(si_unit, acceleration_unit)
        return cls(column_name(name, unit), values if size == 1.0 else values / size)


def column_name(name: str, unit: str) -> str:
    """("sa", "m/s2") gives "sa_m_s2"."""
    return f"{name}_{re.sub(r'[/ ]', '_', unit)}" if unit else name


def text_field(text: str) -> str:
    """Text as a CSV field. A leading apostrophe keeps a spreadsheet from running it as a formula."""
    if re.match(r"\s*[=+\-@＝＋－＠]|['\t\r]", text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def _fields(values: NDArray[Any]) -> NDArray[np.object_]:
    """Numbers keep every digit, so that they read back the same."""
    fields = [text_field(value) if isinstance(value, str) else repr(value) for value in values.ravel().tolist()]
    return np.array(fields, dtype=object).reshape(values.shape)


def write_csv(file: BinaryIO, columns: Sequence[Column]) -> None:
    """Write UTF-8, with the last axis varying fastest."""
    shape = np.broadcast_shapes(*(column.values.shape for column in columns))
    rows = math.prod(shape)
    file.write((",".join(text_field(column.name) for column in columns) + "\n").encode())
    # Labels repeat, so they are formatted once; the rest a few rows at a time.
    ready = [column.values.size < rows for column in columns]
    sources = [
        np.broadcast_to(_fields(column.values) if label else column.values, shape).flat
        for column, label in zip(columns, ready, strict=True)
    ]
    for start in range(0, rows, _ROWS_AT_ONCE):
        parts = [source[start : start + _ROWS_AT_ONCE] for source in sources]
        fields = [(part if label else _fields(part)).tolist() for part, label in zip(parts, ready, strict=True)]
        text = "\n".join(map(",".join, zip(*fields, strict=True))) + "\n"
        file.write(text.encode(errors="backslashreplace"))
