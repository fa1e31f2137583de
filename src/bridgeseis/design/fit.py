"""What scaling and matching share: the periods that they fit, and the plot of spectra beside their target."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..arguments import Array, axis_values
from ..errors import InputError
from ..results import Result, figures
from ..results.curves import set_period_scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PERIOD_RANGE = (0.1, 5.0)


def fitted_periods(period_range: tuple[float, float], count: int = 100) -> Array:
    ends = axis_values(period_range, "period_range", least=1e-3, most=100.0)
    if ends.shape != (2,) or ends[0] > ends[1]:
        raise InputError(f"period_range: expected the shortest and the longest period, got {period_range!r}")
    return np.geomspace(ends[0], ends[1], count)


def draw_fit(ax: "Axes", spectra: Result, curves: dict[str, Array], title: str, unit: str) -> None:
    """Curves by their labels, then the target of `spectra`, in its period range."""
    heading, size = figures.axis_title(spectra.options["quantity"].upper(), "m/s2", unit)
    periods = spectra.coords["period"]
    handles: list[Any] = []
    for label, values in curves.items():
        several = values.ndim > 1
        style = {"color": "0.65", "linewidth": 0.6} if several else {"color": f"C{len(handles)}", "linewidth": 1.3}
        handles.append(ax.plot(periods, values.T / size, label=label, **style)[0])  # type: ignore[arg-type]
    target = np.reshape(spectra["target"], (-1, periods.size))[0]
    handles += ax.plot(periods, target / size, color="black", linestyle="--", linewidth=1.3)
    ax.set(xlabel="Period (s)", ylabel=heading)
    set_period_scale(ax, spectra, "log")
    figures.title(ax, figures.user_text(title))
    figures.legend(ax, handles, [*curves, "target"])
