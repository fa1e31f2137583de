"""Spectra of a whole record.

Arguments are copied into the workspace, a batch of oscillators at a time. Inputs of any type and layout then reach the
very kernels that the Python library runs, with no second compilation of those.
"""

from typing import NamedTuple

import numpy as np

from .. import ranges
from ..elastic import spectrum
from ..elastic.between import CONTINUOUS
from ..elastic.blocks import first_aligned
from ..elastic.spectrum import PSA, elastic_peaks
from ..inelastic.hysteresis import MEMORY_SIZE
from ..inelastic.oscillators import HYSTERETIC_ENERGY, RESIDUAL_DISPLACEMENT, RESULT_ROWS, STILL_MOVING, inelastic_peaks
from ..inelastic.rules import TRILINEAR_TAKEDA
from ..inelastic.substeps import before_cracking, fill_substeps
from ..jit import Array, Indices, inline, routine
from ..lanes import LANES
from ..views import as_flag, as_indices, as_int, frozen, shaped
from .arguments import ByOscillator, Samples, Space, Table, entry_point
from .status import (
    LARGEST_COUNT,
    QUANTITIES,
    Status,
    all_within,
    check_oscillators,
    check_rule,
    check_samples,
    check_trilinear,
    fits,
    refuse,
)

_BATCH = 512


class _Batch(NamedTuple):
    acc: Array
    periods: Array
    dampings: Array
    strengths: Array
    numbers: Indices  # of the oscillators
    substeps: Indices
    out: Array
    space: Array  # for the kernel


class _Spring(NamedTuple):
    """As `inelastic_peaks` takes it."""

    kind: int
    post_yield: float
    unloading: float
    crack: tuple[float, float]
    tangent_damping: bool


_BATCH_SIZE = (5 + RESULT_ROWS) * _BATCH


@inline
def _needed(samples: int) -> int:
    return samples + _BATCH_SIZE + max(spectrum.workspace_size(samples), LANES * MEMORY_SIZE + 8)


@entry_point
def workspace_size(samples: int) -> int:
    """Tell how much workspace a spectrum needs.

    Args:
        samples: Of the longest record.

    Returns:
        The count of doubles.
    """
    return _needed(int(samples)) if 0 < samples <= LARGEST_COUNT else 0


@routine
def _divide(workspace: Array, samples: int, count: int) -> _Batch:
    rows, rest = shaped(workspace, (5, _BATCH)), workspace[_BATCH_SIZE:]
    numbers, substeps = as_indices(rows[3][:count]), as_indices(rows[4][:count])
    out = workspace[5 * _BATCH : _BATCH_SIZE]
    return _Batch(
        rest[:samples], rows[0][:count], rows[1][:count], rows[2][:count], numbers, substeps, out, rest[samples:]
    )


@routine
def _linear_spectrum(
    acc: Array,
    dt: float,
    periods: Array,
    dampings: Array,
    factors: tuple[float, float],
    peaks: int,
    workspace: Array,
    out: Array,
) -> Status:
    """`factors` multiply the periods and the dampings."""
    if acc.size == 0 or workspace.size < _needed(acc.size) or not fits(out, periods.size):
        return refuse(out, Status.BAD_SIZE)
    for status in (check_oscillators(dt, periods, dampings, peaks), check_samples(acc)):
        if status != Status.OK:
            return refuse(out, status)

    on_period, on_damping = factors
    if not all_within(dampings, 0.0, ranges.HEAVIEST_DAMPING / on_damping):
        return refuse(out, Status.BAD_DAMPING)

    samples = _divide(workspace, acc.size, 0).acc
    for i in range(acc.size):
        samples[i] = acc[i]
    for first in range(0, periods.size, _BATCH):
        batch = _divide(workspace, acc.size, min(_BATCH, periods.size - first))
        for k in range(batch.periods.size):
            batch.periods[k], batch.dampings[k] = on_period * periods[first + k], on_damping * dampings[first + k]
            batch.numbers[k] = k
        found = shaped(batch.out, (QUANTITIES, 1, _BATCH))
        elastic_peaks(
            frozen(samples),
            np.float64(dt),
            batch.periods,
            batch.dampings,
            batch.numbers,
            as_int(peaks),
            batch.space,
            found,
            as_int(0),
        )
        for row in range(QUANTITIES):
            for k in range(batch.periods.size):
                out[row, first + k] = found[row, 0, k]
    return Status.OK


@entry_point
def response_spectrum(
    acc: Samples, dt: float, periods: ByOscillator, dampings: ByOscillator, peaks: int, workspace: Space, out: Table
) -> Status:
    """Compute an elastic spectrum, as `bridgeseis.response_spectrum` does.

    Args:
        acc: The ground acceleration in m/s².
        dt: Its time step in s.
        periods: In s, one for each oscillator. The run is fastest when they are in order.
        dampings: Fractions of critical, one for each oscillator.
        peaks: CONTINUOUS, PEER or SAMPLED.
        workspace: Doubles of the size `workspace_size(acc.size)`.
        out: Gets out[SD, k] ... out[PSA, k] for oscillator k, in SI.

    Returns:
        A `Status`.
    """
    return _linear_spectrum(acc, dt, periods, dampings, (1.0, 1.0), peaks, workspace, out)


@routine
def _yielding_spectrum(
    acc: Array,
    dt: float,
    periods: Array,
    dampings: Array,
    yield_coefficients: Array,
    spring: _Spring,
    status: Status,
    substeps: int,
    workspace: Array,
    out: Array,
) -> Status:
    """`status` is that of the check of the spring."""
    if yield_coefficients.size != periods.size:
        return refuse(out, Status.BAD_SIZE)
    if not all_within(periods, ranges.SHORTEST_YIELDING_PERIOD, ranges.LONGEST_PERIOD):
        return refuse(out, Status.BAD_PERIOD)
    if not all_within(yield_coefficients, ranges.LEAST_YIELD_COEFFICIENT, ranges.GREATEST_YIELD_COEFFICIENT):
        return refuse(out, Status.BAD_SPRING)
    if not (0 <= substeps <= ranges.MOST_SUBSTEPS and substeps % 1 == 0):
        return refuse(out, Status.BAD_OPTION)
    if status != Status.OK:
        return refuse(out, status)
    crack_displacement, crack_force = spring.crack
    stiffening, linear_share = 1.0, 1.0
    if spring.kind == TRILINEAR_TAKEDA:
        stiffening, linear_share = crack_force / crack_displacement, crack_force
    factors = before_cracking(stiffening, spring.tangent_damping)
    status = _linear_spectrum(acc, dt, periods, dampings, factors, as_int(CONTINUOUS), workspace, out)
    if status != Status.OK:
        return status

    # SD, SV and SA are in the right rows for an oscillator that stays linear.
    for first in range(0, periods.size, _BATCH):
        batch, count = _divide(workspace, acc.size, _BATCH), 0
        for k in range(first, min(first + _BATCH, periods.size)):
            if ranges.G * yield_coefficients[k] < out[PSA, k] / linear_share:
                batch.periods[count], batch.dampings[count] = periods[k], dampings[k]
                batch.strengths[count], batch.numbers[count] = ranges.G * yield_coefficients[k], k
                count += 1
            out[RESIDUAL_DISPLACEMENT, k] = out[HYSTERETIC_ENERGY, k] = 0.0
        batch, found = _divide(workspace, acc.size, count), shaped(batch.out, (RESULT_ROWS, _BATCH))
        fill_substeps(np.float64(dt), batch.periods, batch.dampings, factors, as_int(substeps), batch.substeps)
        oscillators = batch.periods, batch.dampings, batch.strengths, batch.substeps
        memory = batch.space[first_aligned(batch.space) :]
        inelastic_peaks(frozen(batch.acc), np.float64(dt), *spring[:], *oscillators, as_flag(True), memory, found)
        for k in range(count):
            for row in range(QUANTITIES):
                out[row, batch.numbers[k]] = found[row, k]
            if found[STILL_MOVING, k] == 1.0:
                status = Status.STILL_MOVING
    return status


@entry_point
def inelastic_spectrum(
    acc: Samples,
    dt: float,
    periods: ByOscillator,
    dampings: ByOscillator,
    yield_coefficients: ByOscillator,
    hysteresis: int,
    post_yield: float,
    unloading: float,
    tangent_damping: int,
    substeps: int,
    workspace: Space,
    out: Table,
) -> Status:
    """Compute the peaks of yielding oscillators, as `bridgeseis.ductility_spectrum` does.

    Args:
        yield_coefficients: Yield force over weight, for each oscillator.
        hysteresis: BILINEAR, CLOUGH, MODIFIED_CLOUGH or TAKEDA.
        post_yield: The stiffness after yield as a fraction of the initial one.
        unloading: The exponent β of the rule; 0 for BILINEAR.
        tangent_damping: Whether the damper follows the spring's tangent.
        substeps: Steps for each of the record's; 0 chooses them for each period. Too few to be stable are raised.
        out: Gets out[PEAK_DISPLACEMENT, k] ... out[HYSTERETIC_ENERGY, k] for oscillator k, in SI.
        acc, dt, periods, dampings, workspace: As for `response_spectrum`.

    Returns:
        A `Status`.
    """
    status = check_rule(hysteresis, post_yield, unloading)
    kind = as_int(hysteresis if status == Status.OK else 0)
    spring = _Spring(kind, np.float64(post_yield), np.float64(unloading), (0.0, 0.0), as_flag(tangent_damping))
    return _yielding_spectrum(acc, dt, periods, dampings, yield_coefficients, spring, status, substeps, workspace, out)


@entry_point
def inelastic_spectrum_trilinear(
    acc: Samples,
    dt: float,
    periods: ByOscillator,
    dampings: ByOscillator,
    yield_coefficients: ByOscillator,
    post_yield: float,
    unloading: float,
    crack_displacement: float,
    crack_force: float,
    tangent_damping: int,
    substeps: int,
    workspace: Space,
    out: Table,
) -> Status:
    """Compute the peaks of oscillators with the trilinear Takeda rule.

    Periods and dampings are those with the secant to the yield point.

    Args:
        crack_displacement: As a fraction of the yield displacement.
        crack_force: As a fraction of the yield force.
        acc, dt, periods, dampings, yield_coefficients, post_yield, unloading, tangent_damping, substeps, workspace,
            out: As for `inelastic_spectrum`.

    Returns:
        A `Status`.
    """
    status = check_trilinear(post_yield, unloading, crack_displacement, crack_force)
    kind, crack = as_int(TRILINEAR_TAKEDA), (np.float64(crack_displacement), np.float64(crack_force))
    spring = _Spring(kind, np.float64(post_yield), np.float64(unloading), crack, as_flag(tangent_damping))
    return _yielding_spectrum(acc, dt, periods, dampings, yield_coefficients, spring, status, substeps, workspace, out)
