"""What scaling and matching share: the periods that they fit, and the plot of spectra beside their target."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import InputError
from ...results import Result, figures
from ...results.curves import set_logarithmic
from ...support.arguments import Array, axis_values

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PERIOD_RANGE = (0.1, 5.0)


def fitted_periods(period_range: tuple[float, float], count: int = 100) -> Array:
    ends = axis_values(period_range, "period_range", least=1e-3, most=100.0)
    if ends.shape != (2,) or ends[0] > ends[1]:
        raise InputError(f"period_range: expected the shortest and the longest period, got {period_range!r}")
    return np.geomspace(ends[0], ends[1], count)


def draw_fit(ax: "Axes", fit: Result, periods: Array, curves: dict[str, Array], target: Array, unit: str) -> None:
    """Curves by their labels, then the target that the options of `fit` name."""
    size = figures.label_axes(ax, ("period", "s"), (fit.options["quantity"].upper(), "m/s2"), unit).size
    marker = "o" if periods.size == 1 else ""
    handles: list[Any] = []
    for label, values in curves.items():
        several = values.ndim > 1
        style = {"color": "0.65", "linewidth": 0.6} if several else {"color": f"C{len(handles)}", "linewidth": 1.3}
        handles.append(ax.plot(periods, values.T / size, label=label, marker=marker, **style)[0])  # type: ignore[arg-type]
    handles += ax.plot(periods, target / size, color="black", linestyle="--", linewidth=1.3, marker=marker)
    set_logarithmic(ax)
    figures.title(ax, figures.user_text(fit.options["target"]))
    figures.legend(ax, handles, [*curves, "target"])
