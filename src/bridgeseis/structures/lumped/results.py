"""The peaks and the histories of lumped-mass models."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis_kernels.lumped import histories, links

from ...errors import warn
from ...results import Axis, Quantity, Result, figures
from ...results.bundles import Bundle
from ...results.curves import describe
from ...spectra.base_results import Energies, History
from ...spectra.history_plots import Loop, Span, draw_energies, draw_loops, draw_named, loops_of, plotted_span
from ...support.arguments import Array
from ...support.files import PathLike
from ...support.limits import check_result_size
from .batch import Batch
from .runs import Run
from .step_check import with_checked_step

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class MassResponse(Result):
    """Axes (record, mass). Displacements are relative to the first support."""

    main = "peak_displacement"
    peak_displacement = Quantity("m", "peak displacement")
    peak_acceleration = Quantity("m/s2", "peak absolute acceleration")


class RotationResponse(Result):
    """Axes (record, rotation)."""

    main = "peak_rotation"
    peak_rotation = Quantity("rad", "peak rotation")


class LinkResponse(Result):
    """Axes (record, link). `peak_force` is the spring's alone. The residual is where the whole model comes to rest."""

    main = "peak_deformation"
    peak_deformation = Quantity("m", "peak deformation")
    peak_force = Quantity("N", "peak force")
    residual_deformation = Quantity("m", "residual deformation")
    peak_dashpot_force = Quantity("N", "peak force in the dashpot")
    peak_total_force = Quantity("N", "peak force in spring and dashpot together")


@dataclass(frozen=True, repr=False)
class LumpedResponse(Bundle):
    """The peaks of a lumped-mass model. Those of a run that `collapsed` are NaN.

    Args:
        masses: With axes (record, mass).
        links: With axes (record, link).
        rotations: With axes (record, rotation); None for a model without inertias.
    """

    masses: MassResponse
    links: LinkResponse
    rotations: RotationResponse | None = None

    @property
    def collapsed(self) -> NDArray[np.bool_]:
        """For each record, whether a link reached its `collapse_deformation`."""
        return np.asarray(np.isnan(self.links.peak_deformation).all(axis=-1))


class MassHistory(History):
    displacement = Quantity("m", "displacement")
    absolute_acceleration = Quantity("m/s2", "absolute acceleration")


class RotationHistory(History):
    angle = Quantity("rad", "rotation")


class LinkHistory(History):
    deformation = Quantity("m", "deformation")
    force = Quantity("N", "spring force")
    dashpot_force = Quantity("N", "dashpot force")
    total_force = Quantity("N", "total force")


class EnergyHistory(Energies):
    input_energy = Quantity("J", "input")
    kinetic_energy = Quantity("J", "kinetic")
    damping_energy = Quantity("J", "damping")
    strain_energy = Quantity("J", "recoverable strain")
    hysteretic_energy = Quantity("J", "hysteretic")


class Panel(NamedTuple):
    """Of the overview of a history."""

    history: History
    quantity: str
    meaning: str


class HistoryBundle(Bundle):
    """The histories of a model's parts and its energies, from rest to the record's last sample or to a collapse."""

    energies: EnergyHistory
    collapse_time: float | None

    @property
    def time(self) -> Array:
        """Seconds from the record's first sample."""
        return self.energies.time

    @property
    def energy_error(self) -> float:
        """The largest gap in the energy balance, over the largest input."""
        return self.energies.energy_error

    def _panels(self) -> list[Panel]:
        raise NotImplementedError

    def _loops(self) -> list[Loop]:
        raise NotImplementedError

    def _title(self) -> str:
        collapse = "" if self.collapse_time is None else f": collapse at {self.collapse_time:.2f} s"
        return describe(self.energies) + collapse

    def plot(
        self,
        path: PathLike | None = None,
        *,
        quantity: str | None = None,
        unit: str = "m/s2",
        ax: "Axes | None" = None,
        span: Span = None,
    ) -> "Figure":
        """Draw the parts' motion and the energies against time.

        Args:
            span: The start and the end of the time shown, in s. By default the strong part.
            path, quantity, unit, ax: As for `Result.plot`.

        Returns:
            The Matplotlib figure.
        """
        shown = [each for each in self._panels() if each.history[each.quantity].size]
        moving = [each for each in shown if each.history.units[each.quantity] == "m"]
        motion = np.concatenate([each.history[each.quantity].reshape(-1, np.size(self.time)) for each in moving])
        ends = plotted_span(self.time, motion, span)
        if ax is not None or quantity is not None:
            owner = moving[0].history if quantity is None else self._owner(quantity)
            one = History(owner.axes, {name: owner.on_all_axes(name) for name in owner.units}, None, owner.quantities)
            return one.plot(path, quantity=quantity, unit=unit, ax=ax, span=ends)
        *panels, energy_panel = figures.stacked_panels(len(shown) + 1, width=9.5)
        for panel, (history, name, meaning) in zip(panels, shown, strict=True):
            if len(history.axes) == 2:
                size = figures.label_axes(panel, ("time", "s"), (meaning, history.units[name]), unit).size
                panel.plot(self.time, history[name] / size, color="0.25", linewidth=0.7)
            else:
                draw_named(panel, history, name, meaning, unit)
            panel.set_xlabel("")
        draw_energies(energy_panel, self.energies)
        energy_panel.set_xlim(ends)
        figures.title(panels[0], self._title())
        return figures.finish(panels[0], path)

    def plot_loops(self, path: PathLike | None = None) -> "Figure":
        """Draw force against deformation, in a panel for each part that carried any.

        Args:
            path: As for `Result.plot`.

        Returns:
            The Matplotlib figure.
        """
        return figures.finish(draw_loops(self._loops(), self._title()), path)


@dataclass(frozen=True, repr=False)
class LumpedHistory(HistoryBundle):
    """The response of a lumped-mass model from rest to the record's last sample, or to a collapse.

    Args:
        masses: With axes (mass, time).
        links: With axes (link, time).
        energies: The energy balance.
        rotations: With axes (rotation, time); None for a model without inertias.
        collapse_time: In s; None if it did not collapse.
    """

    masses: MassHistory
    links: LinkHistory
    energies: EnergyHistory
    rotations: RotationHistory | None = None
    #: In s; None if it did not collapse.
    collapse_time: float | None = None

    @property
    def _force(self) -> str:
        return "total_force" if "total_force" in self.links.units else "force"  # older pickles have only that

    def _panels(self) -> list[Panel]:
        return [Panel(self.links, name, self.links.quantities[name].meaning) for name in ("deformation", self._force)]

    def _loops(self) -> list[Loop]:
        return loops_of(self.links, "deformation", self._force, "C0")


class Trace(NamedTuple):
    """A run at each sample. The first two have axes (mass, time), and the next three (link, time)."""

    displacement: Array
    acceleration: Array
    deformation: Array
    force: Array
    drag: Array
    energies: EnergyHistory
    collapse_time: float | None


def trace_of(run: Run, record_axis: Axis) -> Trace:
    """It ends with the last sample before a collapse, and warns of that."""
    masses, count, samples = run.network.masses.size, len(run.network.ends), len(run.motion)
    columns = histories.MASS_COLUMNS * masses + histories.LINK_COLUMNS * count + histories.ENERGIES
    check_result_size(samples, columns, besides=samples * count, advice="trim the record, or ask for the peaks alone")
    run, table = with_checked_step(run), np.zeros((samples, columns))
    batch, fine = Batch([run]), min(run.fine_samples, samples - 1)
    if fine:
        batch.run_for([fine], run.fine_substeps, history=table)
    batch.run_for([samples - 1 - fine], run.substeps, history=table[fine:])
    *parts, energies = np.split(table.T, np.cumsum([masses, masses, count, count, count]))
    collapse_time, (_, _, deformation, _, _) = None, parts
    if batch.collapsed().item():
        limits = np.where(run.network.kinds == links.LINEAR, run.network.properties[:, links.LIMIT], np.inf)
        samples = int(np.any(np.abs(deformation) >= limits[:, None], axis=0).argmax())
        collapse_time = samples * run.motion.dt
        warn(f"{run.motion.name or 'the record'}: the model collapses at {collapse_time:.2f} s, where its history ends")
    axes = [Axis("record", record_axis.labels.reshape(())), Axis("time", np.arange(samples) * run.motion.dt, "s")]
    named = dict(zip(EnergyHistory.quantities, energies[:, :samples], strict=True))
    balance = EnergyHistory(axes, named, {"substeps": run.fine_substeps or run.substeps})
    return Trace._make([*(part[:, :samples] for part in parts), balance, collapse_time])


def run_history(
    run: Run, record_axis: Axis, link_axis: Axis, mass_axis: Axis, rotation_axis: Axis | None = None
) -> LumpedHistory:
    """The network's rotations come after its masses."""
    found, count = trace_of(run, record_axis), mass_axis.size
    (record, time), options = found.energies.axes, found.energies.options
    of_masses = {"displacement": found.displacement[:count], "absolute_acceleration": found.acceleration[:count]}
    of_links = {
        "deformation": found.deformation,
        "force": found.force,
        "dashpot_force": found.drag,
        "total_force": found.force + found.drag,
    }
    angles = {"angle": found.displacement[count:]}
    return LumpedHistory(
        MassHistory([record, mass_axis, time], of_masses, options),
        LinkHistory([record, link_axis, time], of_links, options),
        found.energies,
        RotationHistory([record, rotation_axis, time], angles, options) if rotation_axis else None,
        found.collapse_time,
    )
