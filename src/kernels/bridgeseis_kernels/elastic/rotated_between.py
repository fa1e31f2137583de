"""The last pass of `rotated`: peaks between two samples, in every direction."""

from ..jit import Array, inline, routine
from ..lanes import (
    any_of,
    lane_bits,
    lane_of,
    load,
    lowest_bit,
    maximum,
    splat,
    store,
)
from .between import (
    LONG_STEP,
    ONLY_X,
    PEER,
    corridor,
    displacement_bound,
    divided_peaks,
    looks_between,
    offer_step,
    plan_search,
)
from .blocks import state_at
from .crests import settle
from .hull import Octagon, Point, along, outside_by
from .loads import BLOCK
from .oscillator import Group, Peaks, advance, group_of
from .rotated_work import ANGLE, DAMPING, DIRECTION_ROWS, LIST_ROWS, LISTED, Work, directions, norm


@routine
def _take_steps(work: Work, lane: int, rule: int) -> None:
    """Raise one oscillator's peaks by a search between the samples of the steps in its list, and empty that."""
    first, second = work.first, work.second
    group = group_of(splat(work.held[ANGLE, lane]), splat(work.held[DAMPING, lane]))
    search, crests = plan_search(group, rule, work.search, work.peaks), 0
    for entry in range(int(work.held[LISTED, lane])):
        i, rows = int(work.samples[entry, lane]), int(work.rows[entry, lane])
        a, b = first.ground.acc[i:], second.ground.acc[i:]
        while rows:
            direction, row = directions(lowest_bit(rows)), lane * DIRECTION_ROWS + lowest_bit(rows)
            rows &= rows - 1
            x = along(direction, first.x[entry, lane], second.x[entry, lane])
            y = along(direction, first.y[entry, lane], second.y[entry, lane])
            start, end, peak = along(direction, a[0], b[0]), along(direction, a[1], b[1]), load(work.peaks, row)
            if search.pieces > 1:  # a corridor fits such a step only loosely
                end_x = advance(group.step, x, y, start, end)[0]
                if not any_of(displacement_bound(group, x, y, end_x, start, end) > peak):
                    continue
            if rule == PEER:
                store(work.peaks, row, divided_peaks(search, Peaks(peak, peak, peak), x, y, start, end).x)
            else:
                crests = offer_step(search, crests, row, ONLY_X, x, y, start, (end - start) * group.per_angle)
    settle(search.crests, crests)
    work.held[LISTED, lane] = 0.0


@inline
def _rows_passed(peaks: Array, lane: int, start: Point, end: Point, radius: float) -> int:
    """A bit for each row of directions in which something within a radius of a line may pass an oscillator's peak."""
    rows = 0
    for row in range(DIRECTION_ROWS):
        direction = directions(row)
        reach = maximum(abs(along(direction, start.first, start.second)), abs(along(direction, end.first, end.second)))
        rows |= int(any_of(reach + radius > load(peaks, lane * DIRECTION_ROWS + row))) << row
    return rows


@inline
def _in_lane(point: Point, lane: int) -> Point:
    return Point(lane_of(point.first, lane), lane_of(point.second, lane))


@routine
def peaks_between(work: Work, steps: int, count: int, group: Group, octagon: Octagon, rule: int) -> None:
    first, second, step = work.first, work.second, group.step
    divided, long = looks_between(rule, group.angle), any_of(group.angle > LONG_STEP)
    store(work.held, LISTED, splat(0.0))
    for entry in range(count):
        block = int(work.stepped[entry])
        (x, y), (u, v) = state_at(first.ends, block), state_at(second.ends, block)
        for i in range(block * BLOCK, min((block + 1) * BLOCK, steps)):
            a, b = first.ground.acc[i:], second.ground.acc[i:]
            (next_x, next_y), (next_u, next_v) = advance(step, x, y, a[0], a[1]), advance(step, u, v, b[0], b[1])
            one, other = (
                corridor(group, x, y, next_x, a[0], a[1], long),
                corridor(group, u, v, next_u, b[0], b[1], long),
            )
            start, end = Point(one.start, other.start), Point(one.end, other.end)
            radius = norm(one.width, other.width)
            beyond = maximum(outside_by(octagon, start.first, start.second), outside_by(octagon, end.first, end.second))
            lanes = lane_bits((beyond + radius > 0.0) & divided)
            while lanes:
                lane = lowest_bit(lanes)
                lanes &= lanes - 1
                rows = _rows_passed(work.peaks, lane, _in_lane(start, lane), _in_lane(end, lane), lane_of(radius, lane))
                if rows:
                    place = int(work.held[LISTED, lane])
                    first.x[place, lane], first.y[place, lane] = lane_of(x, lane), lane_of(y, lane)
                    second.x[place, lane], second.y[place, lane] = lane_of(u, lane), lane_of(v, lane)
                    work.samples[place, lane], work.rows[place, lane], work.held[LISTED, lane] = i, rows, place + 1
            x, y, u, v = next_x, next_y, next_u, next_v
        lanes = lane_bits(load(work.held, LISTED) >= (1 if entry == count - 1 else LIST_ROWS - BLOCK))
        while lanes:
            _take_steps(work, lowest_bit(lanes), rule)
            lanes &= lanes - 1
