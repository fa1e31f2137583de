"""Yielding oscillators under one record.

Displacement d and force f are in units of their yield values, time is the phase τ = ωt of the elastic oscillator, and
the ground acceleration p is in units of the yield force per mass. With q = d for constant damping and q = f for damping
in proportion to the tangent,

    d'' + 2h q' + f = -p.

The scheme is explicit and of second order (central differences). The load, which is linear in a step, and the
damper's impulse 2h Δq are integrated exactly. It is stable for steps up to θ = 2.
"""

import math
from typing import NamedTuple

from ..jit import Array, Indices, inline, kernel, routine
from ..lanes import LANES, Lanes, any_of, filled, load, maximum, select, splat, store
from ..views import shaped
from .hysteresis import BILINEAR, CLOUGH, Rule, State, at_rest, trial, unloading_slope

#: The free vibration after the record ends at the first of these, or when it has died away.
TAIL_REVERSALS, TAIL_PERIODS = 20, 100
_TAIL_ANGLE = 2.0 * math.pi / 100.0
#: The rows of a result.
PEAK_DISPLACEMENT, PEAK_VELOCITY, PEAK_ACCELERATION, RESIDUAL_DISPLACEMENT, HYSTERETIC_ENERGY, STILL_MOVING = range(6)
RESULT_ROWS = 6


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


class Outcome(NamedTuple):
    displacement: Lanes
    velocity: Lanes
    acceleration: Lanes
    residual: Lanes
    dissipated: Lanes
    still_moving: Lanes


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
def _resistance(oscillator: Oscillator, state: State, velocity: Lanes) -> Lanes:
    """Spring plus damper: the absolute acceleration with its sign reversed."""
    rate = state.tangent * velocity if oscillator.tangent_damping else velocity
    return state.force + 2.0 * oscillator.damping * rate


@inline
def _tallied(tally: Tally, oscillator: Oscillator, old: State, new: State, velocity: Lanes, full: bool) -> Tally:
    displacement = maximum(tally.displacement, abs(new.displacement))
    if not full:
        return Tally(displacement, *tally[1:])
    acceleration = maximum(tally.acceleration, abs(_resistance(oscillator, new, velocity)))
    if oscillator.tangent_damping:
        # This damper lets go at a corner of the loop, so the peak comes just before: where the two branches meet.
        bend = old.tangent - new.tangent
        move = new.displacement - old.displacement
        before = (new.force - old.force - new.tangent * move) / bend
        corner = old.force + old.tangent * (before + 2.0 * oscillator.damping * velocity)
        acceleration = maximum(acceleration, select((bend > 1e-9) & (abs(before) <= abs(move)), abs(corner), 0.0))
    return Tally(
        displacement,
        maximum(tally.velocity, abs(velocity)),
        acceleration,
        tally.work + (old.force + new.force) * (new.displacement - old.displacement),
    )


@inline
def _shake(
    oscillator: Oscillator, acc: Array, angle: Lanes, substeps: int, full: bool, memory: Array
) -> tuple[State, Lanes, Tally]:
    """Run through the record, and one more sample that takes the load to zero."""
    zero = filled(angle, 0.0)
    state, velocity, tally = at_rest(angle), zero, Tally(zero, zero, zero, zero)
    share = 1.0 / substeps
    for i in range(acc.size):
        start = acc[i]
        rise = ((acc[i + 1] if i + 1 < acc.size else 0.0) - start) * share
        for _ in range(substeps):
            new, velocity = step(oscillator, state, velocity, angle, start, start + rise, memory)
            tally = _tallied(tally, oscillator, state, new, velocity, full)
            state, start = new, start + rise
    return state, velocity, tally


@inline
def _settle(
    oscillator: Oscillator, state: State, velocity: Lanes, tally: Tally, full: bool, memory: Array
) -> tuple[State, Tally, Lanes]:
    """The free vibration. With no load to keep pace with, each lane takes its own steps, and stops with steps of 0.

    Peaks are over after two reversals; longer steps then serve for the residual displacement.
    """
    zero = filled(velocity, 0.0)
    reversals, phase = zero, zero
    fine = _TAIL_ANGLE / maximum(1.0, 2.0 * oscillator.damping)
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
        seen = _tallied(tally, oscillator, state, new, new_velocity, full)
        counts = running & (reversals < 2.0)
        tally = Tally(
            select(counts, seen.displacement, tally.displacement),
            select(counts, seen.velocity, tally.velocity),
            select(counts, seen.acceleration, tally.acceleration),
            seen.work,
        )
        reversals += select(running & ((velocity < 0.0) ^ (new_velocity < 0.0)), 1.0, 0.0)
        state, velocity, phase = new, new_velocity, phase + angle


@inline
def _run(oscillator: Oscillator, acc: Array, angle: Lanes, substeps: int, full: bool, memory: Array) -> Outcome:
    state, velocity, tally = _shake(oscillator, acc, angle, substeps, full, memory)
    state, tally, still_moving = _settle(oscillator, state, velocity, tally, full, memory)
    rebound = state.force / unloading_slope(oscillator.rule, state)
    dissipated = maximum(0.5 * (tally.work - state.force * rebound), 0.0)
    return Outcome(*tally[:3], state.displacement - rebound, dissipated, still_moving)


@routine
def _run_quickly(oscillator: Oscillator, acc: Array, angle: Lanes, substeps: int, full: bool, memory: Array) -> Outcome:
    """`_run`, with the commonest cases spelt out as constants so that the compiler drops what they do not use."""
    rule, damping, tangent_damping, scale = oscillator
    zero = filled(angle, 0.0)
    if rule.kind == BILINEAR and not tangent_damping:
        plain = Oscillator(Rule(BILINEAR, rule.post_yield, zero), damping, False, scale)
        if not full:
            return _run(plain, acc, angle, substeps, False, memory)
        return _run(plain, acc, angle, substeps, True, memory)
    if rule.kind == CLOUGH and not tangent_damping and not any_of(rule.unloading > 0.0):
        plain = Oscillator(Rule(CLOUGH, rule.post_yield, zero), damping, False, scale)
        return _run(plain, acc, angle, substeps, True, memory)
    return _run(oscillator, acc, angle, substeps, True, memory)


@kernel
def inelastic_peaks(
    acc: Array,
    dt: float,
    kind: int,
    post_yield: float,
    unloading: float,
    tangent_damping: bool,
    periods: Array,
    dampings: Array,
    strengths: Array,
    substeps: Indices,
    full: bool,
    memory: Array,
    out: Array,
) -> None:
    """Fill out[0:RESULT_ROWS, k] for oscillator k, in SI units and per unit mass.

    `strengths` are yield forces per mass. Neighbours with equal `substeps` share a group of lanes. Unless `full`, only
    PEAK_DISPLACEMENT is meaningful. `memory` holds LANES * MEMORY_SIZE doubles.
    """
    rule = Rule(kind, splat(post_yield), splat(unloading))
    scratch = shaped(memory, (RESULT_ROWS, LANES))  # free before and after a run
    first = 0
    while first < periods.size:
        size = 1
        while size < LANES and first + size < periods.size and substeps[first + size] == substeps[first]:
            size += 1
        for lane in range(LANES):
            k = first + min(lane, size - 1)
            scratch[0, lane], scratch[1, lane], scratch[2, lane] = periods[k], dampings[k], strengths[k]
        omega, strength = 2.0 * math.pi / load(scratch, 0), load(scratch, 2)
        oscillator = Oscillator(rule, load(scratch, 1), tangent_damping, 1.0 / strength)

        angle = omega * (dt / substeps[first])
        outcome = _run_quickly(oscillator, acc, angle, substeps[first], full, memory)

        length = strength / (omega * omega)
        store(scratch, PEAK_DISPLACEMENT, outcome.displacement * length)
        store(scratch, PEAK_VELOCITY, outcome.velocity * length * omega)
        store(scratch, PEAK_ACCELERATION, outcome.acceleration * strength)
        store(scratch, RESIDUAL_DISPLACEMENT, outcome.residual * length)
        store(scratch, HYSTERETIC_ENERGY, outcome.dissipated * strength * length)
        store(scratch, STILL_MOVING, outcome.still_moving)
        for row in range(RESULT_ROWS):
            for lane in range(size):
                out[row, first + lane] = scratch[row, lane]
        first += size


@kernel
def inelastic_history(
    acc: Array,
    dt: float,
    kind: int,
    post_yield: float,
    unloading: float,
    tangent_damping: bool,
    period: float,
    damping: float,
    strength: float,
    substeps: int,
    stride: int,
    memory: Array,
    out: Array,
) -> None:
    """Fill a column of `out`, after a first of zeros, at every `stride` sub-steps; SI units, per unit mass.

    The rows are displacement, velocity, absolute acceleration and spring force, then the energies: input, kinetic,
    damping, recoverable strain and hysteretic. Each is summed on its own, so their balance is a true check.
    """
    oscillator = Oscillator(Rule(kind, post_yield, unloading), damping, tangent_damping, 1.0 / strength)
    omega = 2.0 * math.pi / period
    length = strength / (omega * omega)
    energy = strength * length
    state, velocity = at_rest(0.0), 0.0
    supplied = damped = work = 0.0
    for count in range(1, (acc.size - 1) * substeps + 1):
        i, part = divmod(count - 1, substeps)
        rise = (acc[i + 1] - acc[i]) / substeps
        start = acc[i] + rise * part
        new, new_velocity = step(oscillator, state, velocity, omega * dt / substeps, start, start + rise, memory)
        move = new.displacement - state.displacement
        supplied -= (start + 0.5 * rise) * move / strength
        damped += damping * (velocity + new_velocity) * (new.force - state.force if tangent_damping else move)
        work += 0.5 * (state.force + new.force) * move
        state, velocity = new, new_velocity
        if count % stride == 0:
            strain = 0.5 * state.force * state.force / unloading_slope(oscillator.rule, state)
            values = (
                state.displacement * length,
                velocity * length * omega,
                -_resistance(oscillator, state, velocity) * strength,
                state.force * strength,
                supplied * energy,
                0.5 * velocity * velocity * energy,
                damped * energy,
                strain * energy,
                (work - strain) * energy,
            )
            for row, value in enumerate(values):
                out[row, count // stride] = value
