"""Small tables with a row of titles, as spreadsheets save them."""

import csv
import io
import os
import re
from typing import NamedTuple

from .containers import only_member
from .errors import InputError
from .files import PathLike, decode, plain_forms

_FULL_WIDTH_MARKS = str.maketrans("，；｜＃", ",;|#", "\ufeff\x1a")
_REMARKS = re.compile("remarks?|notes?|comments?|備考|メモ", re.I)


class Row(NamedTuple):
    place: str  # the file and line, for messages
    cells: dict[str, str]  # by title, as typed


def read_rows(path: PathLike) -> list[Row]:
    """The rows under the titles. Blank rows, comments, headings and a column of remarks are passed over."""
    name = os.fspath(path)
    text = decode(only_member(name).data, name).translate(_FULL_WIDTH_MARKS)
    lines = [line for line in text.splitlines() if not line.lstrip('" ').startswith("#")]
    delimiter = next((mark for mark in "\t;|" if sum(mark in line for line in lines) > 1), ",")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        table = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{name}, line {reader.line_num}: {error}") from None
    table = [(line, cells) for line, cells in table if any(cells) and not cells[0].startswith("#")]
    while len(table) > 2 and sum(map(bool, table[0][1])) == 1 < max(sum(map(bool, cells)) for _, cells in table[1:4]):
        del table[0]
    if len(table) < 2:
        raise InputError(f"{name}: expected a row of titles and at least one row of values")
    titles = list(map(plain_forms, table[0][1]))
    if len(set(filter(None, titles))) < sum(map(bool, titles)):
        raise InputError(f"{name}, line {table[0][0]}: two columns have the same title")

    rows = []
    for line, cells in table[1:]:
        if any(cell for k, cell in enumerate(cells) if k >= len(titles) or not titles[k]):
            raise InputError(f"{name}, line {line}: a value stands in a column without a title")
        cells += [""] * len(titles)
        kept = {title: c for title, c in zip(titles, cells, strict=False) if title and not _REMARKS.fullmatch(title)}
        rows.append(Row(f"{name}, line {line}", kept))
    return rows


def plain_value(cell: str, place: str) -> str:
    """A cell that is no name, in plain forms and with a point for a decimal comma."""
    cell = plain_forms(cell)
    if re.match(r"[-+]?[1-9]\d{0,2},\d{3}(?!\d)", cell):
        raise InputError(f"{place}: the comma of {cell!r} could mark decimals or thousands; save the number without it")
    return re.sub(r"^([-+]?\d+),(\d)", r"\1.\2", cell)
