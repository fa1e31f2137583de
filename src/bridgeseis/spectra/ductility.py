"""Ductility spectra (塑性率スペクトル): the response of oscillators of given strength."""

import numpy as np
from numpy.typing import ArrayLike

from bridgeseis_kernels.between import CONTINUOUS
from bridgeseis_kernels.lanes import LANES
from bridgeseis_kernels.ranges import SHORTEST_YIELDING_PERIOD

from ..arguments import Array, axis_values
from ..hysteresis import Clough, Hysteresis
from ..limits import check_result_size
from ..records.suite import Records, gather, lengths
from ..results import Axis, Quantity
from ..threads import Progress, run_tasks
from ..units import G
from .elastic import elastic_peaks
from .grid import Damping, Task, damping_axis, divide, oscillator_grid, period_axis
from .yielding import (
    YIELD_COEFFICIENTS,
    DampingModel,
    InelasticSpectrum,
    Integrator,
    elastic_rows,
    named_peaks,
)

_STEPS_PER_TASK = 2e6


def railway_damping(period: float) -> float:
    """h = 0.04 / T, kept within 0.10 to 0.20, as in Japanese railway practice. Pass it as `damping`."""
    return 0.2 if period <= 0.2 else max(0.1, 0.04 / period)


class DuctilitySpectrum(InelasticSpectrum):
    """Axes (record, damping, yield_coefficient, period)."""

    main = "ductility"
    ductility = Quantity("", "ductility")

    @property
    def yield_coefficient(self) -> Array:
        return self.coords["yield_coefficient"]


def ductility_spectrum(
    records: Records,
    periods: ArrayLike | None,
    yield_coefficient: ArrayLike,
    *,
    hysteresis: Hysteresis = Clough(),
    damping: Damping = 0.05,
    damping_model: DampingModel = "constant",
    substeps: int | None = None,
    dt: float | None = None,
    unit: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> DuctilitySpectrum:
    """Ductility and other peaks of yielding oscillators. One that never yields gets the exact elastic values.

    Args:
        records: As for `response_spectrum`, like `dt`, `unit`, `workers` and `progress`.
        periods: Elastic periods in seconds.
        yield_coefficient: Yield force over weight (降伏震度).
        hysteresis: The spring's rule.
        damping: Fractions of the elastic oscillator's critical damping, or a function of the period.
        damping_model: "constant", or "tangent" for a damper in proportion to the spring's tangent stiffness.
        substeps: Steps of integration for each step of the record. By default chosen for each period.
    """
    integrator = Integrator(hysteresis, damping_model, substeps)
    suite, record_axis = gather(records, dt, unit)
    periods_axis = period_axis(periods, least=SHORTEST_YIELDING_PERIOD)
    dampings_axis = damping_axis(damping, periods_axis)
    yield_axis = Axis("yield_coefficient", axis_values(yield_coefficient, "yield_coefficient", **YIELD_COEFFICIENTS))
    check_result_size(
        len(DuctilitySpectrum.quantities), len(suite), dampings_axis.size, yield_axis.size, periods_axis.size
    )
    dampings, all_periods = (grid.ravel() for grid in oscillator_grid(dampings_axis, periods_axis))
    strengths = G * yield_axis.labels.ravel()
    integrator.warn_if_raised(suite, all_periods, dampings)

    # Axes (row, record, damping and period, strength), so that the strengths of one period share lanes.
    elastic = elastic_peaks(suite, dampings_axis, periods_axis, CONTINUOUS, workers)
    rows = np.repeat(elastic_rows(elastic)[..., None], strengths.size, axis=-1)
    elastic_strengths = elastic[4]

    def compute(task: Task) -> None:
        for k in task.records:
            chosen = np.arange(dampings.size * strengths.size)[task.oscillators]
            oscillator, strength = np.divmod(chosen, strengths.size)
            yields = strengths[strength] < elastic_strengths[k, oscillator]
            oscillator, strength = oscillator[yields], strength[yields]
            found = integrator.peaks(suite[k], all_periods[oscillator], dampings[oscillator], strengths[strength])
            rows[:, k, oscillator, strength] = found

    run_tasks(
        compute, divide(lengths(suite), dampings.size * strengths.size, LANES, _STEPS_PER_TASK), workers, progress
    )
    rows = rows.reshape(len(rows), len(suite), dampings_axis.size, periods_axis.size, -1).swapaxes(-1, -2)
    peaks = named_peaks(rows, strengths[:, None], periods_axis.labels)
    arrays = {"ductility": peaks["peak_displacement"] / peaks["yield_displacement"], **peaks}
    return DuctilitySpectrum([record_axis, dampings_axis, yield_axis, periods_axis], arrays, integrator.options)
