"""Peak displacement of linear oscillators in 180 horizontal directions. Symbols are those of `oscillator`.

The response in any direction is a mix of those to the two components, which trace a path in the plane.

1. With an oscillator in each lane, jump through both components and fit an octagon inside each path.
2. Step through the blocks that may leave it, and list for each oscillator the points, or the steps, that do.
3. With a direction in each lane, find the peaks among one oscillator's list.
"""

import math
from typing import NamedTuple

import numpy as np

from ..jit import Array, Indices, inline, kernel, routine
from ..lanes import LANES, Lanes, all_of, any_of, deposit, largest, load, maximum, minimum, select, splat, sqrt, store
from ..views import shaped
from .between import (
    CONTINUOUS,
    PEER,
    SEARCH_ROWS,
    displacement_bound,
    divided_peaks,
    looks_between,
    offer_step,
    plan_search,
)
from .blocks import WEIGHT_ROWS, first_aligned, jump, state_after, state_at, take_rows
from .bounds import swing_gain, swing_squared, within
from .crests import settle
from .hull import Octagon, Point, along, fit_octagon, outside
from .loads import BLOCK, STRETCH, Ground, Load, block_count, blocks_in, ground_size, load_of, survey, take_ground
from .oscillator import Group, Peaks, Step, advance, free_peak, group_of

ANGLES = 180
#: Directions in a row of peaks: whole degrees from the first component towards the second, and a few repeats.
DIRECTIONS = 192
_ROWS = DIRECTIONS // LANES
_COS, _SIN = np.cos(np.radians(np.arange(DIRECTIONS))), np.sin(np.radians(np.arange(DIRECTIONS)))
_LIST_ROWS = 128


class _Component(NamedTuple):
    ground: Ground
    ends: Array  # x and y at the start of each block
    x: Array  # the lists: a row for each entry, a column for each oscillator
    y: Array


class _Work(NamedTuple):
    first: _Component
    second: _Component
    weights: Array
    tops: Array  # which `jump` fills, to no purpose here
    search: Array
    samples: Array  # where each listed step starts
    held: Array  # a few values for each oscillator, in the rows below
    peaks: Array  # for each oscillator, _ROWS rows of directions
    stepped: Array  # the numbers of the blocks that may leave the octagon


_LISTED, _ANGLE, _DAMPING, _HELD_ROWS = range(4)


@inline
def workspace_size(samples: int) -> int:
    """How many doubles `rotated_peaks` needs for a pair of that length, or a shorter one."""
    blocks = block_count(samples)
    rows = WEIGHT_ROWS + SEARCH_ROWS + 5 * _LIST_ROWS + _HELD_ROWS + DIRECTIONS + 5 * blocks + 8
    return LANES * rows + blocks + 2 * ground_size(samples)


@inline
def _component(space: Array, samples: int) -> tuple[_Component, Array]:
    ends, space = take_rows(space[first_aligned(space) :], 2 * block_count(samples) + 2)
    x, space = take_rows(space, _LIST_ROWS)
    y, space = take_rows(space, _LIST_ROWS)
    ground, space = take_ground(space, samples)
    return _Component(ground, ends, x, y), space


@inline
def _divide(space: Array, length: int) -> _Work:
    first, space = _component(space, length)
    second, space = _component(space, length)
    weights, space = take_rows(space[first_aligned(space) :], WEIGHT_ROWS)
    tops, space = take_rows(space, 3 * (block_count(length) // STRETCH))
    search, space = take_rows(space, SEARCH_ROWS)
    samples, space = take_rows(space, _LIST_ROWS)
    held, space = take_rows(space, _HELD_ROWS)
    peaks, space = take_rows(space, DIRECTIONS)
    return _Work(first, second, weights, tops, search, samples, held, peaks, space[: block_count(length)])


@inline
def _direction(row: int) -> Point:
    return Point(load(_COS, row), load(_SIN, row))


@inline
def _length(first: Lanes, second: Lanes) -> Lanes:
    return sqrt(first * first + second * second)


@inline
def _load_in_any_direction(work: _Work, block: int) -> Load:
    a, b = load_of(work.first.ground.blocks, block), load_of(work.second.ground.blocks, block)
    return Load(
        _length(a.height, b.height),
        _length(a.area, b.area),
        _length(a.slope, b.slope),
        _length(a.kinks, b.kinks),
        _length(a.velocity_bow, b.velocity_bow),
        _length(a.displacement_bow, b.displacement_bow),
    )


@routine
def _blocks_beyond(work: _Work, steps: int, radius: Lanes, group: Group) -> int:
    """List the blocks in which |x| may pass the radius in some direction, by the bounds of `bounds`; count them."""
    angle = group.angle
    sag = angle * angle * (BLOCK * BLOCK / 8.0) / group.tilt
    count = 0
    for block in range(blocks_in(steps)):
        ground = _load_in_any_direction(work, block)
        (x, y), (u, v) = state_at(work.first.ends, block), state_at(work.second.ends, block)
        a, b = work.first.ground.acc[block * BLOCK :], work.second.ground.acc[block * BLOCK :]
        steady = ground.height + 2.0 * group.damping * group.per_angle * ground.slope
        swing = swing_squared(group, x, y, a[0], a[1]) + swing_squared(group, u, v, b[0], b[1])
        clear = within(swing, radius - steady - swing_gain(group, ground))
        if all_of(clear):
            continue
        energy = sqrt(x * x + u * u + y * y + v * v) + angle * ground.area
        end_x, end_u = load(work.first.ends, 2 * block + 2), load(work.second.ends, 2 * block + 2)
        room = radius - sag * energy - angle * angle * ground.displacement_bow
        ends = maximum(x * x + u * u, end_x * end_x + end_u * end_u)
        if not all_of(clear | (energy < radius) | within(ends, room)):
            work.stepped[count] = block
            count += 1
    return count


@routine
def _take_points(work: _Work, listed: Lanes) -> None:
    """Raise each oscillator's peaks by the points in its list."""
    store(work.held, _LISTED, listed)
    for lane in range(LANES):
        for row in range(0, _ROWS, 3):
            one, two, three = _direction(row), _direction(row + 1), _direction(row + 2)
            at = lane * _ROWS + row
            of_one, of_two, of_three = load(work.peaks, at), load(work.peaks, at + 1), load(work.peaks, at + 2)
            for entry in range(int(work.held[_LISTED, lane])):
                first, second = work.first.x[entry, lane], work.second.x[entry, lane]
                of_one = maximum(of_one, abs(along(one, first, second)))
                of_two = maximum(of_two, abs(along(two, first, second)))
                of_three = maximum(of_three, abs(along(three, first, second)))
            store(work.peaks, at, of_one)
            store(work.peaks, at + 1, of_two)
            store(work.peaks, at + 2, of_three)


@routine
def _peaks_at_samples(work: _Work, steps: int, count: int, step: Step, octagon: Octagon) -> None:
    first, second = work.first, work.second
    for row in range(DIRECTIONS):
        store(work.peaks, row, splat(0.0))
    for entry, corner in enumerate(octagon.corners):
        store(first.x, entry, corner.first)
        store(second.x, entry, corner.second)
    listed = splat(len(octagon.corners))
    for entry in range(count):
        block = int(work.stepped[entry])
        (x, y), (u, v) = state_at(first.ends, block), state_at(second.ends, block)
        a, b = first.ground.acc[block * BLOCK :], second.ground.acc[block * BLOCK :]
        for i in range(min(BLOCK, steps - block * BLOCK)):
            x, y = advance(step, x, y, a[i], a[i + 1])
            u, v = advance(step, u, v, b[i], b[i + 1])
            beyond = outside(octagon, x, u)
            if any_of(beyond):  # every lane writes, and those beyond move on
                deposit(first.x, listed, x)
                deposit(second.x, listed, u)
                listed += select(beyond, 1.0, 0.0)
        if any_of(listed >= _LIST_ROWS - BLOCK):
            _take_points(work, listed)
            listed = splat(0.0)
    _take_points(work, listed)


@routine
def _take_steps(work: _Work, listed: Lanes, rule: int) -> None:
    """Raise each oscillator's peaks by a search between the samples of the steps in its list."""
    first, second = work.first, work.second
    store(work.held, _LISTED, listed)
    for lane in range(LANES):
        if work.held[_LISTED, lane] == 0.0:
            continue
        group = group_of(splat(work.held[_ANGLE, lane]), splat(work.held[_DAMPING, lane]))
        search, crests = plan_search(group, rule, work.search, work.peaks), 0
        for row in range(lane * _ROWS, (lane + 1) * _ROWS):
            direction = _direction(row - lane * _ROWS)
            for entry in range(int(work.held[_LISTED, lane])):
                i = int(work.samples[entry, lane])
                a, b, peak = first.ground.acc[i:], second.ground.acc[i:], load(work.peaks, row)
                x = along(direction, first.x[entry, lane], second.x[entry, lane])
                y = along(direction, first.y[entry, lane], second.y[entry, lane])
                start, end = along(direction, a[0], b[0]), along(direction, a[1], b[1])
                end_x = advance(group.step, x, y, start, end)[0]
                if not any_of(displacement_bound(group, x, y, end_x, start, end, search.pieces > 1) > peak):
                    continue
                if rule == PEER:
                    store(work.peaks, row, divided_peaks(search, Peaks(peak, peak, peak), x, y, start, end).x)
                else:
                    crests = offer_step(search, crests, row, False, x, y, start, (end - start) * group.per_angle)
        settle(search.crests, crests)


@routine
def _peaks_between(work: _Work, steps: int, count: int, group: Group, octagon: Octagon, rule: int) -> None:
    first, second, step = work.first, work.second, group.step
    divided, long = looks_between(rule, group.angle), any_of(group.angle > 1.0)
    listed = splat(0.0)
    for entry in range(count):
        block = int(work.stepped[entry])
        (x, y), (u, v) = state_at(first.ends, block), state_at(second.ends, block)
        for i in range(block * BLOCK, min((block + 1) * BLOCK, steps)):
            a, next_a, b, next_b = (
                first.ground.acc[i],
                first.ground.acc[i + 1],
                second.ground.acc[i],
                second.ground.acc[i + 1],
            )
            (next_x, next_y), (next_u, next_v) = advance(step, x, y, a, next_a), advance(step, u, v, b, next_b)
            beyond = group.angle < 0.0
            for normal, width in octagon.slabs:
                start, end = along(normal, a, b), along(normal, next_a, next_b)
                here, speed, there = along(normal, x, u), along(normal, y, v), along(normal, next_x, next_u)
                beyond |= displacement_bound(group, here, speed, there, start, end, long) > width
            if any_of(beyond & divided):
                for array, value in (
                    (first.x, x),
                    (first.y, y),
                    (second.x, u),
                    (second.y, v),
                    (work.samples, splat(i)),
                ):
                    deposit(array, listed, value)
                listed += select(beyond & divided, 1.0, 0.0)
            x, y, u, v = next_x, next_y, next_u, next_v
        if any_of(listed >= _LIST_ROWS - BLOCK):
            _take_steps(work, listed, rule)
            listed = splat(0.0)
    _take_steps(work, listed, rule)


@kernel
def rotated_peaks(
    first: Array,
    second: Array,
    dt: float,
    periods: Array,
    dampings: Array,
    order: Indices,
    rule: int,
    space: Array,
    out: Array,
) -> None:
    """Fill out[n, :ANGLES] with the PSA of oscillator order[n] in each direction.

    The components are equally long, and their peak is near 1, so that no square overflows or vanishes. Periods are
    above 0, `space` holds workspace_size(first.size) doubles, and the rest is as for `elastic_peaks`.
    """
    work = _divide(space, first.size)
    survey(first, work.first.ground, work.weights)
    survey(second, work.second.ground, work.weights)
    steps = first.size if rule == CONTINUOUS else first.size - 1  # one more step takes the load to zero

    for start in range(0, order.size, LANES):
        chosen = order[start : start + LANES]
        for lane in range(LANES):
            k = chosen[min(lane, chosen.size - 1)]
            work.held[_ANGLE, lane], work.held[_DAMPING, lane] = 2.0 * math.pi * dt / periods[k], dampings[k]
        group = group_of(load(work.held, _ANGLE), load(work.held, _DAMPING))
        step = group.step
        for component in (work.first, work.second):
            jump(component.ground.acc, steps, work.weights, component.ends, work.tops, group, 1.0)
        octagon = fit_octagon(work.first.ends, work.second.ends, steps // BLOCK + 1, 2)
        count = _blocks_beyond(work, steps, octagon.radius, group)
        _peaks_at_samples(work, steps, count, step, octagon)
        if any_of(looks_between(rule, group.angle)):
            _peaks_between(work, steps, count, group, octagon, rule)

        for component in (work.first, work.second):  # the state from which the free vibration starts
            x, y = state_after(component.ground.acc, component.ends, step, steps)
            store(component.x, 0, x)
            store(component.y, 0, y)
        for lane in range(chosen.size):
            peaks, row = shaped(work.peaks, (LANES, DIRECTIONS))[lane], out[start + lane]
            for k in range(ANGLES):
                row[k] = peaks[k]
            for k in range(ANGLES if rule == CONTINUOUS else 0):
                direction = Point(_COS[k], _SIN[k])
                x = along(direction, work.first.x[0, lane], work.second.x[0, lane])
                y = along(direction, work.first.y[0, lane], work.second.y[0, lane])
                row[k] = free_peak(x, y, work.held[_DAMPING, lane], row[k])


@kernel
def path_peaks(first: Array, second: Array, peaks: Array) -> None:
    """Fill peaks[:DIRECTIONS] with the peak of a path, such as the ground's own motion, in each direction."""
    for row in range(_ROWS):
        store(peaks, row, splat(0.0))
    least = 0.0
    for stride in (BLOCK * BLOCK, BLOCK, 1):  # coarse first, so that most points are soon too near to matter
        for i in range(0, first.size, stride):
            if first[i] * first[i] + second[i] * second[i] > least * least:
                lowest = splat(math.inf)
                for row in range(_ROWS):
                    raised = maximum(load(peaks, row), abs(along(_direction(row), first[i], second[i])))
                    store(peaks, row, raised)
                    lowest = minimum(lowest, raised)
                least = -largest(-lowest)
