"""Peak displacement of linear oscillators in 180 horizontal directions. Symbols are those of `oscillator`.

The response in any direction is a mix of those to the two components, which trace a path in the plane.

1. With an oscillator in each lane, jump through both components and fit an octagon inside each path.
2. Step through the blocks that may leave it, and list for each oscillator the points that do. They enlarge the octagon.
3. With a direction in each lane, find the peaks among one oscillator's list.
4. Likewise list the steps that may leave the octagon between two samples, and search those in the directions in which
   they may pass a peak.
"""

import math

from ..jit import Array, Indices, inline, kernel, routine
from ..lanes import (
    LANES,
    Lanes,
    all_of,
    any_of,
    lane_bits,
    lane_of,
    largest,
    load,
    lowest_bit,
    maximum,
    minimum,
    select,
    splat,
    sqrt,
    store,
)
from ..views import shaped
from .between import (
    CONTINUOUS,
    looks_between,
)
from .blocks import jump, state_after, state_at
from .bounds import swing_gain, swing_squared, within
from .hull import Octagon, Point, along, fit_octagon, outside_by
from .loads import BLOCK, Load, blocks_in, load_of, survey
from .oscillator import Group, Step, advance, free_peak, group_of
from .rotated_between import peaks_between
from .rotated_work import (
    ANGLE,
    ANGLES,
    COSINES,
    DAMPING,
    DIRECTION_ROWS,
    DIRECTIONS,
    LIST_ROWS,
    LISTED,
    SINES,
    Work,
    directions,
    divide,
    norm,
)


@inline
def _load_in_any_direction(work: Work, block: int) -> Load:
    a, b = load_of(work.first.ground.blocks, block), load_of(work.second.ground.blocks, block)
    return Load(
        norm(a.height, b.height),
        norm(a.area, b.area),
        norm(a.slope, b.slope),
        norm(a.kinks, b.kinks),
        norm(a.velocity_bow, b.velocity_bow),
        norm(a.displacement_bow, b.displacement_bow),
    )


@routine
def _blocks_beyond(work: Work, listed: int, radius: Lanes, group: Group, stepped: bool) -> int:
    """Keep those of the listed blocks in which |x| may pass the radius in some direction, and count them.

    The bounds are those of `bounds`. Once the blocks have been `stepped` through, their excess is known too.
    """
    angle = group.angle
    sag = angle * angle * (BLOCK * BLOCK / 8.0) / group.tilt
    count = 0
    for entry in range(listed):
        block = int(work.stepped[entry])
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
        if stepped:  # one step's chord bound
            clear |= load(work.excess, block) + angle * angle / 8.0 * (energy / group.tilt + ground.height) < 0.0
        if not all_of(clear | (energy < radius) | within(ends, room)):
            work.stepped[count] = block
            count += 1
    return count


@routine
def _take_points(work: Work, listed: Lanes) -> None:
    """Raise each oscillator's peaks by the points in its list."""
    store(work.held, LISTED, listed)
    for lane in range(LANES):
        for row in range(0, DIRECTION_ROWS, 3):
            one, two, three = directions(row), directions(row + 1), directions(row + 2)
            at = lane * DIRECTION_ROWS + row
            of_one, of_two, of_three = load(work.peaks, at), load(work.peaks, at + 1), load(work.peaks, at + 2)
            for entry in range(int(work.held[LISTED, lane])):
                first, second = work.first.x[entry, lane], work.second.x[entry, lane]
                of_one = maximum(of_one, abs(along(one, first, second)))
                of_two = maximum(of_two, abs(along(two, first, second)))
                of_three = maximum(of_three, abs(along(three, first, second)))
            store(work.peaks, at, of_one)
            store(work.peaks, at + 1, of_two)
            store(work.peaks, at + 2, of_three)


@inline
def _list_corners(work: Work, octagon: Octagon) -> Lanes:
    """Start the lists of points anew, and return their length."""
    for entry in range(LIST_ROWS):
        store(work.first.x, entry, splat(0.0))
        store(work.second.x, entry, splat(0.0))
    for entry, corner in enumerate(octagon.corners):
        store(work.first.x, entry, corner.first)
        store(work.second.x, entry, corner.second)
    return splat(len(octagon.corners))


@routine
def _peaks_at_samples(work: Work, steps: int, count: int, step: Step, octagon: Octagon) -> Octagon:
    """Returns the octagon as it has grown."""
    first, second = work.first, work.second
    for row in range(DIRECTIONS):
        store(work.peaks, row, splat(0.0))
    listed = _list_corners(work, octagon)
    for entry in range(count):
        block = int(work.stepped[entry])
        (x, y), (u, v) = state_at(first.ends, block), state_at(second.ends, block)
        a, b = first.ground.acc[block * BLOCK :], second.ground.acc[block * BLOCK :]
        excess = outside_by(octagon, x, u)
        for i in range(min(BLOCK, steps - block * BLOCK)):
            x, y = advance(step, x, y, a[i], a[i + 1])
            u, v = advance(step, u, v, b[i], b[i + 1])
            distance = outside_by(octagon, x, u)
            beyond, excess = distance > 0.0, maximum(excess, distance)
            lanes = lane_bits(beyond)
            while lanes:
                lane = lowest_bit(lanes)
                lanes &= lanes - 1
                place = int(lane_of(listed, lane))
                first.x[place, lane], second.x[place, lane] = lane_of(x, lane), lane_of(u, lane)
            listed += select(beyond, 1.0, 0.0)
        store(work.excess, block, excess)
        if any_of(listed >= LIST_ROWS - BLOCK):
            _take_points(work, listed)
            octagon = fit_octagon(first.x, second.x, int(largest(listed)), 1)
            listed = _list_corners(work, octagon)
    _take_points(work, listed)
    return fit_octagon(first.x, second.x, int(largest(listed)), 1)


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
    work = divide(space, first.size)
    survey(first, work.first.ground, work.weights)
    survey(second, work.second.ground, work.weights)
    steps = first.size if rule == CONTINUOUS else first.size - 1  # one more step takes the load to zero

    for start in range(0, order.size, LANES):
        chosen = order[start : start + LANES]
        for lane in range(LANES):
            k = chosen[min(lane, chosen.size - 1)]
            work.held[ANGLE, lane], work.held[DAMPING, lane] = 2.0 * math.pi * dt / periods[k], dampings[k]
        group = group_of(load(work.held, ANGLE), load(work.held, DAMPING))
        step = group.step
        for component in (work.first, work.second):
            jump(component.ground.acc, steps, work.weights, component.ends, work.tops, group, 1.0)
        octagon = fit_octagon(work.first.ends, work.second.ends, steps // BLOCK + 1, 2)
        for block in range(blocks_in(steps)):
            work.stepped[block] = block
        count = _blocks_beyond(work, blocks_in(steps), octagon.radius, group, False)
        octagon = _peaks_at_samples(work, steps, count, step, octagon)
        if any_of(looks_between(rule, group.angle)):
            count = _blocks_beyond(work, count, octagon.radius, group, True)
            peaks_between(work, steps, count, group, octagon, rule)

        for component in (work.first, work.second):  # the state from which the free vibration starts
            x, y = state_after(component.ground.acc, component.ends, step, steps)
            store(component.x, 0, x)
            store(component.y, 0, y)
        for lane in range(chosen.size):
            peaks, row = shaped(work.peaks, (LANES, DIRECTIONS))[lane], out[start + lane]
            for k in range(ANGLES):
                row[k] = peaks[k]
            last_x, last_y = (
                norm(work.first.x[0, lane], work.second.x[0, lane]),
                norm(work.first.y[0, lane], work.second.y[0, lane]),
            )
            may_peak_later = rule == CONTINUOUS and last_x + last_y >= lane_of(octagon.radius, lane)
            for k in range(ANGLES if may_peak_later else 0):
                direction = Point(COSINES[k], SINES[k])
                x = along(direction, work.first.x[0, lane], work.second.x[0, lane])
                y = along(direction, work.first.y[0, lane], work.second.y[0, lane])
                row[k] = free_peak(x, y, work.held[DAMPING, lane], row[k])


@kernel
def path_peaks(first: Array, second: Array, peaks: Array) -> None:
    """Fill peaks[:DIRECTIONS] with the peak of a path, such as the ground's own motion, in each direction."""
    for row in range(DIRECTION_ROWS):
        store(peaks, row, splat(0.0))
    least = 0.0
    for stride in (BLOCK * BLOCK, BLOCK, 1):  # coarse first, so that most points are soon too near to matter
        for i in range(0, first.size, stride):
            if first[i] * first[i] + second[i] * second[i] > least * least:
                lowest = splat(math.inf)
                for row in range(DIRECTION_ROWS):
                    raised = maximum(load(peaks, row), abs(along(directions(row), first[i], second[i])))
                    store(peaks, row, raised)
                    lowest = minimum(lowest, raised)
                least = -largest(-lowest)
