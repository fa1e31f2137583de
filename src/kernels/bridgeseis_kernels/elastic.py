"""Elastic response spectra of one record. Symbols are those of `oscillator`.

Each group of LANES oscillators takes up to three passes:

1. Jump from block end to block end, at two multiply-adds a sample. The states there give lower bounds on the peaks.
2. Step through the few blocks whose upper bounds beat the peaks so far. This gives the peaks at the samples.
3. Search between the samples of the very few steps that could still hold more.
"""

import math
from typing import NamedTuple

from .between import MAX_TERMS, continuous_peaks, divided_peaks, envelope_exceeds, peer_parts, plan_search
from .blocks import WEIGHT_ROWS, block_count, copy_padded, first_aligned, jump, state_after, state_at, take_rows
from .bounds import BLOCK, LOAD_SIZE, chord_limits, energy_clears, load_of, step_limits, summarise, under
from .jit import Array, Indices, inline, kernel, routine
from .lanes import LANES, Lanes, all_of, any_of, load, maximum, select, splat, sqrt, store
from .oscillator import Peaks, Step, advance, exact_step, free_peak, raised

SAMPLED, PEER, CONTINUOUS = range(3)


class _Work(NamedTuple):
    """The workspace, divided up. Two-dimensional arrays have a column for each lane."""

    weights: Array  # x and y at a block's end for a unit value of each of its samples
    series: Array  # scratch for the search between samples
    ends: Array  # x and y at the start of each block
    tops: Array  # the three peaks at the samples of each block that was stepped through
    stepped: Array  # the numbers of those blocks
    loads: Array  # the Load of each block
    acc: Array  # the record, followed by zeros


@inline
def workspace_size(samples: int) -> int:
    """How many doubles `elastic_peaks` needs for a record of that length, or a shorter one."""
    blocks = block_count(samples)
    return LANES * (WEIGHT_ROWS + 3 + MAX_TERMS + 5 * blocks) + blocks * (1 + LOAD_SIZE + BLOCK) + 1


@inline
def _divide(space: Array, blocks: int) -> _Work:
    weights, space = take_rows(space[first_aligned(space) :], WEIGHT_ROWS)
    series, space = take_rows(space, MAX_TERMS)
    ends, space = take_rows(space, 2 * blocks + 2)
    tops, space = take_rows(space, 3 * blocks)
    loads_end = blocks * (1 + LOAD_SIZE)
    acc = space[loads_end : loads_end + blocks * BLOCK + 1]
    return _Work(weights, series, ends, tops, space[:blocks], space[blocks:loads_end], acc)


@inline
def _sizes(x: Lanes, y: Lanes, damping: Lanes) -> Peaks:
    return Peaks(abs(x), abs(y), abs(x + 2.0 * damping * y))


@routine
def _sampled_peaks(work: _Work, steps: int, step: Step, angle: Lanes, damping: Lanes) -> tuple[Peaks, int]:
    """Pass 2: the peaks at the samples, and how many blocks were stepped through to find them."""
    whole = steps // BLOCK
    peaks = Peaks(splat(0.0), splat(0.0), splat(0.0))
    for block in range(1, whole + 1):
        x, y = state_at(work.ends, block)
        peaks = raised(peaks, x, y, damping)

    tilt = 1.0 / sqrt(1.0 + 4.0 * damping * damping)
    chords_help = any_of(angle * BLOCK < math.sqrt(8.0))
    count = 0
    for block in range((steps + BLOCK - 1) // BLOCK):
        a = work.acc[block * BLOCK :]
        x, y = state_at(work.ends, block)
        ground = load_of(work.loads, block)
        clear = angle < 0.0
        if chords_help:
            end_x, end_y = state_at(work.ends, block + 1)
            limits = chord_limits(
                peaks, angle, damping, BLOCK, ground.height, ground.velocity_bow, ground.displacement_bow
            )
            clear = under(raised(_sizes(x, y, damping), end_x, end_y, damping), limits)
            if all_of(clear):
                continue
        if all_of(clear | energy_clears(peaks, x, y, a[0], angle, tilt, ground)):
            continue

        top = _sizes(x, y, damping)
        for i in range(min(BLOCK, steps - block * BLOCK)):
            x, y = advance(step, x, y, a[i], a[i + 1])
            top = raised(top, x, y, damping)
        peaks = Peaks(maximum(peaks.x, top.x), maximum(peaks.y, top.y), maximum(peaks.absolute, top.absolute))
        work.stepped[count] = block
        store(work.tops, 3 * count, top.x)
        store(work.tops, 3 * count + 1, top.y)
        store(work.tops, 3 * count + 2, top.absolute)
        count += 1
    return peaks, count


@routine
def _peaks_between(
    work: _Work, steps: int, count: int, peaks: Peaks, step: Step, angle: Lanes, damping: Lanes, rule: int
) -> Peaks:
    """Pass 3, over the `count` blocks that pass 2 stepped through."""
    search = plan_search(angle, damping)
    parts = peer_parts(angle)
    part = exact_step(angle / parts, damping) if rule == PEER else step
    for entry in range(count):
        block = int(work.stepped[entry])
        limits = step_limits(peaks, angle, damping, load_of(work.loads, block))
        top = Peaks(load(work.tops, 3 * entry), load(work.tops, 3 * entry + 1), load(work.tops, 3 * entry + 2))
        if all_of(under(top, limits)):
            continue
        a = work.acc[block * BLOCK :]
        x, y = state_at(work.ends, block)
        for i in range(min(BLOCK, steps - block * BLOCK)):
            next_x, next_y = advance(step, x, y, a[i], a[i + 1])
            suspect = not all_of(under(raised(_sizes(x, y, damping), next_x, next_y, damping), limits))
            if suspect and (search.pieces == 1 or envelope_exceeds(peaks, x, y, a[i], a[i + 1], angle, damping)):
                if rule == PEER:
                    peaks = divided_peaks(peaks, x, y, a[i], a[i + 1], damping, parts, part)
                else:
                    rate = (a[i + 1] - a[i]) / angle
                    peaks = continuous_peaks(peaks, x, y, splat(a[i]), rate, damping, search, work.series)
            x, y = next_x, next_y
    return peaks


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
    """Fill out[0:5, row, k] with SD, SV, SA, PSV and PSA of oscillator k, for each k in `order`.

    Oscillator k has periods[k] ≥ 0 and dampings[k]. The more alike the neighbours in `order`, the faster the run.
    `rule` is SAMPLED, PEER or CONTINUOUS, and `space` holds workspace_size(acc.size) doubles.
    """
    blocks = block_count(acc.size)
    work = _divide(space, blocks)
    copy_padded(acc, work.acc)
    ground_peak = summarise(work.acc, blocks, work.loads)
    steps = acc.size if rule == CONTINUOUS else acc.size - 1  # one more step takes the load to zero
    scratch = work.series

    for first in range(0, order.size, LANES):
        group = order[first : first + LANES]
        for lane in range(LANES):
            k = group[min(lane, group.size - 1)]
            scratch[0, lane] = periods[k]
            scratch[1, lane] = dampings[k]
        period, damping = load(scratch, 0), load(scratch, 1)
        angle = select(period > 0.0, 2.0 * math.pi * dt / period, 0.1)  # a rigid oscillator's lane runs idle
        step = exact_step(angle, damping)

        jump(work.acc, work.weights, work.ends, step, 1e-100 * ground_peak)
        peaks, count = _sampled_peaks(work, steps, step, angle, damping)
        if rule == CONTINUOUS or (rule == PEER and any_of(peer_parts(angle) > 1.0)):
            peaks = _peaks_between(work, steps, count, peaks, step, angle, damping, rule)

        # The state from which the free vibration starts.
        x, y = state_after(work.acc, work.ends, step, steps)
        for i, value in enumerate((peaks.x, peaks.y, peaks.absolute, x, y)):
            store(scratch, i, value)
        for lane in range(group.size):
            k = group[lane]
            psa, velocity, sa = scratch[0, lane], scratch[1, lane], scratch[2, lane]
            if rule == CONTINUOUS:
                h, last_x, last_y = dampings[k], scratch[3, lane], scratch[4, lane]
                absolute = last_x + 2.0 * h * last_y
                psa = free_peak(last_x, last_y, h, psa)
                velocity = free_peak(last_y, -absolute, h, velocity)
                sa = free_peak(absolute, last_y - 2.0 * h * absolute, h, sa)
            if periods[k] == 0.0:
                psa = sa = ground_peak
            time = periods[k] / (2.0 * math.pi)
            out[0, row, k], out[1, row, k], out[2, row, k] = psa * time * time, velocity * time, sa
            out[3, row, k], out[4, row, k] = psa * time, psa
