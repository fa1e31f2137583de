"""Rigorous bounds on the response inside a block of samples, from the states at its ends.

A block whose bounds stay under the peaks found so far need not be stepped through. Every bound holds at all times,
not only at the samples. Symbols are those of `oscillator`; s = x + 2hy.
"""

from typing import NamedTuple

from ..jit import inline
from ..lanes import Lanes, Mask, maximum, minimum
from .loads import Load
from .oscillator import Group, Peaks

#: From this angle up, bounds by the swing are worth trying.
SWINGING_ANGLE = 0.3


class Clear(NamedTuple):
    """For each of the three responses, the lanes in which it surely holds no new peak."""

    x: Mask
    y: Mask
    absolute: Mask


@inline
def chord_limits(peaks: Peaks, group: Group, steps: int, height: float, velocity_bow: float, bow: float) -> Peaks:
    """Limits such that a span of `steps` whose ends are under all three holds no new peak. Suits long periods.

    A function strays from its chord over a span Θ by at most Θ²/8 times its greatest second derivative. Apart from
    the ground's own bows, those are |s| for x, and |s'| ≤ |y| + 2h(|s| + |a|) for y. The peaks so far may stand in for
    |s| and |y|: if the span exceeded them by a greatest factor ρ > 1, the same sums would put each response strictly
    under ρ times its peak, which is a contradiction.
    """
    angle, damping = group.angle, group.damping
    sag = angle * angle * (steps * steps / 8.0)
    x = sag * peaks.absolute + angle * angle * bow
    y = sag * (peaks.y + 2.0 * damping * (peaks.absolute + height)) + angle * velocity_bow
    return Peaks(peaks.x - x, peaks.y - y, peaks.absolute - x - 2.0 * damping * y)


@inline
def step_limits(peaks: Peaks, group: Group, height: float, slope: float) -> Peaks:
    """The chord limits for any one step in which the load keeps within that height and slope."""
    return chord_limits(peaks, group, 1, height, slope / 8.0, height / 8.0)


@inline
def under(sizes: Peaks, limits: Peaks) -> Mask:
    return (sizes.x < limits.x) & (sizes.y < limits.y) & (sizes.absolute < limits.absolute)


@inline
def within(squared: Lanes, room: Lanes) -> Mask:
    """Whether a length, given by its square, is less than the room, which may be negative."""
    return squared < room * abs(room)


@inline
def energy_clears(peaks: Peaks, group: Group, x: Lanes, y: Lanes, load: Load) -> Mask:
    """Whether the state at a block's start is too small to reach a peak inside it. Suits middling periods.

    Damping never lengthens the vector (x, y), and the load lengthens it by at most the integral of |a| dτ.
    """
    room = minimum(minimum(peaks.x, peaks.y), peaks.absolute * group.tilt) - group.angle * load.area
    return within(x * x + y * y, room)


@inline
def swing_squared(group: Group, x: Lanes, y: Lanes, start: float, end: float) -> Lanes:
    """The swing is the state's distance from the steady response to a step's load, (-a + 2ha', -a'). Within the step
    it never grows.
    """
    rate = (end - start) * group.per_angle
    free_x, free_y = x + start - 2.0 * group.damping * rate, y + rate
    return free_x * free_x + free_y * free_y


@inline
def swing_rooms(peaks: Peaks, group: Group, height: float, slope: float) -> Peaks:
    """The swing below which each peak is not reached, while the load keeps within that height and slope."""
    rate = slope * group.per_angle
    return Peaks(peaks.x - height - 2.0 * group.damping * rate, peaks.y - rate, (peaks.absolute - height) * group.tilt)


@inline
def swing_room(peaks: Peaks, group: Group, height: float, slope: float) -> Lanes:
    """The swing below which no peak is reached."""
    rooms = swing_rooms(peaks, group, height, slope)
    return minimum(minimum(rooms.x, rooms.y), rooms.absolute)


@inline
def swing_clears(peaks: Peaks, group: Group, ends: Peaks, swing: Lanes, height: float, slope: float) -> Clear:
    """For steps with that squared swing or less, and whose ends are no higher than `ends`.

    The steady response is straight, so only the swing bends a response away from its chord. Each derivative of a free
    vibration is at most 1 + 2h times the one before.
    """
    rooms, growth = swing_rooms(peaks, group, height, slope), 1.0 + 2.0 * group.damping
    per_sag = 8.0 * group.per_angle * group.per_angle / (growth * growth * growth)
    return Clear(
        within(swing, maximum(rooms.x, (peaks.x - ends.x) * per_sag)),
        within(swing, maximum(rooms.y, (peaks.y - ends.y) * per_sag)),
        within(swing, maximum(rooms.absolute, (peaks.absolute - ends.absolute) * per_sag)),
    )


@inline
def swing_gain(group: Group, load: Load) -> Lanes:
    """The most that the swing can grow in a block: it jumps only where the load's slope does. Suits short periods."""
    return load.kinks * (group.per_angle / group.tilt)
