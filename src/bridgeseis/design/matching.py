"""Spectrum-compatible motions made from real ones."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import number
from ..errors import InputError, warn
from ..files import PathLike
from ..records.integrals import integrals
from ..records.record import Record
from ..records.suite import one_record
from ..results import Axis, Quantity, Result, figures
from ..spectra import response_spectrum
from .adjusting import Adjuster
from .fit import PERIOD_RANGE, draw_fit, fitted_periods
from .spectrum import DesignSpectrum, checked_target

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Match(Result):
    """A matched motion, `record`, and its spectrum at 100 periods. Misfit is the spectrum over the target, less 1."""

    main = "matched"
    target = Quantity("m/s2", "target")
    original = Quantity("m/s2", "original")
    matched = Quantity("m/s2", "matched")
    misfit = Quantity("", "misfit")

    @property
    def record(self) -> Record:
        return self._extras["record"]  # type: ignore[no-any-return]

    @property
    def max_misfit(self) -> float:
        return float(np.abs(self.misfit).max())

    @property
    def rms_misfit(self) -> float:
        return float(np.sqrt(np.mean(self.misfit**2)))

    @property
    def converged(self) -> bool:
        """Whether both misfits are within their tolerances."""
        return bool(self.max_misfit <= self.options["tolerance"] and self.rms_misfit <= self.options["rms_tolerance"])

    def plot(self, path: PathLike | None = None, *, unit: str = "m/s2") -> "Figure":
        """Draw the spectra, and the motion before and after."""
        kinds = {"acceleration": "m/s2", "velocity": "m/s", "displacement": "m"}
        layout: Any = [["spectra", name] for name in kinds]
        panels = figures.new_figure(11.0, 6.0).subplot_mosaic(layout)
        curves = {"original": self.original, "matched": self.matched}
        draw_fit(figures.panel(panels["spectra"]), self, curves, self.options["target"], unit)
        factor = float(np.exp(np.mean(np.log(self.target / self.original))))
        for record in (self._extras["original"].scaled(factor), self.record):
            for (name, si_unit), values in zip(
                kinds.items(), (record.acc, *integrals(record.acc, record.dt)), strict=True
            ):
                heading, size = figures.axis_title(name, si_unit, unit)
                figures.panel(panels[name]).plot(record.time, values / size, linewidth=0.6, alpha=0.85)
                panels[name].set(ylabel=heading, xmargin=0.0)
        panels["displacement"].set_xlabel("Time (s)")
        figures.title(
            panels["acceleration"],
            figures.user_text(f"{self.record.name.rpartition('/')[2]} (original × {factor:.3g})"),
        )
        return figures.finish(panels["spectra"], path)


def match(
    record: Record | ArrayLike,
    target: DesignSpectrum,
    *,
    period_range: tuple[float, float] = PERIOD_RANGE,
    damping: float = 0.05,
    tolerance: float = 0.10,
    rms_tolerance: float = 0.03,
    dt: float | None = None,
    unit: str | None = None,
) -> Match:
    """Adjust a record to a design spectrum. It keeps its length, its step and its character, and ends at rest.

    `tolerance` and `rms_tolerance` are on the misfit; the search aims for half of each. If they are not met,
    `converged` is false and there is a warning.
    """
    record, record_axis = one_record(record, dt, unit)
    label = record.name or "the record"
    periods, damping = fitted_periods(period_range), number(damping, "damping", least=0.0, below=1.0)
    limits = number(tolerance, "tolerance", above=0.0), number(rms_tolerance, "rms_tolerance", above=0.0)
    if np.ptp(record.acc) == 0.0:
        raise InputError(f"{label}: is constant, so there is no motion to adjust")
    if periods[0] < 2.0 * record.dt or periods[-1] > record.duration or len(record) < 50:
        raise InputError(
            f"period_range: {label} has {len(record)} samples at {record.dt:g} s, so it can hold periods from "
            f"{2 * record.dt:g} to {record.duration:g} s at most; narrow the range, or resample or pad the record"
        )

    # Fitting halfway between the reported periods as well keeps the spectrum from sagging there.
    dense = fitted_periods(period_range, 2 * periods.size - 1)
    wanted = checked_target(target)(dense, damping)
    adjuster = Adjuster(record, dense, wanted, damping, target.quantity)
    acc = adjuster.by_wavelets(adjuster.by_fourier(record.acc), (0.5 * limits[0], 0.5 * limits[1]))
    matched = record.with_samples(acc)

    before, after = response_spectrum([record, matched], periods, damping, workers=1)[target.quantity]
    arrays = {"target": wanted[::2], "original": before, "matched": after, "misfit": after / wanted[::2] - 1.0}
    options = {"target": target.name, "quantity": target.quantity, "tolerance": limits[0], "rms_tolerance": limits[1]}
    axes = [record_axis, Axis("damping", np.array(damping)), Axis("period", periods, "s")]
    result = Match(axes, arrays, options, extras={"record": matched, "original": record})
    if not result.converged:
        warn(
            f"{label}: the match falls short, with a largest misfit of {result.max_misfit:.1%} and an rms of "
            f"{result.rms_misfit:.1%}; narrow period_range, or start from a record that is nearer to the target"
        )
    return result
