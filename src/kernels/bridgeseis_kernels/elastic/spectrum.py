"""Elastic response spectra of one record. Symbols are those of `oscillator`.

Each group of LANES oscillators takes up to three passes:

1. Jump from block end to block end, at two multiply-adds a sample. The states there give lower bounds on the peaks.
2. Step through the few blocks whose upper bounds beat the peaks so far. This gives the peaks at the samples.
3. Search between the samples of the very few steps that could still hold more.
"""

import math
from typing import NamedTuple

from ..jit import Array, Indices, inline, kernel, routine
from ..lanes import LANES, Lanes, Mask, all_of, any_of, load, maximum, select, splat, store
from .between import CONTINUOUS, SEARCH_ROWS, looks_between, plan_search, search_steps
from .blocks import WEIGHT_ROWS, first_aligned, jump, state_after, state_at, take_rows
from .bounds import (
    SWINGING_ANGLE,
    chord_limits,
    energy_clears,
    step_limits,
    swing_clears,
    swing_gain,
    swing_room,
    swing_squared,
    under,
    within,
)
from .crests import settle
from .loads import (
    BLOCK,
    STRETCH,
    Ground,
    Load,
    block_count,
    blocks_in,
    ground_size,
    load_of,
    steepest_block,
    survey,
    take_ground,
)
from .oscillator import Group, Peaks, advance, free_peak, group_of, higher, load_peaks, raised, sizes_of, store_peaks

#: The rows of a result.
SD, SV, SA, PSV, PSA = range(5)
#: The rows of a group's outcome, after its three peaks: the last state, and what the oscillators are.
LAST_X, LAST_Y, PERIOD, DAMPING, OUTCOME_ROWS = range(3, 8)


class _Work(NamedTuple):
    """The workspace, divided up. Two-dimensional arrays have a column for each lane."""

    outcome: Array
    weights: Array  # x and y at a block's end for a unit value of each of its samples
    search: Array
    ends: Array  # x and y at the start of each block
    stretch_tops: Array  # the three peaks at the block ends of each stretch
    tops: Array  # the three peaks at the samples of each block that was stepped through
    swings: Array  # and its greatest squared swing
    stepped: Array  # the numbers of those blocks
    ground: Ground


@inline
def workspace_size(samples: int) -> int:
    """How many doubles `elastic_peaks` needs for a record of that length, or a shorter one."""
    blocks = block_count(samples)
    rows = 1 + OUTCOME_ROWS + WEIGHT_ROWS + SEARCH_ROWS + 2 + 6 * blocks + 3 * (blocks // STRETCH)
    return LANES * rows + blocks + ground_size(samples)


@inline
def _divide(space: Array, samples: int) -> _Work:
    blocks = block_count(samples)
    outcome, space = take_rows(space[first_aligned(space) :], OUTCOME_ROWS)
    weights, space = take_rows(space, WEIGHT_ROWS)
    search, space = take_rows(space, SEARCH_ROWS)
    ends, space = take_rows(space, 2 * blocks + 2)
    stretch_tops, space = take_rows(space, 3 * (blocks // STRETCH))
    tops, space = take_rows(space, 3 * blocks)
    swings, space = take_rows(space, blocks)
    return _Work(
        outcome,
        weights,
        search,
        ends,
        stretch_tops,
        tops,
        swings,
        space[:blocks],
        take_ground(space[blocks:], samples)[0],
    )


@inline
def _peaks_at_block_ends(work: _Work, steps: int, damping: Lanes) -> None:
    """The rest of pass 1. States after the last step do not count."""
    whole = steps // BLOCK
    peaks = Peaks(splat(0.0), splat(0.0), splat(0.0))
    for stretch in range(whole // STRETCH):
        peaks = higher(peaks, load_peaks(work.stretch_tops, stretch))
    for block in range(whole - whole % STRETCH, whole):
        x, y = state_at(work.ends, block + 1)
        peaks = raised(peaks, x, y, damping)
    store_peaks(work.outcome, 0, peaks)


@inline
def _chord_clears(peaks: Peaks, group: Group, ends: Peaks, load: Load) -> Mask:
    return under(ends, chord_limits(peaks, group, BLOCK, load.height, load.velocity_bow, load.displacement_bow))


@inline
def _stretch_clears(work: _Work, stretch: int, group: Group) -> bool:
    peaks, top = load_peaks(work.outcome, 0), load_peaks(work.stretch_tops, stretch)
    worst = load_of(work.ground.stretches, stretch)
    clear = _chord_clears(peaks, group, top, worst)
    return all_of(clear) or all_of(clear | energy_clears(peaks, group, top.x, top.y, worst))


@inline
def _block_clears(work: _Work, block: int, group: Group, long: bool, short: bool) -> bool:
    """`long` and `short` say which periods the group has, and so which bounds are worth trying."""
    peaks, own = load_peaks(work.outcome, 0), load_of(work.ground.blocks, block)
    x, y = state_at(work.ends, block)
    clear = group.angle < 0.0
    if long:
        end_x, end_y = state_at(work.ends, block + 1)
        clear = _chord_clears(peaks, group, raised(sizes_of(x, y, group.damping), end_x, end_y, group.damping), own)
        if all_of(clear):
            return True
    clear |= energy_clears(peaks, group, x, y, own)
    if short:
        a = work.ground.acc[block * BLOCK :]
        room = swing_room(peaks, group, own.height, own.slope) - swing_gain(group, own)
        clear |= within(swing_squared(group, x, y, a[0], a[1]), room)
    return all_of(clear)


@inline
def _start_of(work: _Work, block: int, steps: int) -> tuple[Array, Lanes, Lanes]:
    """A block's samples, and the state at the first."""
    x, y = state_at(work.ends, block)
    return work.ground.acc[block * BLOCK : min((block + 1) * BLOCK, steps) + 1], x, y


@routine
def _peaks_at_samples(work: _Work, steps: int, group: Group, between: bool) -> int:
    """Pass 2. Returns how many blocks were stepped through. `between` says whether pass 3 follows."""
    long, short = any_of(group.angle * BLOCK < math.sqrt(8.0)), any_of(group.angle > SWINGING_ANGLE)
    count = 0
    for first in range(0, blocks_in(steps), STRETCH):
        if _stretch_clears(work, first // STRETCH, group):
            continue
        for block in range(first, min(first + STRETCH, blocks_in(steps))):
            if _block_clears(work, block, group, long, short):
                continue
            a, x, y = _start_of(work, block, steps)
            top, swing = sizes_of(x, y, group.damping), splat(0.0 if between and short else math.inf)
            for i in range(a.size - 1):
                if between and short:
                    swing = maximum(swing, swing_squared(group, x, y, a[i], a[i + 1]))
                x, y = advance(group.step, x, y, a[i], a[i + 1])
                top = raised(top, x, y, group.damping)
            store_peaks(work.outcome, 0, higher(load_peaks(work.outcome, 0), top))
            store_peaks(work.tops, count, top)
            store(work.swings, count, swing)
            work.stepped[count] = block
            count += 1
    return count


@routine
def _peaks_at_all_times(work: _Work, steps: int, group: Group, rule: int) -> None:
    """Passes 2 and 3."""
    search, listed, first = plan_search(group, rule, work.search, work.outcome), 0, -1
    if search.pieces > 1:
        # The samples say little of a stiff oscillator's velocity. A good lower bound on it spares most of both passes.
        first = steepest_block(work.ground, blocks_in(steps))
        a, x, y = _start_of(work, first, steps)
        listed = search_steps(group, search, listed, a, load_of(work.ground.blocks, first), x, y)
    for entry in range(_peaks_at_samples(work, steps, group, True)):
        block = int(work.stepped[entry])
        own = load_of(work.ground.blocks, block)
        peaks, top = load_peaks(work.outcome, 0), load_peaks(work.tops, entry)
        clear = swing_clears(peaks, group, top, load(work.swings, entry), own.height, own.slope)
        by_chord = under(top, step_limits(peaks, group, own.height, own.slope))
        if block != first and not all_of(by_chord | (clear.x & clear.y & clear.absolute)):
            a, x, y = _start_of(work, block, steps)
            listed = search_steps(group, search, listed, a, own, x, y)
    settle(search.crests, listed)


@routine
def take_group(outcome: Array, dt: float) -> Group:
    """The oscillators whose periods and dampings are in the outcome's rows. A rigid one's lane runs idle."""
    period = load(outcome, PERIOD)
    return group_of(select(period > 0.0, 2.0 * math.pi * dt / period, 0.1), load(outcome, DAMPING))


@inline
def report(outcome: Array, lane: int, rule: int, ground_peak: float, out: Array, k: int) -> None:
    """Turn one lane's outcome into column k of a result."""
    psa, velocity, sa = outcome[0, lane], outcome[1, lane], outcome[2, lane]
    if rule == CONTINUOUS:
        h, x, y = outcome[DAMPING, lane], outcome[LAST_X, lane], outcome[LAST_Y, lane]
        absolute = x + 2.0 * h * y
        psa = free_peak(x, y, h, psa)
        velocity = free_peak(y, -absolute, h, velocity)
        sa = free_peak(absolute, y - 2.0 * h * absolute, h, sa)
    if outcome[PERIOD, lane] == 0.0:
        psa = sa = ground_peak
    time = outcome[PERIOD, lane] / (2.0 * math.pi)
    out[SD, k], out[SV, k], out[SA, k], out[PSV, k], out[PSA, k] = (
        psa * time * time,
        velocity * time,
        sa,
        psa * time,
        psa,
    )


@kernel
def elastic_peaks(
    acc: Array,
    dt: float,
    periods: Array,
    dampings: Array,
    order: Indices,
    rule: int,
    space: Array,
    out: Array,
    row: int,
) -> None:
    """Fill out[:, row, k] for oscillator k, for each k in `order`.

    Oscillator k has periods[k] ≥ 0 and dampings[k]. The more alike the neighbours in `order`, the faster the run.
    `space` holds workspace_size(acc.size) doubles.
    """
    work = _divide(space, acc.size)
    ground_peak = survey(acc, work.ground, work.weights)
    steps = acc.size if rule == CONTINUOUS else acc.size - 1  # one more step takes the load to zero

    for first in range(0, order.size, LANES):
        for lane in range(LANES):
            k = order[min(first + lane, order.size - 1)]
            work.outcome[PERIOD, lane], work.outcome[DAMPING, lane] = periods[k], dampings[k]
        group = take_group(work.outcome, dt)
        jump(work.ground.acc, steps, work.weights, work.ends, work.stretch_tops, group, ground_peak)
        _peaks_at_block_ends(work, steps, group.damping)
        if any_of(looks_between(rule, group.angle)):
            _peaks_at_all_times(work, steps, group, rule)
        else:
            _peaks_at_samples(work, steps, group, False)
        if rule == CONTINUOUS:
            x, y = state_after(work.ground.acc, work.ends, group.step, steps)
            store(work.outcome, LAST_X, x)
            store(work.outcome, LAST_Y, y)
        for lane in range(min(LANES, order.size - first)):
            report(work.outcome, lane, rule, ground_peak, out[:, row], order[first + lane])
