"""Constant-ductility spectra (所要降伏震度スペクトル): the strength that holds an oscillator to a ductility."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridgeseis_kernels import PSA, SD
from bridgeseis_kernels.inelastic.oscillators import PEAK_DISPLACEMENT
from bridgeseis_kernels.lanes import LANES

from ..errors import warn
from ..hysteresis import Clough, Hysteresis
from ..records.suite import Records, gather, lengths
from ..results import Axis, Quantity
from ..support.arguments import Array, axis_values, number
from ..support.threads import Progress, run_tasks
from ..units import G
from .grid import Damping, Task, divide
from .yielding import DampingModel, InelasticSpectrum, Integrator, elastic_start, named_peaks

#: From oscillators' numbers and their strengths, as fractions of the elastic strength, to their ductilities.
DuctilityOf = Callable[[NDArray[np.intp], Array], Array]

_WEAKEST = 1e-5
_MOST_REFINEMENTS = 60
_STEPS_PER_TASK = 2e5  # each stands for about a hundred runs


class StrengthSpectrum(InelasticSpectrum):
    """Axes (record, damping, ductility, period)."""

    main = "yield_coefficient"
    yield_coefficient = Quantity("", "required yield coefficient")
    reduction_factor = Quantity("", "strength reduction factor")
    reached_ductility = Quantity("", "ductility reached")
    converged = Quantity("", "whether the target was reached")

    @property
    def ductility(self) -> Array:
        """The targets."""
        return self.coords["ductility"]


class _Brackets(NamedTuple):
    """For each oscillator and target, the strengths on either side of the first crossing, and their ductilities."""

    strong: Array
    strong_ductility: Array
    weak: Array  # NaN where the scan found no crossing
    weak_ductility: Array


def _scan(ductility_of: DuctilityOf, count: int, targets: Array, step: float) -> _Brackets:
    """Lower each strength from the elastic one, a group of lanes at a time, until every target is passed."""
    brackets = _Brackets(*np.full((4, count, targets.size), np.nan))
    active, fractions, last = np.arange(count), np.ones(1), np.ones(count)
    while active.size and fractions[-1] > _WEAKEST:
        fractions = fractions[-1] * (1.0 - step) ** np.arange(LANES + 1)
        found = ductility_of(np.repeat(active, LANES), np.tile(fractions[1:], active.size)).reshape(-1, LANES)
        ductilities = np.column_stack([last[active], found])
        passed = found[:, None, :] >= targets[:, None]
        row, target = np.nonzero(passed.any(axis=2) & np.isnan(brackets.weak[active]))
        place = passed[row, target].argmax(axis=1)
        values = fractions[place], ductilities[row, place], fractions[place + 1], ductilities[row, place + 1]
        for array, value in zip(brackets, values, strict=True):
            array[active[row], target] = value
        last[active] = found[:, -1]
        active = active[np.isnan(brackets.weak[active]).any(axis=1)]
    return brackets


def _refine(ductility_of: DuctilityOf, brackets: _Brackets, targets: Array, tolerance: float) -> Array:
    """The strength in each bracket that gives the target, by false position with the Illinois rule.

    Where ductility jumps over the target, this is the strong side of the jump.
    """
    oscillator, target = np.indices(brackets.weak.shape).reshape(2, -1)
    strong, weak = brackets.strong.flatten(), brackets.weak.flatten()
    under = brackets.strong_ductility.ravel() / targets[target] - 1.0
    over = brackets.weak_ductility.ravel() / targets[target] - 1.0
    last_side = np.zeros(strong.size)
    todo = np.flatnonzero(under < -tolerance)
    for _ in range(_MOST_REFINEMENTS):
        if not todo.size:
            break
        guess = strong[todo] + (weak[todo] - strong[todo]) * under[todo] / (under[todo] - over[todo])
        miss = ductility_of(oscillator[todo], guess) / targets[target[todo]] - 1.0
        holds = miss <= tolerance
        side = np.where(holds, 1.0, -1.0)
        stale = np.where(side == last_side[todo], 0.5, 1.0)
        strong[todo], under[todo] = np.where(holds, [guess, miss], [strong[todo], stale * under[todo]])
        weak[todo], over[todo] = np.where(holds, [weak[todo], stale * over[todo]], [guess, miss])
        last_side[todo] = side
        todo = todo[(np.abs(miss) > tolerance) & (strong[todo] - weak[todo] > 1e-3 * tolerance * strong[todo])]
    return strong.reshape(brackets.weak.shape)


def strength_spectrum(
    records: Records,
    periods: ArrayLike | None,
    ductility: ArrayLike,
    *,
    hysteresis: Hysteresis = Clough(),
    damping: Damping = 0.05,
    damping_model: DampingModel = "constant",
    substeps: int | None = None,
    scan_step: float = 0.03,
    tolerance: float = 1e-4,
    dt: float | None = None,
    unit: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> StrengthSpectrum:
    """The highest yield coefficient at which each target ductility is reached.

    Ductility does not always rise as strength falls, so the strength is scanned down from the elastic one and the
    first crossing is refined. A target that is missed is marked in `converged`, with a warning.

    Args:
        ductility: The targets, each at least 1.
        scan_step: The fraction by which each step of the scan lowers the strength.
        tolerance: On the ductility, relative.

    The other arguments are those of `ductility_spectrum`.
    """
    integrator = Integrator(hysteresis, damping_model, substeps)
    scan_step = number(scan_step, "scan_step", least=1e-4, most=0.5)
    tolerance = number(tolerance, "tolerance", least=1e-10, most=0.1)
    target_axis = Axis("ductility", axis_values(ductility, "ductility", least=1.0, most=1e4))
    runs = 1.0 / scan_step + 4 * target_axis.size  # a scan to about a third of the elastic strength, and refinements
    gathered, quantities = gather(records, dt, unit), len(StrengthSpectrum.quantities)
    suite, axes, dampings, all_periods, elastic, rows = elastic_start(
        integrator, gathered, periods, damping, target_axis, quantities, workers, runs
    )
    _, dampings_axis, _, periods_axis = axes
    targets, elastic_displacements, elastic_strengths = target_axis.labels.ravel(), elastic[SD], elastic[PSA]
    fractions = np.full(rows.shape[1:], np.nan)

    def solve(k: int, chosen: NDArray[np.intp]) -> None:
        def run(which: NDArray[np.intp], fraction: Array, full: bool) -> Array:
            own = chosen[which]
            strengths = fraction * elastic_strengths[k, own]
            return integrator.peaks(suite[k], all_periods[own], dampings[own], strengths, full=full)

        def ductility_of(which: NDArray[np.intp], fraction: Array) -> Array:
            peak: Array = run(which, fraction, False)[PEAK_DISPLACEMENT]
            return np.asarray(peak / (fraction * elastic_displacements[k, chosen[which]]))

        found = _refine(ductility_of, _scan(ductility_of, chosen.size, targets, scan_step), targets, tolerance)
        found[:, targets == 1.0] = 1.0
        fractions[k, chosen] = found
        which, target = np.nonzero(found < 1.0)
        rows[:, k, chosen[which], target] = run(which, found[which, target], True)

    def compute(task: Task) -> None:
        for k in task.records:
            chosen = np.arange(*task.oscillators.indices(dampings.size))
            solve(k, chosen[elastic_displacements[k, chosen] > 1e-200])  # a record of zeros yields at no strength

    run_tasks(compute, divide(lengths(suite), dampings.size, LANES, _STEPS_PER_TASK), workers, progress)
    rows[:, np.isnan(fractions)] = np.nan

    def arranged(values: Array) -> Array:
        return values.reshape(*values.shape[:-2], dampings_axis.size, periods_axis.size, -1).swapaxes(-1, -2)

    strengths = arranged(fractions * elastic_strengths[..., None])
    peaks = named_peaks(arranged(rows), strengths, periods_axis.labels)
    reached = peaks["peak_displacement"] / peaks["yield_displacement"]
    converged = np.abs(reached / targets[:, None] - 1.0) <= tolerance * (1.0 + 1e-3)
    if not converged.all():
        warn(
            f"{np.count_nonzero(~converged)} of {converged.size} target ductilities were not reached (see converged): "
            "where ductility jumps past the target, the strength just above the jump is given; where no strength "
            "reaches it, NaN"
        )
    arrays = {
        "yield_coefficient": strengths / G,
        "reduction_factor": 1.0 / arranged(fractions),
        "reached_ductility": reached,
        "converged": converged,
        **peaks,
    }
    options = {**integrator.options, "scan_step": scan_step, "tolerance": tolerance}
    return StrengthSpectrum(axes, arrays, options)
