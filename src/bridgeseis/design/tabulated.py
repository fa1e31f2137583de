"""A user's own design spectrum, from a table."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, warn
from ..records.formats.plain_text.sheet import find_sheet
from ..records.formats.plain_text.spectral import is_period
from ..records.formats.plain_text.titles import Title, column_titles, stated_unit, title_unit
from ..records.formats.source import Line, Source
from ..support.archives import only_member
from ..support.arguments import Array, axis_values, choice, number
from ..support.files import PathLike
from ..units import acceleration_unit
from .spectrum import DesignSpectrum, checked_correction, correction

_STATED_DAMPING = re.compile(
    r"(?:(?<![a-z])h\s*=|damping(?: ratio)?\s*[=:]?|減衰(?:定数|比)?\s*[=:]?)\s*(?P<after>\d*\.?\d+)\s*%?"
    r"|(?P<before>\d*\.?\d+)\s*%[- ]?(?:damp|減衰)",
    re.I,
)


@dataclass(frozen=True, eq=False, repr=False)
class _Table(DesignSpectrum):
    periods: Array
    values: Array
    damping: float
    damping_correction: str | None
    interpolation: str

    @property
    def usual_range(self) -> tuple[float, float]:
        return float(self.periods[0] or 0.2 * self.periods[1]), float(self.periods[-1])

    @property
    def shortest_period(self) -> float:
        return float(self.periods[0])

    def _values(self, periods: Array, dampings: Array) -> Array:
        first, last = self.periods[0], self.periods[-1]
        outside = periods[(periods < first * (1 - 1e-9)) | (periods > last * (1 + 1e-9))]
        if outside.size:
            farthest = outside.min() if outside.min() < first else outside.max()
            how = ", as by a row for T = 0 with the peak ground acceleration" * bool(farthest < first)
            raise InputError(
                f"periods: {self.name} covers {first:g} to {last:g} s, not {farthest:g} s; extend the table{how}"
            )
        values = np.interp(periods, self.periods, self.values)
        if self.interpolation == "log":
            known, inside = self.periods > 0.0, periods >= self.periods[int(first == 0.0)]
            values[inside] = np.exp(
                np.interp(np.log(periods[inside]), np.log(self.periods[known]), np.log(self.values[known]))
            )
        return np.asarray(values * correction(self, self.damping_correction, self.damping, dampings))


def table(
    periods: ArrayLike,
    values: ArrayLike,
    *,
    unit: str = "m/s2",
    quantity: Literal["sa", "psa"] = "sa",
    damping: float = 0.05,
    damping_correction: str | None = None,
    interpolation: Literal["log", "linear"] = "log",
    name: str = "table",
) -> DesignSpectrum:
    """Make a design spectrum through given points. It is never extrapolated.

    Args:
        periods: In seconds, rising or falling.
        values: The accelerations.
        unit: Of those: "m/s2", "gal", "g" and so on.
        quantity: What they stand for: absolute ("sa") or pseudo-acceleration ("psa").
        damping: The fraction of critical that they are for.
        damping_correction: "road_bridge", "building_law" or "eurocode8", to allow other dampings.
        interpolation: Straight lines on logarithmic axes (but from T = 0, on linear ones), or all on linear ones.
        name: For plots and tables.

    Returns:
        A `DesignSpectrum`.
    """
    periods, values = axis_values(periods, "periods", least=0.0), axis_values(values, "values", above=0.0)
    if periods.shape != values.shape or periods.size < 2:
        raise InputError(f"expected as many periods as values, and at least 2; got {periods.size} and {values.size}")
    order = slice(None, None, 1 if periods[0] < periods[-1] else -1)
    periods, values = periods[order], values[order] * acceleration_unit(unit)
    if (wrong := np.flatnonzero(np.diff(periods) <= 0.0)).size:
        raise InputError(f"periods: {periods[wrong[0] + 1]:g} s next to {periods[wrong[0]]:g} s is out of order")
    choice(quantity, "quantity", ("sa", "psa"))
    choice(interpolation, "interpolation", ("log", "linear"))
    damping = number(damping, "damping", least=0.0, most=1.0)
    return _Table(name, quantity, periods, values, damping, checked_correction(damping_correction), interpolation)


def _source(path: Any) -> Source:
    if hasattr(path, "to_csv"):
        return Source(
            "table", path.to_csv(index=np.size(path) == len(path)).encode()
        )  # a lone column has its periods in the index
    return Source(os.fspath(path), only_member(os.fspath(path)).data)


def _is_swapped(source: Source, titles: list[Title], columns: Array) -> bool:
    """Whether the periods are in the second column. Without titles to say so, that is only likely, and warns."""
    if is_period(titles[0]) or is_period(titles[1]):
        return not is_period(titles[0])
    in_order = [bool((steps > 0).all() or (steps < 0).all()) for steps in np.diff(columns.clip(-1e100, 1e100))]
    if in_order == [False, True]:
        warn(
            f"{source.name}: only the second column is in order, so it is taken for the periods; title it 'period (s)'"
        )
    return in_order == [False, True]


def _warn_of_other_damping(name: str, header: Sequence[Line], damping: float) -> None:
    for line in header:
        if found := _STATED_DAMPING.search(line.text):
            value = float(found["before"] or found["after"])
            stated = value / 100.0 if "%" in found[0] or value >= 1.0 else value
            if not math.isclose(stated, number(damping, "damping")):
                warn(
                    f"{name}, line {line.number}: the table seems to be for a damping of {stated:g}, but is taken for "
                    f"{damping:g}; give damping={stated:g}"
                )
            return


def read_table(
    path: PathLike,
    *,
    unit: str | None = None,
    quantity: Literal["sa", "psa"] | None = None,
    damping: float = 0.05,
    damping_correction: str | None = None,
    interpolation: Literal["log", "linear"] = "log",
) -> DesignSpectrum:
    """Read a design spectrum from a table of two columns, period and acceleration.

    Args:
        path: A file, written in any way that a record may be; a workbook's sheet, as in "book.xlsx!Sheet1"; or a
            DataFrame.
        unit: Of the accelerations, if the titles do not state it.
        quantity: "sa" or "psa", likewise.
        damping, damping_correction, interpolation: As for `table`.

    Returns:
        A `DesignSpectrum`.
    """
    source = _source(path)
    name, sheet = source.name, find_sheet(source)
    source.table(sheet.numbers, 2)
    titles = column_titles(source, sheet.header, sheet.delimiter, 2) or [Title(), Title()]
    columns = sheet.numbers.values.reshape(-1, 2).T
    order = slice(None, None, -1 if _is_swapped(source, titles, columns) else 1)
    (first, second), (periods, values) = titles[order], columns[order]
    line = sheet.numbers.first_line - 1
    if re.search(r"freq|hz|振動数|周波数|^ms", first.unit + first.name, re.I) or first.kind == "acceleration":
        raise source.error("the first column must be the period in seconds", line)
    if second.kind not in ("", "acceleration") or re.match(r"p?s[vd](?![a-z])", second.name, re.I):
        raise source.error("the second column must be an acceleration", line)
    stated = title_unit(source, second, line) or stated_unit(source, sheet.header, titled=False)
    given = None if unit is None else acceleration_unit(unit)
    size = stated or given
    if size is None:
        ways = 'unit="gal" in read_table'
        if not hasattr(path, "to_csv"):
            ways = f'"{name},unit=gal" on the command line, or {ways} or under a model\'s [spectrum]'
        raise source.error(
            "the file does not state its unit; title the column as in 'sa (gal)', or give the unit: if it is gal, "
            f"write {ways}"
        )
    _warn_of_other_damping(name, sheet.header, damping)
    if given not in (None, size):
        warn(f"{name}: the file states another unit ({size:g} m/s2), so unit={unit!r} is not used")
    try:
        return table(
            periods,
            values * size,
            quantity=quantity or ("psa" if re.search("psa|pseudo|擬似|疑似", second.name, re.I) else "sa"),
            damping=damping,
            damping_correction=damping_correction,
            interpolation=interpolation,
            name=name,
        )
    except InputError as error:
        raise source.error(str(error)) from None
