"""Samples at uneven times, brought to even steps."""

from collections.abc import Callable

import numpy as np

from ....errors import warn
from ....support.arguments import Array
from ....support.limits import check_samples
from ..source import Source

#: A longer gap, in usual steps, is a damaged time or a lost part of the record.
_LONGEST_GAP = 50


def even_step(times: Array) -> float | None:
    """The step, if the times are even.

    Rounding moves a printed time by a small part of a step; a lost or repeated row moves one by half or more.
    """
    step = (float(times[-1]) - float(times[0])) / max(times.size - 1, 1)
    even = 0.0 < step < 1e100 and np.abs(times - (times[0] + step * np.arange(times.size))).max() <= 0.26 * step
    return float(f"{step:.12g}") if even else None


def evenly_spaced(
    source: Source, times: Array, values: Array, line_of: Callable[[int], int], *, repeats: bool = False
) -> tuple[Array, float, list[dict[str, float]]]:
    """Columns of values at even steps, that step, and for each column what it was before.

    With `repeats`, rounding may have made two times the same.
    """
    if (step := even_step(times)) is not None:
        return values, step, [{}] * values.shape[1]
    if times.size < 2:
        raise source.error("one time gives no step", line_of(0))
    steps = np.diff(times.clip(-1e100, 1e100))
    step = float(f"{np.median(steps):.6g}")
    wrong = np.flatnonzero((steps < 0.0 if repeats and step > 0.0 else steps <= 0.0) | (steps > _LONGEST_GAP * step))
    if wrong.size:
        row = int(wrong[0]) + 1
        raise source.error(
            f"the time {times[row]:g} follows {times[row - 1]:g}, and the usual step is {step:g}", line_of(row)
        )
    span = float(steps.sum())
    check_samples(span / step, source.name)
    grid = times[0] + step * np.arange(int(span / step + 1e-6) + 1)
    values = values.clip(-1e100, 1e100)
    even = np.column_stack([np.interp(grid, times, column) for column in values.T])
    before, after = np.abs(values).max(axis=0), np.abs(even).max(axis=0)
    loss = float(np.max((before - after) / np.maximum(before, 1e-300)))
    warn(
        f"{source.name}, line {line_of(int(np.abs(steps - step).argmax()) + 1)}: the steps are uneven "
        f"({steps.min():.4g} to {steps.max():.4g}); {times.size} samples were interpolated linearly to {grid.size} "
        f"at the median step of {step:g}, which lowers the peak by {100 * loss:.1f} %"
    )
    notes = {"original_samples": times.size, "original_dt": span / (times.size - 1)}
    return even, step, [{**notes, "original_pga": peak} for peak in before.tolist()]
