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
from ..inelastic.substeps import fill_substeps
from ..jit import Array, Indices, inline, routine
from ..lanes import LANES
from ..views import as_indices, frozen, shaped
from .arguments import ByOscillator, Samples, Space, Table, entry_point
from .status import (
    LARGEST_COUNT,
    QUANTITIES,
    Status,
    all_within,
    check_oscillators,
    check_rule,
    check_samples,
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


_BATCH_SIZE = (5 + RESULT_ROWS) * _BATCH


@inline
def _whole(value: int) -> int:
    """To Numba, each constant and each width of integer is a type of its own."""
    return int(np.int64(value))


@inline
def _flag(value: int) -> bool:
    return value != 0


@inline
def _needed(samples: int) -> int:
    return samples + _BATCH_SIZE + max(spectrum.workspace_size(samples), LANES * MEMORY_SIZE + 8)


@entry_point
def workspace_size(samples: int) -> int:
    """How many doubles a spectrum needs as workspace, for a record of that many samples or fewer."""
    return _needed(int(samples)) if 0 < samples <= LARGEST_COUNT else 0


@routine
def _divide(workspace: Array, samples: int, count: int) -> _Batch:
    rows, rest = shaped(workspace, (5, _BATCH)), workspace[_BATCH_SIZE:]
    numbers, substeps = as_indices(rows[3][:count]), as_indices(rows[4][:count])
    out = workspace[5 * _BATCH : _BATCH_SIZE]
    return _Batch(
        rest[:samples], rows[0][:count], rows[1][:count], rows[2][:count], numbers, substeps, out, rest[samples:]
    )


@entry_point
def response_spectrum(
    acc: Samples, dt: float, periods: ByOscillator, dampings: ByOscillator, peaks: int, workspace: Space, out: Table
) -> Status:
    """Fill out[SD, k] ... out[PSA, k] for the oscillator with periods[k] and dampings[k], as `response_spectrum` does.

    `peaks` is CONTINUOUS, PEER or SAMPLED. The run is fastest when the periods are in order.
    """
    if acc.size == 0 or workspace.size < _needed(acc.size) or not fits(out, periods.size):
        return refuse(out, Status.BAD_SIZE)
    for status in (check_oscillators(dt, periods, dampings, peaks), check_samples(acc)):
        if status != Status.OK:
            return refuse(out, status)

    samples = _divide(workspace, acc.size, 0).acc
    for i in range(acc.size):
        samples[i] = acc[i]
    for first in range(0, periods.size, _BATCH):
        batch = _divide(workspace, acc.size, min(_BATCH, periods.size - first))
        for k in range(batch.periods.size):
            batch.periods[k], batch.dampings[k], batch.numbers[k] = periods[first + k], dampings[first + k], k
        found = shaped(batch.out, (QUANTITIES, 1, _BATCH))
        elastic_peaks(
            frozen(samples),
            np.float64(dt),
            batch.periods,
            batch.dampings,
            batch.numbers,
            _whole(peaks),
            batch.space,
            found,
            _whole(0),
        )
        for row in range(QUANTITIES):
            for k in range(batch.periods.size):
                out[row, first + k] = found[row, 0, k]
    return Status.OK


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
    """Fill out[PEAK_DISPLACEMENT, k] ... out[HYSTERETIC_ENERGY, k] for oscillator k, as `ductility_spectrum` does.

    `hysteresis` is BILINEAR, CLOUGH, MODIFIED_CLOUGH or TAKEDA. With `substeps` 0 they are chosen for each period;
    too few to be stable are raised.
    """
    if yield_coefficients.size != periods.size:
        return refuse(out, Status.BAD_SIZE)
    if not all_within(periods, ranges.SHORTEST_YIELDING_PERIOD, ranges.LONGEST_PERIOD):
        return refuse(out, Status.BAD_PERIOD)
    if not all_within(yield_coefficients, ranges.LEAST_YIELD_COEFFICIENT, ranges.GREATEST_YIELD_COEFFICIENT):
        return refuse(out, Status.BAD_SPRING)
    if not (0 <= substeps <= ranges.MOST_SUBSTEPS and substeps % 1 == 0):
        return refuse(out, Status.BAD_OPTION)
    status = check_rule(hysteresis, post_yield, unloading)
    if status == Status.OK:
        status = response_spectrum(acc, dt, periods, dampings, _whole(CONTINUOUS), workspace, out)
    if status != Status.OK:
        return refuse(out, status)

    # SD, SV and SA are in the right rows for an oscillator that never yields.
    for first in range(0, periods.size, _BATCH):
        batch, count = _divide(workspace, acc.size, _BATCH), 0
        for k in range(first, min(first + _BATCH, periods.size)):
            if ranges.G * yield_coefficients[k] < out[PSA, k]:
                batch.periods[count], batch.dampings[count] = periods[k], dampings[k]
                batch.strengths[count], batch.numbers[count] = ranges.G * yield_coefficients[k], k
                count += 1
            out[RESIDUAL_DISPLACEMENT, k] = out[HYSTERETIC_ENERGY, k] = 0.0
        batch, found = _divide(workspace, acc.size, count), shaped(batch.out, (RESULT_ROWS, _BATCH))
        fill_substeps(np.float64(dt), batch.periods, batch.dampings, _whole(substeps), batch.substeps)
        rule = _whole(hysteresis), np.float64(post_yield), np.float64(unloading), _flag(tangent_damping)
        oscillators = batch.periods, batch.dampings, batch.strengths, batch.substeps
        memory = batch.space[first_aligned(batch.space) :]
        inelastic_peaks(frozen(batch.acc), np.float64(dt), *rule, *oscillators, _flag(True), memory, found)
        for k in range(count):
            for row in range(QUANTITIES):
                out[row, batch.numbers[k]] = found[row, k]
            if found[STILL_MOVING, k] == 1.0:
                status = Status.STILL_MOVING
    return status
