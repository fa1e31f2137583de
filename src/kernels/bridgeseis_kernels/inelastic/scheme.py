"""The step of a yielding oscillator, its peaks, and its free vibration.

Displacement d and force f are in units of their yield values, time is the phase τ = ωt of the oscillator with the
stiffness to yield, and the ground acceleration p is in units of the yield force per mass. With q = d for constant
damping and q = f for damping in proportion to the tangent,

    d'' + 2h q' + f = -p.

The scheme is explicit and of second order (central differences). The load, which is linear in a step, and the
damper's impulse 2h Δq are integrated exactly. It is stable for steps up to θ = 2.
"""

import math
from typing import NamedTuple

from ..jit import Array, inline
from ..lanes import Lanes, any_of, filled, maximum, select
from .hysteresis import State, trial
from .rules import Rule, initial_slope

#: The free vibration after the record ends at the first of these, or when it has died away.
TAIL_REVERSALS, TAIL_PERIODS = 20, 100
_TAIL_ANGLE = 2.0 * math.pi / 100.0


class Oscillator(NamedTuple):
    rule: Rule
    damping: Lanes
    tangent_damping: bool
    scale: Lanes  # from ground acceleration to load: the inverse of the yield force per mass


class Tally(NamedTuple):
    """The peaks so far, and twice the spring's work."""

    displacement: Lanes
    velocity: Lanes
    acceleration: Lanes
    work: Lanes


@inline
def joined(tally: Tally, later: Tally) -> Tally:
    return Tally(
        maximum(tally.displacement, later.displacement),
        maximum(tally.velocity, later.velocity),
        maximum(tally.acceleration, later.acceleration),
        tally.work + later.work,
    )


@inline
def sample(acc: Array, i: int) -> float:
    """After the record, the ground is at rest."""
    return acc[i] if i < acc.size else 0.0


@inline
def step(
    oscillator: Oscillator, state: State, velocity: Lanes, angle: Lanes, start: float, end: float, memory: Array
) -> tuple[State, Lanes]:
    """The state and velocity after a phase `angle` in which the ground acceleration goes from `start` to `end`."""
    half = 0.5 * angle
    drag = oscillator.damping * angle
    gain = angle / (1.0 + drag * state.tangent) if oscillator.tangent_damping else angle / (1.0 + drag)
    # The terms are ordered by when their values are ready: this chain sets the pace of the whole run.
    pushed = (gain * angle * oscillator.scale * (-1.0 / 6.0)) * (start + start + end)
    move = pushed - (gain * half) * state.force + gain * velocity
    new = trial(oscillator.rule, state, state.displacement + move, memory)
    damped = new.force - state.force if oscillator.tangent_damping else move
    coasting = velocity - (half * oscillator.scale) * (start + end) - half * state.force
    return new, coasting - 2.0 * oscillator.damping * damped - half * new.force


@inline
def resistance(oscillator: Oscillator, state: State, velocity: Lanes) -> Lanes:
    """Spring plus damper: the absolute acceleration with its sign reversed."""
    rate = state.tangent * velocity if oscillator.tangent_damping else velocity
    return state.force + 2.0 * oscillator.damping * rate


@inline
def tallied(tally: Tally, oscillator: Oscillator, old: State, new: State, velocity: Lanes) -> Tally:
    acceleration = maximum(tally.acceleration, abs(resistance(oscillator, new, velocity)))
    if oscillator.tangent_damping:
        # This damper lets go at a corner of the loop, so the peak comes just before: where the two branches meet.
        bend = old.tangent - new.tangent
        move = new.displacement - old.displacement
        before = (new.force - old.force - new.tangent * move) / bend
        corner = old.force + old.tangent * (before + 2.0 * oscillator.damping * velocity)
        acceleration = maximum(acceleration, select((bend > 1e-9) & (abs(before) <= abs(move)), abs(corner), 0.0))
    return Tally(
        maximum(tally.displacement, abs(new.displacement)),
        maximum(tally.velocity, abs(velocity)),
        acceleration,
        tally.work + (old.force + new.force) * (new.displacement - old.displacement),
    )


@inline
def settle(
    oscillator: Oscillator, state: State, velocity: Lanes, tally: Tally, full: bool, memory: Array
) -> tuple[State, Tally, Lanes]:
    """The free vibration. With no load to keep pace with, each lane takes its own steps, and stops with steps of 0.

    Peaks are over after two reversals; longer steps then serve for the residual displacement.
    """
    zero = filled(velocity, 0.0)
    reversals, phase = zero, zero
    stiffest = initial_slope(oscillator.rule)
    drag = 2.0 * oscillator.damping * (stiffest if oscillator.tangent_damping else 1.0)
    fine = _TAIL_ANGLE / maximum(math.sqrt(stiffest), drag)
    while True:
        moving = (velocity * velocity + state.force * state.force > 1e-8) & (
            reversals < (TAIL_REVERSALS if full else 2)
        )
        running = moving & (phase < 2.0 * math.pi * TAIL_PERIODS)
        if not any_of(running):
            outward = (abs(state.displacement) >= tally.displacement) & (velocity * state.displacement > 0.0)
            return state, tally, select(moving & outward, 1.0, zero)
        angle = select(running, select(reversals < 2.0, fine, 4.0 * fine), 0.0)
        new, new_velocity = step(oscillator, state, velocity, angle, 0.0, 0.0, memory)
        seen = tallied(tally, oscillator, state, new, new_velocity)
        counts = running & (reversals < 2.0)
        tally = Tally(
            select(counts, seen.displacement, tally.displacement),
            select(counts, seen.velocity, tally.velocity),
            select(counts, seen.acceleration, tally.acceleration),
            seen.work,
        )
        reversals += select(running & ((velocity < 0.0) ^ (new_velocity < 0.0)), 1.0, 0.0)
        state, velocity, phase = new, new_velocity, phase + angle
