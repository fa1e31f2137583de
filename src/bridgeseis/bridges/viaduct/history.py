"""A viaduct's motion at each sample of one record, with its plots: against time, and as loops."""

import math
import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...results import Axis, Quantity, figures
from ...results.curves import describe
from ...spectra.base_results import History, draw_energies, plotted_span
from ...structures.lumped.results import EnergyHistory, trace_of
from ...structures.lumped.runs import plan
from ...structures.lumped.timing import timed
from ...structures.support_motions import Motion
from ...support.arguments import Array
from ...support.files import PathLike
from .description import ViaductDescription
from .lumped_model import Places, network_of
from .response import check_supports

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LOOPS_ACROSS, _MOST_NAMED = 4, 10


class GroundHistory(History):
    """At the left end."""

    acceleration = Quantity("m/s2", "ground acceleration")


class DeckHistory(History):
    displacement = Quantity("m", "displacement")
    absolute_acceleration = Quantity("m/s2", "absolute acceleration")


class PierHistory(History):
    """`displacement` is the pier's own bending."""

    displacement = Quantity("m", "displacement in bending")
    force = Quantity("N", "force")
    total_force = Quantity("N", "force with the dashpot's")


class DeviceHistory(History):
    deformation = Quantity("m", "deformation")
    force = Quantity("N", "force")
    total_force = Quantity("N", "force with the dashpot's")


@dataclass(frozen=True)
class ViaductHistory:
    """From rest to the record's last sample, or to a collapse. Axes are (deck, time), (pier, time) and so on."""

    ground: GroundHistory
    decks: DeckHistory
    piers: PierHistory
    devices: DeviceHistory
    energies: EnergyHistory
    #: In s; None if it did not collapse.
    collapse_time: float | None = None

    @property
    def time(self) -> Array:
        return self.ground.time

    @property
    def energy_error(self) -> float:
        """The largest gap in the energy balance, over the largest input."""
        return self.energies.energy_error

    @property
    def _title(self) -> str:
        return describe(self.ground) + (
            "" if self.collapse_time is None else f": collapse at {self.collapse_time:.2f} s"
        )

    def plot(
        self, path: PathLike | None = None, *, span: tuple[float, float] | None = None, unit: str = "m/s2"
    ) -> "Figure":
        """Draw the ground, the decks, the piers, the devices and the energies over `span` in s, or the strong part."""
        displacements = np.concatenate([self.decks.displacement, self.piers.displacement])
        shown = [(self.ground, "acceleration", "ground"), (self.decks, "displacement", "decks")]
        shown += [(self.piers, "displacement", "piers' bending"), (self.devices, "deformation", "devices")]
        shown = [each for each in shown if each[0][each[1]].size]
        *panels, energy_panel = figures.stacked_panels(len(shown) + 1, width=9.5)
        for ax, (part, quantity, meaning) in zip(panels, shown, strict=True):
            title, size = figures.axis_title(meaning, part.units[quantity], unit)
            curves = np.atleast_2d(part[quantity]) / size
            ax.set_ylabel(title)
            if part is self.ground:
                ax.plot(self.time, curves[0], color="0.25", linewidth=0.7)
            else:
                _draw_named(ax, self.time, curves, part.axes[1].labels.tolist())
        draw_energies(energy_panel, self.energies)
        energy_panel.legend(fontsize="small", reverse=True, loc="upper left", bbox_to_anchor=(1.0, 1.0), frameon=False)
        energy_panel.set_xlim(plotted_span(self.time, displacements, span))
        figures.title(panels[0], self._title)
        return figures.finish(panels[0], path)

    def plot_loops(self, path: PathLike | None = None) -> "Figure":
        """Draw force against deformation, for each pier and for each device that carried any."""
        loops = list(zip(self.piers.coords["pier"], self.piers.displacement, self.piers.force, strict=True))
        of_devices = zip(self.devices.coords["device"], self.devices.deformation, self.devices.total_force, strict=True)
        loops += [loop for loop in of_devices if loop[2].any()] or ([] if loops else [("", [], [])])
        across = min(len(loops), _LOOPS_ACROSS)
        down = math.ceil(len(loops) / across)
        figure = figures.new_figure(0.8 + 2.6 * max(across, 2), 0.9 + 2.2 * down)
        up_title, size = figures.axis_title("force", "N")
        for k, (name, deformation, force) in enumerate(loops):
            ax = figures.panel(figure.add_subplot(down, across, k + 1))
            colour = "C0" if k < self.piers.axis("pier").size else "C1"
            ax.plot(np.multiply(deformation, 1e3), np.divide(force, size), color=colour, linewidth=0.8)
            ax.locator_params(nbins=5)
            ax.tick_params(labelsize="small")
            figures.title(ax, textwrap.fill(figures.user_text(name), 26))
        figure.supxlabel("Deformation (mm)", fontsize="medium")
        figure.supylabel(up_title, fontsize="medium")
        figures.suptitle(figure, self._title)
        return figures.finish(ax, path)


def _draw_named(ax: "Axes", time: Array, curves: Array, names: list[str]) -> None:
    """Of many curves, only the largest get a colour and a name."""
    named = np.sort(np.argsort(-np.abs(curves).max(axis=1), kind="stable")[:_MOST_NAMED])
    ax.plot(time, np.delete(curves, named, axis=0).T, color="0.75", linewidth=0.6)
    handles = ax.plot(time, curves[named].T, linewidth=0.9)
    figures.legend(ax, handles, [figures.user_text(names[k]) for k in named], beside=True)


def history_of(viaduct: ViaductDescription, motion: Motion, record_axis: Axis, substeps: int | None) -> ViaductHistory:
    check_supports(viaduct, [motion])
    (network,), places = timed([network_of(viaduct)], with_devices=True), Places.of(viaduct)
    found = trace_of(plan(network, [motion], substeps)[0], record_axis)
    (record, time), options = found.energies.axes, found.energies.options

    def axes(name: str, parts: tuple[object, ...]) -> list[Axis]:
        return [record, Axis(name, np.array([part.name for part in parts], dtype=object)), time]  # type: ignore[attr-defined]

    def forces(links: slice) -> dict[str, Array]:
        return {"force": found.force[links], "total_force": found.force[links] + found.drag[links]}

    of_decks = {
        "displacement": found.displacement[places.decks],
        "absolute_acceleration": found.acceleration[places.decks],
    }
    of_piers = {"displacement": found.deformation[places.piers], **forces(places.piers)}
    of_devices = {"deformation": found.deformation[places.devices], **forces(places.devices)}
    ground = motion.acc.reshape(len(motion), -1)[: time.size, 0].copy()
    return ViaductHistory(
        GroundHistory([record, time], {"acceleration": ground}, options),
        DeckHistory(axes("deck", viaduct.decks), of_decks, options),
        PierHistory(axes("pier", viaduct.piers), of_piers, options),
        DeviceHistory(axes("device", viaduct.devices), of_devices, options),
        found.energies,
        found.collapse_time,
    )
