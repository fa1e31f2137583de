"""The exact step of a linear oscillator under a load that is linear in time (Nigam and Jennings).

The state is scaled so that everything is an acceleration: x = ω²u and y = ωv. In the phase τ = ωt,

    x' = y,    y' = -x - 2hy - a,

where a is the ground acceleration, and x + 2hy is the absolute acceleration with its sign reversed. A step then
depends only on h and on its angle θ = ω dt.
"""

import math
from typing import NamedTuple

from ..jit import Array, inline, kernel, routine
from ..lanes import Lanes, any_of, filled, load, maximum, select, sqrt, store


class Step(NamedTuple):
    """New x = xx x + xy y + x_start a_start + x_end a_end, and likewise for y."""

    xx: Lanes
    xy: Lanes
    yx: Lanes
    yy: Lanes
    x_start: Lanes
    x_end: Lanes
    y_start: Lanes
    y_end: Lanes


class Peaks(NamedTuple):
    """A magnitude for each of the three responses: x, y and the absolute acceleration."""

    x: Lanes
    y: Lanes
    absolute: Lanes


class Group(NamedTuple):
    """The oscillators that share a row of lanes."""

    step: Step
    angle: Lanes
    damping: Lanes
    per_angle: Lanes
    tilt: Lanes  # 1 / sqrt(1 + 4h²): |x + 2hy| is at most the length of (x, y) divided by this


@routine
def exact_step(angle: Lanes, damping: Lanes) -> Step:
    """The step over a phase `angle`, for any damping.

    The textbook expressions cancel for small angles and change form at h = 1. This sums the power series of the
    impulse response over a fraction of the step, then doubles the step back to its length. Each lane is halved only
    as often as it needs, since every doubling doubles the rounding error.
    """
    short = angle
    while any_of(short * (1.0 + 2.0 * damping) > 1.0):
        short = select(short * (1.0 + 2.0 * damping) > 1.0, 0.5 * short, short)

    # The impulse response at the end of the short step, and its first two integrals divided by powers of the step.
    previous, term = filled(angle, 0.0), short
    impulse, once, twice = term, term * 0.5, term * (1.0 / 6.0)
    for k in range(2, 20):
        previous, term = term, (2.0 * damping * short * (k - 1) * term + short * short * previous) * (-1 / (k * k - k))
        impulse += term
        once += term * (1.0 / (k + 1))
        twice += term * (1.0 / ((k + 1) * (k + 2)))

    xx, xy, yx = 1.0 - short * once, impulse, -impulse
    yy = xx - 2.0 * damping * impulse
    x_constant, y_constant = -short * once, -impulse  # from rest under a = 1
    x_ramp, y_ramp = -short * twice, -once  # from rest under a rising from 0 to 1
    while any_of(short < angle):
        grow = short < angle
        x_ramp, y_ramp = (
            select(grow, 0.5 * (xx * x_ramp + xy * y_ramp + x_constant + x_ramp), x_ramp),
            select(grow, 0.5 * (yx * x_ramp + yy * y_ramp + y_constant + y_ramp), y_ramp),
        )
        xx, xy, yx, yy, x_constant, y_constant = (
            select(grow, xx * xx + xy * yx, xx),
            select(grow, xx * xy + xy * yy, xy),
            select(grow, yx * xx + yy * yx, yx),
            select(grow, yx * xy + yy * yy, yy),
            select(grow, xx * x_constant + xy * y_constant + x_constant, x_constant),
            select(grow, yx * x_constant + yy * y_constant + y_constant, y_constant),
        )
        short = select(grow, 2.0 * short, short)
    return Step(xx, xy, yx, yy, x_constant - x_ramp, x_ramp, y_constant - y_ramp, y_ramp)


@routine
def group_of(angle: Lanes, damping: Lanes) -> Group:
    return Group(exact_step(angle, damping), angle, damping, 1.0 / angle, 1.0 / sqrt(1.0 + 4.0 * damping * damping))


@inline
def advance(step: Step, x: Lanes, y: Lanes, start: Lanes, end: Lanes) -> tuple[Lanes, Lanes]:
    """The state one step later. The load terms come first, to keep them off the chain from step to step."""
    return (
        step.x_start * start + step.x_end * end + step.xy * y + step.xx * x,
        step.y_start * start + step.y_end * end + step.yx * x + step.yy * y,
    )


@inline
def sizes_of(x: Lanes, y: Lanes, damping: Lanes) -> Peaks:
    return Peaks(abs(x), abs(y), abs(x + 2.0 * damping * y))


@inline
def higher(one: Peaks, other: Peaks) -> Peaks:
    return Peaks(maximum(one.x, other.x), maximum(one.y, other.y), maximum(one.absolute, other.absolute))


@inline
def load_peaks(rows: Array, k: int) -> Peaks:
    """The k-th three rows of lanes."""
    return Peaks(load(rows, 3 * k), load(rows, 3 * k + 1), load(rows, 3 * k + 2))


@inline
def store_peaks(rows: Array, k: int, peaks: Peaks) -> None:
    store(rows, 3 * k, peaks.x)
    store(rows, 3 * k + 1, peaks.y)
    store(rows, 3 * k + 2, peaks.absolute)


@inline
def raised(peaks: Peaks, x: Lanes, y: Lanes, damping: Lanes) -> Peaks:
    """The peaks after seeing one more state."""
    return higher(peaks, sizes_of(x, y, damping))


@routine
def free_peak(value: float, rate: float, damping: float, peak: float) -> float:
    """The larger of `peak` and the first extreme of a free vibration; its later extremes are no larger.

    f² + 2h f f' + f'² decays as exp(-2hτ), and equals f² at an extreme.
    """
    if abs(value) + abs(rate) <= peak or rate == 0.0:
        return peak
    size = abs(value) + abs(rate)
    value, rate = math.copysign(1.0, rate) * value / size, abs(rate) / size
    drift = value + damping * rate
    root = math.sqrt(abs((1.0 - damping) * (1.0 + damping)))
    if damping < 1.0:
        phase = math.atan2(root * rate, drift) / root
    elif drift <= root * rate:
        return peak  # creeps back without turning
    else:
        phase = math.atanh(root * rate / drift) / root if root > 0.0 else rate / drift
    invariant = value * value + 2.0 * damping * value * rate + rate * rate
    return maximum(peak, size * math.exp(-damping * phase) * math.sqrt(abs(invariant)))


@kernel
def elastic_history(acc: Array, dt: float, period: float, damping: float, out: Array) -> None:
    """Fill out[0:3, sample] with relative displacement, relative velocity and absolute acceleration. period > 0."""
    omega = 2.0 * math.pi / period
    step = exact_step(omega * dt, damping)
    x = y = 0.0
    for i in range(acc.size):
        if i > 0:
            x, y = advance(step, x, y, acc[i - 1], acc[i])
        out[0, i] = x / (omega * omega)
        out[1, i] = y / omega
        out[2, i] = 0.0 - (x + 2.0 * damping * y)
