"""Factors that fit records to a design spectrum."""

from typing import TYPE_CHECKING, Literal

import numpy as np

from ..arguments import choice, number
from ..errors import InputError
from ..files import PathLike
from ..records.suite import Records, Suite, gather
from ..results import Quantity, Result, figures
from ..spectra import response_spectrum
from ..threads import Progress
from .fit import PERIOD_RANGE, draw_fit, fitted_periods
from .spectrum import DesignSpectrum, checked_target

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Scaling(Result):
    """Axis (record). A misfit is the scaled spectrum over the target, less 1: the record's own, or the suite's mean."""

    main = "factor"
    factor = Quantity("", "scale factor")
    rms_misfit = Quantity("", "rms misfit")
    max_misfit = Quantity("", "largest misfit")
    mean_rms_misfit = Quantity("", "rms misfit of the mean")
    mean_lowest_ratio = Quantity("", "lowest ratio of the mean to the target")

    @property
    def records(self) -> Suite:
        """The scaled records."""
        originals = self._extras["records"]
        factors = zip(self.axis("record").labels.flat, np.ravel(self.factor), strict=True)
        return Suite(originals[name].scaled(factor) for name, factor in factors)

    def plot(self, path: PathLike | None = None, *, unit: str = "m/s2", ax: "Axes | None" = None) -> "Figure":
        """Draw the scaled spectra, their mean and the target."""
        spectra, ax = self._extras["spectra"], figures.panel(ax, height=5.5)
        draw_fit(
            ax,
            spectra,
            {"scaled records": spectra.scaled, "mean": spectra.scaled.mean(axis=0)},
            self.options["target"],
            unit,
        )
        return figures.finish(ax, path)


def scale(
    records: Records,
    target: DesignSpectrum,
    *,
    period_range: tuple[float, float] = PERIOD_RANGE,
    damping: float = 0.05,
    fit: Literal["each", "mean", "both"] = "each",
    at_least: float | None = None,
    dt: float | None = None,
    unit: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Scaling:
    """Factors by least squares on the logarithm, at 100 periods spaced logarithmically over a range.

    Args:
        fit: "each" record by itself; the suite's arithmetic "mean", by one common factor; or "both", in that order.
        at_least: In place of least squares, make the lowest ratio to the target this, such as 0.9.

    `records`, `dt`, `unit`, `workers` and `progress` are as for `response_spectrum`.
    """
    choice(fit, "fit", ("each", "mean", "both"))
    floor = None if at_least is None else number(at_least, "at_least", above=0.0, most=10.0)
    periods, damping = fitted_periods(period_range), number(damping, "damping")
    wanted = checked_target(target)(periods, damping)
    suite, record_axis = gather(records, dt, unit)
    names = record_axis.labels.ravel().tolist()
    if len(set(names)) < len(names):
        record_axis = type(record_axis)(
            "record", np.array([f"{k}: {name}" for k, name in enumerate(names)], dtype=object)
        )
    spectrum = response_spectrum(suite, periods, damping, workers=workers, progress=progress)
    ratios = spectrum[target.quantity] / wanted
    if not ratios.all():
        raise InputError(f"record {names[int(ratios.min(axis=1).argmin())]}: is all zeros, so no factor can fit it")

    factors = np.ones((len(suite), 1))
    if fit != "mean":
        each_floor = floor if fit == "each" else None
        factors = (
            each_floor / ratios.min(axis=1, keepdims=True)
            if each_floor
            else np.exp(-np.log(ratios).mean(axis=1, keepdims=True))
        )
    if fit != "each":
        mean = (factors * ratios).mean(axis=0)
        factors *= floor / mean.min() if floor else np.exp(-np.log(mean).mean())

    ratios = ratios * factors
    mean = ratios.mean(axis=0)
    arrays = {
        "factor": factors,
        "rms_misfit": np.sqrt(np.mean((ratios - 1.0) ** 2, axis=1)),
        "max_misfit": np.abs(ratios - 1.0).max(axis=1),
        "mean_rms_misfit": np.full(len(suite), np.sqrt(np.mean((mean - 1.0) ** 2))),
        "mean_lowest_ratio": np.full(len(suite), mean.min()),
    }
    options = {"target": target.name, "quantity": target.quantity, "damping": damping, "fit": fit, "at_least": floor}
    options["period_range"] = float(periods[0]), float(periods[-1])
    curves = {"scaled": ratios * wanted, "target": np.broadcast_to(wanted, ratios.shape)}
    spectra = Result(spectrum.axes, curves, options, {name: Quantity("m/s2", name) for name in curves})
    originals = dict(zip(record_axis.labels.flat, suite, strict=True))
    return Scaling([record_axis], arrays, options, extras={"records": originals, "spectra": spectra})
