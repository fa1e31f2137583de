"""What all spectra, and all time histories, have in common."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..results import Result, figures
from ..results.curves import draw_curves, set_period_scale
from ..support.arguments import Array, bounded_array, choice
from ..support.files import PathLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: The strong part of a history is that in which its squared velocities sum from one of these shares to the other.
_STRONG_PART = 0.002, 0.99
_ENERGY_SINKS = ("hysteretic_energy", "damping_energy", "strain_energy", "kinetic_energy")


class Spectrum(Result):
    """A result over records, dampings and periods."""

    @property
    def periods(self) -> Array:
        """In seconds, in the order given."""
        return self.coords["period"]

    @property
    def damping(self) -> Array:
        return self.coords["damping"]

    @property
    def names(self) -> NDArray[np.object_]:
        """The records' names."""
        return self.coords["record"]

    def plot(
        self,
        path: PathLike | None = None,
        *,
        quantity: str | None = None,
        style: Literal["log", "linear"] = "log",
        unit: str = "m/s2",
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Draw one quantity against period, and save it if a path is given."""
        choice(style, "style", ("log", "linear"))
        ax = figures.panel(ax, height=5.5)
        draw_curves(ax, self, quantity or self.main, "period", unit)
        set_period_scale(ax, self, style)
        return figures.finish(ax, path)


class History(Result):
    """A result over time."""

    @property
    def time(self) -> Array:
        """Seconds from the record's first sample."""
        return self.coords["time"]


class Energies(History):
    """A history with the energy put in and the four places where it goes."""

    @property
    def energy_error(self) -> float:
        """The largest gap between the input energy and the sum of the other four, over the largest input."""
        gap = np.abs(self["input_energy"] - sum(self[name] for name in _ENERGY_SINKS)).max()
        return float(gap / np.abs(self["input_energy"]).max()) if gap else 0.0


def plotted_span(time: Array, displacements: Array, span: tuple[float, float] | None) -> tuple[float, float]:
    """The span that a user asked for, or else the times between which nearly all the motion lies, with a margin."""
    if span is not None:
        ends = bounded_array(span, "span")
        if ends.shape != (2,) or ends[0] >= ends[1]:
            raise InputError(f"span: expected a start and a later end in s, got {span!r:.60}")
        return float(ends[0]), float(ends[1])
    work = np.cumsum(np.sum(np.diff(np.atleast_2d(displacements), prepend=0.0) ** 2, axis=0))
    if not work[-1]:
        return 0.0, max(float(time[-1]), 1e-3)
    start, end = time[np.searchsorted(work, work[-1] * np.array(_STRONG_PART))].tolist()
    margin = 0.08 * (end - start) + 0.5
    return max(start - margin, 0.0), min(end + margin, float(time[-1]))


def plot_panels(history: History, quantities: Sequence[str], path: PathLike | None, unit: str = "m/s2") -> "Figure":
    """Draw some quantities against time, one above the other."""
    panels = figures.stacked_panels(len(quantities), height=2.2)
    for ax, quantity in zip(panels, quantities, strict=True):
        draw_curves(ax, history, quantity, "time", unit, labelled=ax is panels[0])
        ax.set_ylabel(ax.get_ylabel().replace(" (", "\n("))
        ax.margins(x=0.0)
        ax.label_outer()
    return figures.finish(panels[0], path)


def draw_energies(ax: "Axes", energies: Energies) -> None:
    """Stack the four places where energy goes, under the line of the energy put in."""
    title, size = figures.axis_title("energy", energies.units["input_energy"])
    labels = [energies.quantities[name].meaning for name in _ENERGY_SINKS]
    ax.stackplot(energies.time, *(energies[name].clip(0.0) / size for name in _ENERGY_SINKS), labels=labels, alpha=0.7)
    if (released := energies["strain_energy"].clip(max=0.0)).min() < -1e-3 * energies["input_energy"].max():
        ax.fill_between(energies.time, released / size, color="0.6", label="released by gravity")
    ax.plot(energies.time, energies["input_energy"] / size, color="black", linewidth=0.8, label="input")
    ax.set(xlabel="Time (s)", ylabel=title, xmargin=0.0)
    ax.legend(fontsize="small", loc="best", reverse=True, framealpha=0.6)
