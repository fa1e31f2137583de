"""Tables for people to read."""

import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..files import printable

if TYPE_CHECKING:
    from ..results import Result


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], title: str | None = None) -> None:
    """Text is set to the left and shown as it is; numbers to the right, with four digits."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for k, heading in enumerate(headings):
        numeric = any(not isinstance(row[k], str) for row in rows)
        table.add_column(Text(heading), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(_cell(value)) for value in row))
    console = Console(width=None if sys.stdout.isatty() else 1000)
    if title is not None:
        console.print(Text("\n" + _cell(title)))
    console.print(table)


def print_result(result: "Result", title: str | None = None) -> None:
    """A result's long table."""
    import numpy as np

    columns = result.columns()
    values = np.broadcast_arrays(*(column.values for column in columns))
    print_table([column.name for column in columns], zip(*(v.ravel().tolist() for v in values), strict=True), title)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e9 else f"{value:.4g}"
    encoding = sys.stdout.encoding or "utf-8"
    return printable(str(value)).encode(encoding, "backslashreplace").decode(encoding)
