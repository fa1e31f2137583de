"""Plain text and CSV: columns of numbers, perhaps after a time column and under a few lines of prose."""

import math

import numpy as np

from ...arguments import Array
from .sheet import Sheet, find_sheet
from .source import Channel, Numbers, Source
from .titles import SECONDS, Title, column_titles, stated_step, stated_unit, title_unit

_LAYOUT_REMEDY = "give layout= (--layout): 'channels' for one channel per column, or 'samples' for consecutive samples"


def recognises(source: Source) -> bool:
    return True


def read(source: Source) -> list[Channel]:
    sheet, counted_step = _without_count_line(source, find_sheet(source))
    numbers = sheet.numbers
    width = int(numbers.widths()[0])
    source.table(numbers, width, short_end=source.layout == "samples")
    table = np.pad(numbers.values, (0, -numbers.values.size % width), constant_values=np.nan).reshape(-1, width)
    titles = column_titles(source, sheet.header, sheet.delimiter, width) or [Title()] * width
    order = sorted(range(width), key=lambda k: titles[k].kind != "time")
    if order[0] > 0 and source.layout != "samples" and titles[0].name:  # a titled time column may stand anywhere
        order.sort(key=lambda k: titles[k].kind != "index")
        table, titles = table[:, order], [titles[k] for k in order]
    title_line = sheet.header[-1].number if sheet.header else numbers.first_line

    first, row_step = _leading_columns(source, numbers, table, titles)
    wanted = [k for k in range(first, width) if titles[k].kind in ("", "acceleration")]
    if first == width:
        raise source.error("there is no column of acceleration", title_line)
    if not wanted or any(title.kind == "spectrum" for title in titles):
        kind = "a spectrum" if wanted or titles[first].kind == "spectrum" else titles[first].kind
        raise source.error(f"the file holds {kind}, not acceleration against time", title_line)
    for k in wanted:
        if first and len(table) > 8 and _mostly_rises(table[:, k]) and not titles[k].kind and len(wanted) > 1:
            raise source.error(f"column {k + 1} looks like a second time column; keep one", numbers.first_line)

    units = [title_unit(source, titles[k], title_line) for k in wanted]
    if None in units:
        general = stated_unit(source, sheet.header, titled=any(titles[k].kind for k in wanted))
        units = [unit or general for unit in units]
    values = table[:, wanted]
    named = any(title.kind or title.unit for title in titles) or all(0 < len(t.name) <= 3 for t in titles)
    consecutive = len(wanted) > 1 and _is_consecutive(source, numbers, values, has_time=first > 0, named=named)

    stated = counted_step or stated_step(sheet.header)
    dt = stated[0] if stated else None
    if row_step is not None:
        dt = row_step / len(wanted) if consecutive else row_step
        if stated and not math.isclose(stated[0], dt, rel_tol=1e-3):
            raise source.error(f"the header gives a step of {stated[0]:g} s, the time column {dt:g} s", stated[1])
    if consecutive:
        return [Channel(values[~np.isnan(values)], dt, units[0])]
    names = [titles[k].name if named and titles[k].name else str(n + 1) for n, k in enumerate(wanted)]
    return [Channel(column, dt, unit, name) for column, unit, name in zip(values.T, units, names, strict=True)]


def _without_count_line(source: Source, sheet: Sheet) -> tuple[Sheet, tuple[float, int] | None]:
    """Take off a first line of "count" or "count step", and return the step with its line number."""
    values, line_ends, first_line = sheet.numbers
    widths = sheet.numbers.widths()
    width, count = int(widths[0]), values[0]
    if widths.size < 3 or width > 2 or count < 2 or not count.is_integer():
        return sheet, None
    # Data could start with the same number by chance, but would then not stand out from the next row.
    stands_out = width != widths[1] or abs(values[width]) < 0.1 * count
    if not (stands_out and count in (values.size - width, widths.size - 1)):
        if width == 2 and widths[1] != 2 and 0.0 < values[1] <= 1.0:
            source.check_count(int(count), values.size - width, first_line)
        return sheet, None
    rest = sheet._replace(numbers=Numbers(values[width:], line_ends[1:] - width, first_line + 1))
    return rest, (float(values[1]), first_line) if width == 2 else None


def _mostly_rises(column: Array) -> bool:
    """True of times, even with a gap, a repeat or too few digits; never of a motion."""
    with np.errstate(over="ignore"):
        steps = np.diff(column[~np.isnan(column)])
    return bool(steps.size and np.mean(steps < 0) <= 0.02 and np.mean(steps > 0) >= 0.09 and steps.sum() > 0)


def _leading_columns(source: Source, numbers: Numbers, table: Array, titles: list[Title]) -> tuple[int, float | None]:
    """How many columns hold row numbers or times, and the time from row to row if one of them gives it."""
    rows, width = table.shape
    first = 0
    counts_rows = rows > 1 and np.array_equal(table[:, 0], table[0, 0] + np.arange(rows))
    if width > 1 and (titles[0].kind == "index" or (counts_rows and not titles[0].kind)):
        first = 1
    title = titles[first]
    if first == width - 1 or not (title.kind == "time" or (not title.kind and _mostly_rises(table[:, first]))):
        return first + (title.kind == "time" and width > 1), None
    if title.unit and title.unit.lower() not in SECONDS:
        raise source.error(f"times must be in s or ms, not {title.unit!r}", numbers.first_line - 1)
    if rows == 1:
        return first + 1, None

    times = table[:, first]
    step = (float(times[-1]) - float(times[0])) / (rows - 1)
    # Rounding moves a printed time by a small part of a step; a lost or repeated row moves one by half or more.
    if not 0.0 < step < 1e100 or np.abs(times - (times[0] + step * np.arange(rows))).max() > 0.26 * step:
        steps = np.diff(times.clip(-1e100, 1e100))
        row = int(np.abs(steps - np.median(steps)).argmax()) + 1
        raise source.error(
            f"the times are not evenly spaced: {times[row]:g} follows {times[row - 1]:g}, "
            f"and the usual step is {np.median(steps):g}",
            numbers.line_of(row * width),
        )
    if step >= 1.0 and not title.unit:
        raise source.error(
            f'the first column steps by {step:g}, too much for seconds; title it "time (ms)" or "time (s)"',
            numbers.first_line,
        )
    return first + 1, float(f"{step * SECONDS.get(title.unit.lower(), 1.0):.12g}")


def _is_consecutive(source: Source, numbers: Numbers, values: Array, *, has_time: bool, named: bool) -> bool:
    """Whether the values of a row are consecutive samples of one channel. Never guessed."""
    if source.layout is not None:
        return source.layout == "samples"
    if not has_time and not named:
        raise source.error(
            f"{values.shape[1]} values in a row and no time column; {_LAYOUT_REMEDY}", numbers.first_line
        )
    # A row's last value is nearer to the next row's first than to its last only if the rows run on.
    small = values.clip(-1e100, 1e100)
    if len(values) > 8 and np.abs(small[1:, 0] - small[:-1, -1]).sum() < 0.7 * np.abs(np.diff(small[:, -1])).sum():
        raise source.error(f"each row seems to run on into the next; {_LAYOUT_REMEDY}", numbers.first_line)
    return False
