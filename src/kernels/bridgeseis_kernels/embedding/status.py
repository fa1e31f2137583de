"""What an entry point returns, and the checks behind it. Every comparison is written so that NaN fails it."""

import math
from enum import IntEnum

import numpy as np

from .. import ranges
from ..elastic.between import CONTINUOUS, SAMPLED
from ..inelastic.rules import BILINEAR, TAKEDA
from ..jit import Array, inline, routine

#: Of samples or oscillators; sizes computed from it cannot overflow.
LARGEST_COUNT = 2**40
#: The rows of either kind of spectrum.
QUANTITIES = 5


class Status(IntEnum):
    """What a kernel says of its work: OK, or why it refused."""

    OK = 0
    BAD_SIZE = 1
    BAD_SAMPLE = 2
    BAD_STEP = 3
    BAD_PERIOD = 4
    BAD_DAMPING = 5
    BAD_OPTION = 6
    BAD_SPRING = 7
    BAD_STATE = 8
    STILL_MOVING = 9


MEANINGS = {
    Status.OK: "all is well",
    Status.BAD_SIZE: "an array is missing, empty, too small or of the wrong shape or type",
    Status.BAD_SAMPLE: "an acceleration or a displacement is not finite, or is absurdly large",
    Status.BAD_STEP: f"dt is not from {ranges.SHORTEST_STEP:g} to {ranges.LONGEST_STEP:g} s",
    Status.BAD_PERIOD: "a period is negative, too short or too long",
    Status.BAD_DAMPING: f"a damping is not from 0 to {ranges.HEAVIEST_DAMPING:g}",
    Status.BAD_OPTION: "peaks, hysteresis or substeps has no such value",
    Status.BAD_SPRING: "a strength, stiffness, post-yield ratio, unloading exponent or crack point is out of range",
    Status.BAD_STATE: "the state was not started, or was started by a build with another number of lanes",
    Status.STILL_MOVING: "results are given, but an oscillator was still moving outward when its run ended",
}


@inline
def all_within(values: Array, least: float, most: float) -> bool:
    outside = 0
    for k in range(values.size):
        outside += not (least <= values[k]) & (values[k] <= most)
    return outside == 0


@inline
def check_samples(acc: Array) -> Status:
    return Status.OK if all_within(acc, -ranges.LARGEST_SAMPLE, ranges.LARGEST_SAMPLE) else Status.BAD_SAMPLE


@routine
def check_oscillators(dt: float, periods: Array, dampings: Array, peaks: int) -> Status:
    if not 0 < periods.size == dampings.size:
        return Status.BAD_SIZE
    if not ranges.SHORTEST_STEP <= dt <= ranges.LONGEST_STEP:
        return Status.BAD_STEP
    for k in range(periods.size):
        if not (periods[k] == 0.0 or ranges.SHORTEST_PERIOD <= periods[k] <= ranges.LONGEST_PERIOD):
            return Status.BAD_PERIOD
    if not all_within(dampings, 0.0, ranges.HEAVIEST_DAMPING):
        return Status.BAD_DAMPING
    return Status.OK if SAMPLED <= peaks <= CONTINUOUS and peaks % 1 == 0 else Status.BAD_OPTION


@inline
def check_rule(hysteresis: int, post_yield: float, unloading: float) -> Status:
    """One with a bilinear skeleton."""
    if not (0 <= hysteresis <= TAKEDA and hysteresis % 1 == 0):
        return Status.BAD_OPTION
    in_range = 0.0 <= post_yield < 1.0 and 0.0 <= unloading <= (0.0 if hysteresis == BILINEAR else 1.0)
    return Status.OK if in_range else Status.BAD_SPRING


@inline
def check_trilinear(post_yield: float, unloading: float, crack_displacement: float, crack_force: float) -> Status:
    """The skeleton's three slopes must fall."""
    cracks_early = 0.0 < crack_displacement < crack_force < 1.0
    in_range = cracks_early and crack_force <= ranges.GREATEST_STIFFENING * crack_displacement
    if not (in_range and post_yield < (1.0 - crack_force) / (1.0 - crack_displacement)):
        return Status.BAD_SPRING
    return check_rule(TAKEDA, post_yield, unloading)


@inline
def fits(out: Array, oscillators: int) -> bool:
    """An array of anything but doubles would round the results. One of integers does not even compile."""
    return bool(out.shape == (QUANTITIES, oscillators) and np.finfo(out.dtype).bits == 64)


@inline
def refuse(out: Array, status: Status) -> Status:
    """Leave nothing that a caller who ignores the status could take for a result."""
    for row in range(out.shape[0]):
        for k in range(out.shape[1]):
            out[row, k] = math.nan
    return status
