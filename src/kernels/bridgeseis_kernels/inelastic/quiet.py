"""Passing quickly through the parts of a record in which a spring stays elastic. Symbols are those of `scheme`.

There the sub-steps from one sample to the next are one linear step. It is the scheme's own and not the exact one, so
it changes the results by rounding only. A part is passed over only if bounds show that it holds no yielding and no
peak. Each lane decides for itself, so that its way through the record does not depend on its neighbours.
"""

import math
from typing import NamedTuple

from ..elastic.oscillator import Peaks, Step, advance, higher, raised, sizes_of
from ..jit import Array, inline, routine
from ..lanes import Lanes, Mask, any_of, largest, maximum, minimum, select, splat, sqrt
from .hysteresis import State
from .scheme import Oscillator, Tally, sample

#: The samples in a chunk, which is the least that is passed over.
CHUNK = 32
#: The scheme's free vibration can gain 1 / sqrt(1 - θ²/4) in amplitude, and no step is longer than θ = 1.
_GROWTH = 1.25


class Linear(NamedTuple):
    """An elastic oscillator, from sample to sample."""

    step: Step  # of the force and the velocity, under the load p
    angle: Lanes
    damping: Lanes
    scale: Lanes


class Passage(NamedTuple):
    """An elastic oscillator's way through a chunk."""

    force: Lanes  # at its end, like the velocity
    velocity: Lanes
    sampled: Peaks
    bounds: Peaks  # on the peaks at all sub-steps


class Start(NamedTuple):
    """Where a run begins: a chunk, and the state before it, which is elastic."""

    chunk: Lanes
    displacement: Lanes
    velocity: Lanes


@inline
def chunks_in(samples: int) -> int:
    return (samples + CHUNK - 1) // CHUNK


@routine
def _across_a_sample(
    angle: Lanes, damping: Lanes, substeps: Lanes, force: float, speed: float, start: float, end: float
) -> tuple[Lanes, Lanes]:
    """`scheme.step`, repeated, for an elastic spring. Each lane has its own count of sub-steps."""
    f, v, load, rise = splat(force), splat(speed), splat(start), (end - start) / substeps
    angle /= substeps
    gain = angle / (1.0 + damping * angle)
    for part in range(int(largest(substeps))):
        move = gain * (v - 0.5 * angle * (f + load + rise * (1.0 / 3.0)))
        change = angle * (f + 0.5 * move + load + 0.5 * rise) + 2.0 * damping * move
        f, v, load = select(substeps > part, f + move, f), select(substeps > part, v - change, v), load + rise
    return f, v


@inline
def linear(angle: Lanes, damping: Lanes, scale: Lanes, substeps: Lanes) -> Linear:
    """`angle` is the phase from one sample to the next."""
    xx, yx = _across_a_sample(angle, damping, substeps, 1.0, 0.0, 0.0, 0.0)
    xy, yy = _across_a_sample(angle, damping, substeps, 0.0, 1.0, 0.0, 0.0)
    x_start, y_start = _across_a_sample(angle, damping, substeps, 0.0, 0.0, 1.0, 0.0)
    x_end, y_end = _across_a_sample(angle, damping, substeps, 0.0, 0.0, 0.0, 1.0)
    step = Step(xx, xy, yx, yy, scale * x_start, scale * x_end, scale * y_start, scale * y_end)
    return Linear(step, angle, damping, scale)


@routine
def through_chunk(oscillator: Linear, force: Lanes, velocity: Lanes, acc: Array) -> Passage:
    """The chunk at the start of `acc`.

    Between two samples the response is a straight line plus a free vibration, whose amplitude is the swing. So it
    strays from its chord by no more than twice that, nor than θ²/8 times the vibration's second derivative.
    """
    step, angle, damping, scale = oscillator
    sampled, swing, per_angle = sizes_of(force, velocity, damping), splat(0.0), scale / angle
    for i in range(min(CHUNK, acc.size)):
        start, end = acc[i], sample(acc, i + 1)
        rate = (end - start) * per_angle
        free_force, free_velocity = force + start * scale - 2.0 * damping * rate, velocity + rate
        swing = maximum(swing, free_force * free_force + free_velocity * free_velocity)
        force, velocity = advance(step, force, velocity, start, end)
        sampled = raised(sampled, force, velocity, damping)
    stretch = 1.0 + 2.0 * damping
    bow = _GROWTH * sqrt(swing) * minimum(angle * angle * stretch * stretch / 8.0, 2.0)
    return Passage(force, velocity, sampled, Peaks(sampled.x + bow, sampled.y + bow, sampled.absolute + stretch * bow))


@routine
def late_start(oscillator: Linear, acc: Array) -> Start:
    """The last chunk, before any can yield, whose samples beat all that the chunks before it can hold."""
    zero = splat(0.0)
    start, force, velocity, earlier = Start(zero, zero, zero), zero, zero, Peaks(zero, zero, zero)
    elastic = zero < math.inf
    for chunk in range(chunks_in(acc.size)):
        passage = through_chunk(oscillator, force, velocity, acc[chunk * CHUNK :])
        elastic &= passage.bounds.x < 1.0
        if not any_of(elastic):
            break
        seen = passage.sampled
        later = elastic & (seen.x >= earlier.x) & (seen.y >= earlier.y) & (seen.absolute >= earlier.absolute)
        start = Start(
            select(later, chunk, start.chunk),
            select(later, force, start.displacement),
            select(later, velocity, start.velocity),
        )
        force, velocity, earlier = passage.force, passage.velocity, higher(earlier, passage.bounds)
    return start


@inline
def stays_quiet(oscillator: Oscillator, state: State, tally: Tally, bounds: Peaks) -> Mask:
    """For the bilinear rule: whether a chunk with those bounds holds neither yielding nor a peak."""
    offset, post_yield = abs(state.displacement - state.force), oscillator.rule.post_yield
    return (
        (bounds.x + offset * post_yield / (1.0 - post_yield) < 1.0)
        & (bounds.x + offset < tally.displacement)
        & (bounds.y < tally.velocity)
        & (bounds.absolute < tally.acceleration)
    )


@inline
def coasted(
    quiet: Mask, before: State, passage: Passage, state: State, velocity: Lanes, tally: Tally
) -> tuple[State, Lanes, Tally]:
    """A bilinear spring's state, velocity and tally after a chunk, with the elastic passage's in the quiet lanes."""
    displacement = select(quiet, before.displacement + (passage.force - before.force), state.displacement)
    work = select(quiet, passage.force * passage.force - before.force * before.force, tally.work)
    state = State(displacement, select(quiet, passage.force, state.force), *state[2:])
    return state, select(quiet, passage.velocity, velocity), Tally(*tally[:3], work)
