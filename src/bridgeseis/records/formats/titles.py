"""What the prose above a table of numbers states: the columns' meanings and units, and the time step."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...units import find_acceleration_unit
from .source import NUMBER, Line, Source

SECONDS = {"s": 1.0, "sec": 1.0, "secs": 1.0, "second": 1.0, "seconds": 1.0, "秒": 1.0, "ms": 1e-3, "msec": 1e-3}

_BRACKETED = re.compile(r"[(\[]\s*([^()\[\]]*?)\s*[)\]]")
_SUFFIX = re.compile(r"[_ ](g|gal|(?:[cm]?m)(?:[_/]s(?:ec)?\^?2?|/s/s)?|s|sec|msec)$", re.I)
_NOT_ACCELERATION = re.compile(r"(?:[cm]?m|in|ft)(?:/s(?:ec)?)?|kine", re.I)
_LOOKS_LIKE_UNIT = re.compile(r".*/\s*s.*|.*gal|.*[\d\s*xμumk]g", re.I)
_KINDS = (
    ("acceleration", re.compile(r"(?<![a-z])acc|加速度", re.I)),
    ("velocity", re.compile(r"(?<![a-z])vel|速度", re.I)),
    ("displacement", re.compile(r"(?<![a-z])disp|^dis\b|変位", re.I)),
    ("spectrum", re.compile(r"^(?:period|freq)|周期|振動数|周波数", re.I)),
    ("time", re.compile(r"(?<![a-z])time(?![a-z])|^t$|^sec|時間|時刻", re.I)),
    ("index", re.compile(r"^(?:no\.?|n|i|index|step|sample|番号|ステップ)$", re.I)),
)
_STATED_UNIT = re.compile(
    r"(?:\bunits?\s*(?:of|are|is|[:=,;\t])|単位\s*[:=,;\t]?|\bacc\w*\.?\s+(?:in\s(?!units)|(?=[(\[]))|加速度\s*(?=[(\[]))"
    r"\s*[(\[]?([^\s,;()\[\]]+)",
    re.I,
)
_STATED_STEP = re.compile(
    rf"(?:\bdt|Δt|\btime[ _]?step|\bsampling[ _]interval|時間刻み|時間間隔)\s*(?:[(\[](\w+)[)\]])?\s*[:=,;\t]\s*"
    rf"({NUMBER})(?![\d.]|,\d)\s*(msec|ms|[μu]s)?",
    re.I,
)
_STATED_RATE = re.compile(
    rf"(?:\bsampl(?:e|ing)[ _]?(?:rate|freq\w*)|サンプリング周波数)\s*(?:[(\[]hz[)\]])?\s*[:=,;\t]\s*"
    rf"({NUMBER})(?![\d.]|,\d|\s*khz)",
    re.I,
)
_STATED_OTHER = re.compile(r"\b(velocity|displacement)\s+(?:time|record|history|data|in\b|[(\[])", re.I)


class Title(NamedTuple):
    """The heading of one column."""

    name: str = ""
    kind: str = ""  # one of _KINDS, if the heading says
    unit: str = ""  # as written


def _title(text: str) -> Title:
    units = _BRACKETED.findall(text)
    name = _BRACKETED.sub("", text).strip()
    if find_acceleration_unit(name) or name.lower() in SECONDS or _NOT_ACCELERATION.fullmatch(name):
        units, name = [name], ""  # a row of bare units
    elif suffix := _SUFFIX.search(name):
        units, name = [*units, suffix[1].replace("_", "/")], name[: suffix.start()]
    known = [u for u in units if u.lower() in SECONDS or _NOT_ACCELERATION.fullmatch(u) or find_acceleration_unit(u)]
    unit = next(iter(known or [u for u in units if _LOOKS_LIKE_UNIT.fullmatch(u)] or units[-1:]), "")
    kind = next((kind for kind, pattern in _KINDS if pattern.search(name)), "")
    if unit.lower() in SECONDS and kind != "spectrum":
        kind = "time"
    elif _NOT_ACCELERATION.fullmatch(unit) and kind in ("", "acceleration"):
        kind = "velocity" if "/" in unit or unit.lower() == "kine" else "displacement"
    return Title(name, kind, unit)


def _cells(line: Line, delimiter: str, width: int) -> list[str] | None:
    """A line's cells, if it has one for each column."""
    text = line.text.lstrip("#% ").replace("\r", " ")
    splits = [re.findall(r"(?:[^\s(\[]|\s*[(\[][^)\]]*[)\]])+", text), re.split(r"\t+|\s{2,}", text)]
    if delimiter != " ":
        splits.insert(0, next(csv.reader([text.rstrip(delimiter + " ")[:10_000]], delimiter=delimiter), []))
    return next(([cell.strip(' "') for cell in cells] for cells in splits if len(cells) == width), None)


def column_titles(source: Source, header: Sequence[Line], delimiter: str, width: int) -> list[Title] | None:
    """The headings just above the numbers: one row, or a row of names and a row of units."""
    rows = [_cells(line, delimiter, width) for line in header if re.search(r"\w", line.text)][-2:]
    if not rows or rows[-1] is None or (width == 1 and re.search(r"[:=]", rows[-1][0])):  # a statement, not a heading
        return None
    under_titles = len(rows) == 2 and rows[0] is not None and any(_title(cell).kind for cell in rows[0])
    if under_titles and all(re.search(r"(?<![\w^/])[-+]?\.?\d", cell) for cell in rows[-1]):
        raise source.error(f"{header[-1].text!r} seems to be a damaged row of numbers", header[-1].number)
    titles = [_title(cell) for cell in rows[-1]]
    if len(rows) == 2 and rows[0] is not None and not any(title.name for title in titles):
        return [_title(f"{name} ({title.unit})") for name, title in zip(rows[0], titles, strict=True)]
    return titles


def title_unit(source: Source, title: Title, line: int) -> float | None:
    """The size of the unit in a column's heading. Brackets may hold other things, such as "(NS)" or "(counts)"."""
    unit = find_acceleration_unit(title.unit)
    if unit is None and _LOOKS_LIKE_UNIT.fullmatch(title.unit):
        raise source.error(f"{title.unit!r} is not a known unit of acceleration; correct or remove it", line)
    return unit


def stated_unit(source: Source, header: Sequence[Line], *, titled: bool) -> float | None:
    """The unit of a line such as "Unit: gal". That of a peak value says nothing of the samples.

    `titled` tells that the columns' own headings say which is acceleration.
    """
    found: dict[float, Line] = {}
    for line in header:
        if re.search(r"max|peak|pg[avd]|最大", line.text, re.I):
            continue
        other = None if titled or re.search("acc|wave", line.text, re.I) else _STATED_OTHER.search(line.text)
        if other:
            raise source.error(f"the file holds {other[1].lower()}, not acceleration", line.number)
        for word in _STATED_UNIT.findall(line.text):
            if _NOT_ACCELERATION.fullmatch(word.rstrip(".")):
                if not titled:
                    raise source.error(f"{word!r} is not a unit of acceleration", line.number)
            elif unit := title_unit(source, Title(unit=word.rstrip(".")), line.number):
                found[unit] = line
    if len(found) > 1:
        raise source.error("the header states more than one unit of acceleration", list(found.values())[-1].number)
    return next(iter(found), None)


def stated_step(header: Sequence[Line]) -> tuple[float, int] | None:
    """The step of a line such as "dt = 0.01 s" or "Sampling rate: 100 Hz", and the line's number."""
    for line in header:
        if step := _STATED_STEP.search(line.text):
            size = SECONDS.get((step[1] or step[3] or "s").lower())
            if size is not None:
                return float(step[2]) * size, line.number
        elif (rate := _STATED_RATE.search(line.text)) and float(rate[1]) > 0.0:
            return 1.0 / float(rate[1]), line.number
    return None
