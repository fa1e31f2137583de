"""A plot of a Result over named parts: a bar for the mean of each, and a dot for each record."""

from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError
from . import figures
from .curves import describe
from .labelled import Labelled
from .naming import label_texts

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_dots(ax: "Axes | None", result: Labelled, quantity: str, along: str, unit: str) -> "Axes":
    """Only the records and `along` vary. Parts and records that have only NaN are left out."""
    names = np.array(label_texts(result, result.axis(along)), dtype=object)
    values = np.moveaxis(result.on_all_axes(quantity), result.axes.index(result.axis(along)), -1)
    values = values.reshape(-1, names.size).astype(float)
    count = len(values)
    known = np.isfinite(values)
    if not known.any():
        raise InputError(f"quantity: {quantity} is NaN for every {along} and record, so there is nothing to draw")
    title, size = figures.axis_title(result.quantities[quantity].meaning, result.units[quantity], unit)
    names, values = names[known.any(axis=0)], values[known.any(axis=1)][:, known.any(axis=0)] / size
    ax, rows = figures.panel(ax, height=1.6 + 0.27 * names.size), np.arange(names.size)
    bars = ax.barh(rows, values.mean(axis=0), 0.62, color="#9ec3e0", zorder=2)
    if count > 1:
        dots = ax.plot(values.T, rows, "o", color="0.2", markersize=3, alpha=0.7, zorder=3)
        figures.legend(ax, [bars, dots[0]], ["mean", "each record"])
    figures.name_rows(ax, [figures.user_text(name) for name in names])
    ax.set_xlabel(title)
    left_out = f", without the {count - len(values)} that gave no value" * (len(values) < count)
    figures.title(ax, f"{count} records{left_out}" if count > 1 else describe(result))
    return ax
