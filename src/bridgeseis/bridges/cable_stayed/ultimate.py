"""The results of an ultimate-strength analysis, and their plot."""

from typing import TYPE_CHECKING

import numpy as np

from ...results import Quantity, Result, figures
from ...support.files import PathLike
from .drawing import draw_bridge

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class LoadPath(Result):
    """Axis (step). Forces are the girder's beside the left tower; tension and sagging are positive."""

    load_factor = Quantity("", "β, on dead load")
    deflection = Quantity("m", "deflection at mid-span")
    tower_sway = Quantity("m", "sway of the tower's top")
    axial_force = Quantity("N", "axial force")
    moment = Quantity("N m", "moment")


class StayStates(Result):
    """Axis (stay), at the ultimate load."""

    stress = Quantity("Pa", "stress")
    yielded = Quantity("", "whether it has yielded")
    broken = Quantity("", "whether it has broken")


class Ultimate(Result):
    """Every factor here is β, on the dead load. A yield that never came is NaN."""

    main = "load_factor"
    load_factor = Quantity("", "ultimate load factor β, on dead load")
    first_stay_yield = Quantity("", "β at the first yield of a stay")
    first_girder_yield = Quantity("", "β at the first yield of the girder")
    first_tower_yield = Quantity("", "β at the first yield of a tower")
    stays_yielded = Quantity("", "stays that have yielded")
    stays_broken = Quantity("", "stays that have broken")
    deflection = Quantity("m", "deflection at mid-span")
    ending = Quantity("", "limit point, loss of stability or rupture")

    @property
    def path(self) -> LoadPath:
        return self._extras["path"]  # type: ignore[no-any-return]

    @property
    def stays(self) -> StayStates:
        return self._extras["stays"]  # type: ignore[no-any-return]

    @property
    def governed_by(self) -> str:
        """ "stay yield" if elastic stays would carry 2 % more, which takes a second analysis on first use.

        Otherwise "stay rupture", "girder yield", "tower yield" or "elastic buckling".
        """
        from .collapse import what_governs

        if "governed_by" not in self._extras:
            self._extras["governed_by"] = what_governs(self._extras["bridge"], self)
        return str(self._extras["governed_by"])

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Draw the shape of collapse, the load against displacement, and the girder's axial force against moment."""
        figure, steps, girder = figures.new_figure(11.0, 7.5), self.path, self._extras["bridge"].girder
        panels = figure.subplot_mosaic([["shape", "shape"], ["load", "forces"]], height_ratios=[2, 3])
        draw_bridge(panels["shape"], self._extras["mesh"], self._extras["shape"], self.stays.yielded)
        figures.title(
            panels["shape"], f"Mode of collapse at β = {self.load_factor:.3f} ({self.ending}); yielded stays in red"
        )

        load = figures.panel(panels["load"])
        for name in ("deflection", "tower_sway"):
            load.plot(steps[name], steps.load_factor, label=steps.quantities[name].meaning)
        for colour, name in enumerate(("first_stay_yield", "first_girder_yield", "first_tower_yield"), 2):
            if np.isfinite(self[name]):
                load.axhline(float(self[name]), color=f"C{colour}", linestyle=":", label=name.replace("_", " "))
        load.set(xlabel="Displacement (m)", ylabel="Load factor β, on dead load")
        load.legend(fontsize="small", loc="lower right")

        forces, section = figures.panel(panels["forces"]), girder.section
        squash, first_yield = (
            section.area * girder.yield_stress,
            2.0 * section.second_moment / section.depth * girder.yield_stress,
        )
        forces.plot(
            -steps.moment / 1e6, -steps.axial_force / 1e6, marker=".", markersize=3, label="girder at the tower"
        )
        forces.plot(
            [0.0, first_yield / 1e6],
            [squash / 1e6, 0.0],
            "k--",
            linewidth=0.9,
            label="first yield, with no residual stress",
        )
        forces.set(xlabel="Hogging moment (MN·m)", ylabel="Compression (MN)", ylim=(0.0, None))
        forces.legend(fontsize="small", loc="upper right")
        return figures.finish(load, path)
