"""Rigorous bounds on the response inside a block of samples, from the states at its ends.

A block whose bounds stay under the peaks found so far need not be stepped through. Every bound holds at all times,
not only at the samples. Symbols are those of `oscillator`; s = x + 2hy.
"""

from typing import NamedTuple

from .jit import Array, inline, routine
from .lanes import Lanes, Mask, maximum, minimum
from .oscillator import Peaks

BLOCK = 16


class Load(NamedTuple):
    """What the bounds need to know of the ground acceleration in one block. Time is counted in steps."""

    height: float  # max |a|
    area: float  # at least the integral of |a|
    slope: float  # max |a[i + 1] - a[i]|
    variation: float  # sum of |a[i + 1] - a[i]|
    velocity_bow: float  # at least the ground velocity's greatest distance from its chord
    displacement_bow: float  # the same for the ground displacement


LOAD_SIZE = len(Load._fields)


@routine
def summarise(acc: Array, blocks: int, loads: Array) -> float:
    """Store the Load of each block, and return the peak of the whole record."""
    peak = 0.0
    for block in range(blocks):
        a = acc[block * BLOCK : (block + 1) * BLOCK + 1]
        total, area = 0.5 * (a[0] - a[BLOCK]), 0.5 * (abs(a[0]) - abs(a[BLOCK]))
        height, slope, variation = abs(a[0]), 0.0, 0.0
        for i in range(1, BLOCK + 1):
            total += a[i]
            area += abs(a[i])
            height = maximum(height, abs(a[i]))
            slope = maximum(slope, abs(a[i] - a[i - 1]))
            variation += abs(a[i] - a[i - 1])
        mean = total / BLOCK
        velocity = bow = 0.0
        for i in range(1, BLOCK):
            velocity += 0.5 * (a[i - 1] + a[i]) - mean
            bow = maximum(bow, abs(velocity))
        bow += slope / 8.0  # the parabola between two samples
        # The mean bends the displacement into a parabola. The rest moves it at a speed of at most `bow`.
        displacement_bow = minimum(height * BLOCK**2 / 8.0, abs(mean) * BLOCK**2 / 8.0 + bow * BLOCK / 2.0)
        row = loads[block * LOAD_SIZE : (block + 1) * LOAD_SIZE]
        row[0], row[1], row[2], row[3], row[4], row[5] = height, area, slope, variation, bow, displacement_bow
        peak = maximum(peak, height)
    return peak


@inline
def load_of(loads: Array, block: int) -> Load:
    row = loads[block * LOAD_SIZE :]
    return Load(row[0], row[1], row[2], row[3], row[4], row[5])


@inline
def chord_limits(
    peaks: Peaks, angle: Lanes, damping: Lanes, steps: int, height: float, velocity_bow: float, displacement_bow: float
) -> Peaks:
    """Limits such that a span of `steps` whose ends are under all three holds no new peak. Suits long periods.

    A function strays from its chord over a span Θ by at most Θ²/8 times its greatest second derivative. Apart from
    the ground's own bows, those are |s| for x, and |s'| ≤ |y| + 2h(|s| + |a|) for y. The peaks so far may stand in for
    |s| and |y|: if the span exceeded them by a greatest factor ρ > 1, the same sums would put each response strictly
    under ρ times its peak, which is a contradiction.
    """
    sag = angle * angle * (steps * steps / 8.0)
    x = sag * peaks.absolute + angle * angle * displacement_bow
    y = sag * (peaks.y + 2.0 * damping * (peaks.absolute + height)) + angle * velocity_bow
    return Peaks(peaks.x - x, peaks.y - y, peaks.absolute - x - 2.0 * damping * y)


@inline
def step_limits(peaks: Peaks, angle: Lanes, damping: Lanes, load: Load) -> Peaks:
    """The chord limits for any one step of a block."""
    return chord_limits(peaks, angle, damping, 1, load.height, load.slope / 8.0, load.height / 8.0)


@inline
def under(sizes: Peaks, limits: Peaks) -> Mask:
    return (sizes.x < limits.x) & (sizes.y < limits.y) & (sizes.absolute < limits.absolute)


@inline
def energy_clears(peaks: Peaks, x: Lanes, y: Lanes, start: float, angle: Lanes, tilt: Lanes, load: Load) -> Mask:
    """Whether the state at a block's start is too small to reach a peak inside it. Suits short periods.

    Damping never lengthens the vector (x, y), and the load lengthens it by at most the integral of |a| dτ. Measured
    from the static position instead, (x + a, y) lengthens by at most the variation of a. |s| is at most the length
    divided by tilt = 1 / sqrt(1 + 4h²).
    """
    room = minimum(minimum(peaks.x, peaks.y), peaks.absolute * tilt) - angle * load.area
    static_room = minimum(minimum(peaks.x - load.height, peaks.y), (peaks.absolute - load.height) * tilt)
    static_room -= load.variation
    return (x * x + y * y < room * abs(room)) | ((x + start) * (x + start) + y * y < static_room * abs(static_room))
