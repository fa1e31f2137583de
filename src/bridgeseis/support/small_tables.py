"""Small tables with a row of titles, as spreadsheets save them."""

import csv
import io
import math
import os
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..errors import InputError, warn
from .archives import only_member
from .files import PathLike, decode, plain_forms

#: A spreadsheet's error, such as #DIV/0! or #N/A, is a cell and no comment.
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")
_FULL_WIDTH_MARKS = str.maketrans("，；｜＃", ",;|#", "\ufeff\x1a")
_REMARKS = re.compile("remarks?|notes?|comments?|備考|メモ", re.I)
TOTAL = re.compile(r"(?:(?:sub|grand)[- ]?)?(?:totals?|sum)\s*[:：]?|[合小総]?\s*計", re.I)
#: What stands in a row of units for a column that has none.
NO_UNIT = re.compile(r"[(\[]?\s*[-‐–—―ー]*\s*[)\]]?|units?|単位", re.I)
_SYMBOLS = "m|cm|mm|km|s|sec|ms|Hz|kg|t|tf|kgf|N|kN|MN|GN|Pa|kPa|MPa|GPa|g|gal|rad|deg|%|秒"
_BY_CAPITALS = {symbol.upper(): symbol for symbol in _SYMBOLS.split("|")}
_SYMBOL = rf"(?:{_SYMBOLS})(?:\^?-?\d)?"
_UNIT = re.compile(rf"[(\[]?((?:1/)?{_SYMBOL}(?:[ */·・.]+{_SYMBOL})*)[)\]]?", re.I)


class Row(NamedTuple):
    place: str  # the file and line, for messages
    cells: dict[str, Any]  # by title: text as typed, or whatever a DataFrame holds


class _Line(NamedTuple):
    number: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


def read_rows(path: PathLike) -> list[Row]:
    """The rows under the titles. Blank rows, comments, headings and a column of remarks are passed over."""
    name = os.fspath(path)
    text = decode(only_member(name).data, name).translate(_FULL_WIDTH_MARKS)
    lines = [line for line in text.splitlines() if not _COMMENT.match(line.lstrip('" '))]
    delimiter = next((mark for mark in "\t;|" if sum(mark in line for line in lines) > 1), ",")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        table = [_Line(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise InputError(f"{name}, line {reader.line_num}: {error}") from None
    table = [line for line in table if line.filled and not _COMMENT.match(line.cells[0])]
    while len(table) > 2 and table[0].filled == 1 < max(line.filled for line in table[1:4]):  # a heading
        del table[0]
    if len(table) < 2:
        raise InputError(f"{name}: expected a row of titles and at least one row of values")
    titles = list(map(plain_forms, table[0].cells))
    if len(set(filter(None, titles))) < sum(map(bool, titles)):
        raise InputError(f"{name}, line {table[0].number}: two columns have the same title")

    rows = []
    for line, cells in table[1:]:
        if any(cell for k, cell in enumerate(cells) if k >= len(titles) or not titles[k]):
            raise InputError(f"{name}, line {line}: a value stands in a column without a title")
        cells += [""] * len(titles)
        rows.append(Row(f"{name}, line {line}", {title: c for title, c in zip(titles, cells, strict=False) if title}))
    return _tidied(name, rows)


def frame_rows(frame: Any, name: str, index_title: str) -> list[Row]:
    """The rows of a DataFrame, as `read_rows` gives those of the same table in a file. `name` is the argument's.

    An index of words names the rows, as a column with the title `index_title` would, unless there is such a column.
    """
    if all(isinstance(label, str) for label in frame.index) and not any(
        str(title).lower() in (index_title, frame.index.name) for title in frame.columns
    ):
        frame = frame.rename_axis(index_title).reset_index().set_index(frame.index)
    titles = [plain_forms(str(title)).strip() for title in frame.columns]
    if len(set(titles)) < len(titles):
        raise InputError(f"{name}: two columns have the same title")
    rows = []
    for label, record in zip(frame.index, frame.to_dict("records"), strict=True):
        cells = dict(zip(titles, map(_frame_cell, record.values()), strict=True))
        if not all(map(is_blank, cells.values())) and not TOTAL.fullmatch(str(label)):
            rows.append(Row(f"{name}, row {label}", cells))
    return _tidied(name, rows)


def _frame_cell(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip()
    return "" if (isinstance(value, float) and math.isnan(value)) or type(value).__name__ == "NAType" else value


def is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell


def _tidied(name: str, rows: list[Row]) -> list[Row]:
    """Without remarks and totals, and with a row of units moved into the titles."""
    rows = [Row(place, {t: cell for t, cell in cells.items() if not _REMARKS.fullmatch(t)}) for place, cells in rows]
    if len(rows) > 1 and (titles := _titles_with_units(rows[0], rows[1])):
        rows = [Row(place, dict(zip(titles, cells.values(), strict=True))) for place, cells in rows[1:]]
    kept: list[Row] = []
    for row in rows:
        label = next((cell for cell in row.cells.values() if not is_blank(cell)), None)
        if not (kept and isinstance(label, str) and TOTAL.fullmatch(label)):
            kept.append(row)
        elif not _adds_up(row, kept):
            warn(f"{row.place}: the row {label!r} was passed over as a total; if it is none, give it another name")
    if not kept:
        raise InputError(f"{name}: expected a row of titles and at least one row of values")
    return kept


def _leading_number(cell: Any) -> float | None:
    found = re.match(r"[-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?", plain_forms(str(cell)))
    return float(found[0].replace(",", ".")) if found else None


def _adds_up(total: Row, rows: Sequence[Row]) -> bool:
    """Whether a row has no number at all, or one that is the sum of those above it."""
    numbers = {title: value for title, cell in total.cells.items() if (value := _leading_number(cell)) is not None}
    return not numbers or any(
        math.isclose(value, sum(_leading_number(row.cells[title]) or 0.0 for row in rows), rel_tol=0.01)
        for title, value in numbers.items()
    )


def _titles_with_units(first: Row, second: Row) -> list[str] | None:
    """The titles as in "gap (cm)", if the first row holds only units, each above a number."""
    titles = []
    for title, cell in first.cells.items():
        text = plain_forms(cell) if isinstance(cell, str) else "?"
        if NO_UNIT.fullmatch(text):
            titles.append(title)
        elif (unit := _UNIT.fullmatch(text)) and _leading_number(second.cells[title]) is not None:
            titles.append(title if title.endswith(f"({unit[1]})") else f"{title} ({unit[1]})")
        else:
            return None
    return titles


def split_unit(title: str) -> tuple[str, str]:
    """ "gap (cm)", "gap [cm]" and "gap (CM)" give ("gap", "cm"). The 0 of "piers[0]" is no unit."""
    found = re.fullmatch(r"(.*?)\s*(?:\((.*)\)|\[(?!-?\d+\]|\*)([^\[]*)\])", title, re.S)
    if found is None:
        return title, ""
    unit = (found[2] or found[3] or "").strip()
    if unit.isupper():
        unit = re.sub("[A-Z]+", lambda symbol: _BY_CAPITALS.get(symbol[0], symbol[0]), unit)
    return found[1], "" if NO_UNIT.fullmatch(unit) else unit


def plain_value(cell: str, place: str) -> str:
    """A cell that is no name, in plain forms and with a point for a decimal comma."""
    cell = plain_forms(cell)
    if re.match(r"[-+]?[1-9]\d{0,2},\d{3}(?!\d)", cell):
        raise InputError(f"{place}: the comma of {cell!r} could mark decimals or thousands; save the number without it")
    return re.sub(r"^([-+]?\d+),(\d)", r"\1.\2", cell)
