"""The peaks and the histories of lumped-mass models."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from bridgeseis_kernels.lumped import integrator

from ...results import Axis, Quantity, Result, figures
from ...results.curves import draw_curves
from ...spectra.base_results import Energies, History, draw_energies
from ...support.files import PathLike
from ...support.limits import check_result_size
from .step_check import with_checked_step
from .stepping import Batch, Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class MassResponse(Result):
    """Axes (record, mass). Displacements are relative to the first support."""

    main = "peak_displacement"
    peak_displacement = Quantity("m", "peak displacement")
    peak_acceleration = Quantity("m/s2", "peak absolute acceleration")


class LinkResponse(Result):
    """Axes (record, link). `peak_force` is the spring's alone. The residual is where the whole model comes to rest."""

    main = "peak_deformation"
    peak_deformation = Quantity("m", "peak deformation")
    peak_force = Quantity("N", "peak force")
    residual_deformation = Quantity("m", "residual deformation")
    peak_dashpot_force = Quantity("N", "peak force in the dashpot")
    peak_total_force = Quantity("N", "peak force in spring and dashpot together")


@dataclass(frozen=True)
class LumpedResponse:
    masses: MassResponse
    links: LinkResponse


class MassHistory(History):
    displacement = Quantity("m", "displacement")
    absolute_acceleration = Quantity("m/s2", "absolute acceleration")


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


@dataclass(frozen=True)
class LumpedHistory:
    """From rest to the record's last sample, with axes (mass, time), (link, time) and (time)."""

    masses: MassHistory
    links: LinkHistory
    energies: EnergyHistory

    @property
    def energy_error(self) -> float:
        return self.energies.energy_error

    def plot(self, path: PathLike | None = None, *, unit: str = "m/s2") -> "Figure":
        """Draw the links' deformations and total forces, and the energy balance."""
        *panels, energy_panel = figures.stacked_panels(3, height=2.4)
        force = "total_force" if "total_force" in self.links.units else "force"  # older pickles have only that
        for ax, quantity in zip(panels, ("deformation", force), strict=True):
            draw_curves(ax, self.links, quantity, "time", unit, labelled=ax is panels[0])
            ax.label_outer()
        draw_energies(energy_panel, self.energies)
        return figures.finish(panels[0], path)


def run_history(run: Run, record_axis: Axis, link_axis: Axis) -> LumpedHistory:
    masses, links, samples = run.network.masses.size, len(run.network.ends), len(run.motion)
    columns = integrator.MASS_COLUMNS * masses + integrator.LINK_COLUMNS * links + integrator.ENERGIES
    check_result_size(samples, columns, besides=samples * links, advice="trim the record, or ask for the peaks alone")
    run, table = with_checked_step(run), np.zeros((samples, columns))
    Batch([run]).advance(0, samples - 1, table)
    displacement, acceleration, deformation, force, drag, energies = np.split(
        table.T, np.cumsum([masses, masses, links, links, links])
    )
    record, time = Axis("record", record_axis.labels.reshape(())), Axis("time", np.arange(samples) * run.motion.dt, "s")
    options = {"substeps": run.substeps}
    return LumpedHistory(
        MassHistory(
            [record, Axis("mass", np.arange(masses)), time],
            {"displacement": displacement, "absolute_acceleration": acceleration},
            options,
        ),
        LinkHistory(
            [record, link_axis, time],
            {"deformation": deformation, "force": force, "dashpot_force": drag, "total_force": force + drag},
            options,
        ),
        EnergyHistory([record, time], dict(zip(EnergyHistory.quantities, energies, strict=True)), options),
    )
