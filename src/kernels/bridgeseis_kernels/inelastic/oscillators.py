"""Yielding oscillators under one record: their peaks, and the history of one. Symbols are those of `scheme`."""

import math
from typing import NamedTuple

from ..jit import Array, Indices, inline, kernel, routine
from ..lanes import LANES, Lanes, all_of, any_of, filled, largest, load, maximum, select, splat, store
from ..views import shaped
from .hysteresis import State, at_rest, new_spring, placed, unloading_slope
from .leapfrog import leap
from .quiet import CHUNK, Start, chunks_in, coasted, late_start, linear, stays_quiet, through_chunk
from .rules import BILINEAR, CLOUGH, MODIFIED_CLOUGH, TAKEDA, TRILINEAR_TAKEDA, Rule, crack_at
from .scheme import Oscillator, Tally, joined, resistance, sample, settle, step, tallied

#: The rows of a result.
PEAK_DISPLACEMENT, PEAK_VELOCITY, PEAK_ACCELERATION, RESIDUAL_DISPLACEMENT, HYSTERETIC_ENERGY, STILL_MOVING = range(6)
RESULT_ROWS = 6
#: With fewer sub-steps than this, looking for quiet chunks costs more than it spares.
_SUBSTEPS_WORTH_SPARING = 2


class Outcome(NamedTuple):
    displacement: Lanes
    velocity: Lanes
    acceleration: Lanes
    residual: Lanes
    dissipated: Lanes
    still_moving: Lanes


@inline
def _shake_plainly(
    oscillator: Oscillator, acc: Array, angle: Lanes, substeps: int, memory: Array
) -> tuple[State, Lanes, Tally]:
    """Run through the record, and one more sample that takes the load to zero."""
    zero = filled(angle, 0.0)
    state, velocity, tally = new_spring(oscillator.rule), zero, Tally(zero, zero, zero, zero)
    share = 1.0 / substeps
    for i in range(acc.size):
        start = acc[i]
        rise = (sample(acc, i + 1) - start) * share
        for _ in range(substeps):
            new, velocity = step(oscillator, state, velocity, angle, start, start + rise, memory)
            tally = tallied(tally, oscillator, state, new, velocity)
            state, start = new, start + rise
    return state, velocity, tally


@inline
def _shake_quickly(
    oscillator: Oscillator, acc: Array, angle: Lanes, substeps: int, memory: Array
) -> tuple[State, Lanes, Tally]:
    """The same for constant damping, less the quiet chunks. A lane waits at rest until its own start."""
    rule, damping, _, scale = oscillator
    zero, looks = splat(0.0), substeps >= _SUBSTEPS_WORTH_SPARING
    elastic = linear(angle * substeps, damping, scale, splat(substeps))
    start = late_start(elastic, acc) if looks else Start(zero, zero, zero)
    state, velocity, tally = at_rest(angle), zero, Tally(zero, zero, zero, start.displacement * start.displacement)
    for chunk in range(int(-largest(-start.chunk)), chunks_in(acc.size)):
        rest, started = acc[chunk * CHUNK :], start.chunk <= chunk
        starts = started & (start.chunk >= chunk)
        state, velocity = placed(state, starts, start.displacement), select(starts, start.velocity, velocity)
        loaded = Oscillator(rule, damping, False, select(started, scale, 0.0))
        samples = min(CHUNK, rest.size)
        if rule.kind == BILINEAR and looks:  # which is elastic again whenever the shaking is weak
            passage = through_chunk(elastic, state.force, velocity, rest)
            quiet, before, more = (
                stays_quiet(oscillator, state, tally, passage.bounds),
                state,
                Tally(zero, zero, zero, zero),
            )
            if not all_of(quiet):
                state, velocity, more = leap(loaded, state, velocity, rest, samples, angle, substeps, True, memory)
            state, velocity, more = coasted(quiet, before, passage, state, velocity, more)
        else:
            state, velocity, more = leap(loaded, state, velocity, rest, samples, angle, substeps, True, memory)
        tally = joined(tally, more)
    return state, velocity, tally


@inline
def _outcome(oscillator: Oscillator, state: State, velocity: Lanes, tally: Tally, full: bool, memory: Array) -> Outcome:
    state, tally, still_moving = settle(oscillator, state, velocity, tally, full, memory)
    rebound = state.force / unloading_slope(oscillator.rule, state)
    dissipated = maximum(0.5 * (tally.work - state.force * rebound), 0.0)
    return Outcome(*tally[:3], state.displacement - rebound, dissipated, still_moving)


@inline
def _run_as(
    rule: Rule, given: Oscillator, acc: Array, angle: Lanes, substeps: int, full: bool, memory: Array
) -> Outcome:
    oscillator = Oscillator(rule, given.damping, False, given.scale)
    state, velocity, tally = _shake_quickly(oscillator, acc, angle, substeps, memory)
    return _outcome(oscillator, state, velocity, tally, full, memory)


@routine
def _run(oscillator: Oscillator, acc: Array, angle: Lanes, substeps: int, full: bool, memory: Array) -> Outcome:
    """The commonest rules are spelt out as constants, so that the compiler drops what each does not use."""
    kind, post_yield, unloading, crack = oscillator.rule
    if oscillator.tangent_damping or kind in (MODIFIED_CLOUGH, TRILINEAR_TAKEDA):
        state, velocity, tally = _shake_plainly(oscillator, acc, angle, substeps, memory)
        return _outcome(oscillator, state, velocity, tally, full, memory)
    if kind == BILINEAR:
        return _run_as(Rule(BILINEAR, post_yield, splat(0.0), crack), oscillator, acc, angle, substeps, full, memory)
    if kind == TAKEDA:
        return _run_as(Rule(TAKEDA, post_yield, unloading, crack), oscillator, acc, angle, substeps, full, memory)
    if any_of(unloading > 0.0):
        return _run_as(Rule(CLOUGH, post_yield, unloading, crack), oscillator, acc, angle, substeps, full, memory)
    return _run_as(Rule(CLOUGH, post_yield, splat(0.0), crack), oscillator, acc, angle, substeps, full, memory)


@kernel
def inelastic_peaks(
    acc: Array,
    dt: float,
    kind: int,
    post_yield: float,
    unloading: float,
    crack: tuple[float, float],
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
    rule = Rule(kind, splat(post_yield), splat(unloading), crack_at(*crack))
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
        outcome = _run(oscillator, acc, angle, substeps[first], full, memory)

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
    crack: tuple[float, float],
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
    oscillator = Oscillator(
        Rule(kind, post_yield, unloading, crack_at(*crack)), damping, tangent_damping, 1.0 / strength
    )
    omega = 2.0 * math.pi / period
    length = strength / (omega * omega)
    energy = strength * length
    state, velocity = new_spring(oscillator.rule), 0.0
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
                -resistance(oscillator, state, velocity) * strength,
                state.force * strength,
                supplied * energy,
                0.5 * velocity * velocity * energy,
                damped * energy,
                strain * energy,
                (work - strain) * energy,
            )
            for row, value in enumerate(values):
                out[row, count // stride] = value
