"""Peaks between two samples. Symbols are those of `oscillator`.

Within a step each response is a straight line plus a free vibration, so its second derivative is a pure free
vibration. The bounds and the search below all rest on that.
"""

import math
from typing import NamedTuple

from ..jit import Array, inline, routine
from ..lanes import (
    Lanes,
    Mask,
    all_of,
    any_of,
    ceil,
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
from .bounds import SWINGING_ANGLE, Clear, step_limits, swing_clears, swing_squared
from .crests import CREST_ROWS, MAX_TERMS, Crests, Derivatives, chord_bound, offer, with_room
from .loads import BLOCK, Load
from .oscillator import Group, Peaks, Step, advance, exact_step, higher, load_peaks, raised, sizes_of, store_peaks

#: Where peaks are sought: at the samples, at PEER's divisions of a step, or at all times.
SAMPLED, PEER, CONTINUOUS = range(3)
#: A transient has died to rounding error after this many time constants.
_DECAYED = 36.0
#: Beyond this angle, a response keeps closer to the steady one than to its own chord.
LONG_STEP = 1.5
#: The responses to be searched: x, y and the absolute acceleration each have a bit.
ONLY_X, _Y, _ABSOLUTE = 1, 2, 4
#: The rows of lanes that a search needs as scratch.
SEARCH_ROWS = CREST_ROWS + 2 * BLOCK


class Search(NamedTuple):
    """How a step is cut up: into `pieces`, from its start and again after `gap`. By PEER's rule, into `parts`."""

    rule: int
    piece: Step
    parts: Lanes
    pieces: int
    leap: Step
    gap: Lanes
    crests: Crests
    states: Array  # scratch


class Corridor(NamedTuple):
    """Within a step, x keeps within `width` of the straight line from `start` to `end`."""

    start: Lanes
    end: Lanes
    width: Lanes


@inline
def _peer_parts(angle: Lanes) -> Lanes:
    """ceil(10 dt / T), not pushed up by rounding when the ratio is whole."""
    return ceil(angle * (10.0 / (2.0 * math.pi) * (1.0 - 1e-12)))


@inline
def looks_between(rule: int, angle: Lanes) -> Mask:
    """Whether the rule looks between the samples, in each lane."""
    return (_peer_parts(angle) > 1.0) & (rule == PEER) | (rule == CONTINUOUS)


@routine
def plan_search(group: Group, rule: int, space: Array, peaks: Array) -> Search:
    """Pieces short enough to hold at most one inflection, over the part of a step where its peak can lie.

    A line plus a decaying vibration touches its convex envelope once in every cycle, so its peak lies in the first or
    the last cycle of the step. The work is therefore bounded however short the period.
    """
    angle, damping = group.angle, group.damping
    root = sqrt(abs(1.0 - damping * damping))
    cycle = select(damping < 1.0, 2.0 * math.pi / root, math.inf)
    decay = _DECAYED * select(damping < 1.0, 1.0 / damping, damping + root)
    window = minimum(angle, minimum(cycle, decay))
    reach = largest(window * (1.0 + 2.0 * damping))
    pieces = max(1, math.ceil(reach))
    terms, remainder = 4, reach / pieces
    while remainder > 1e-15 and terms < MAX_TERMS:
        terms += 1
        remainder *= reach / pieces / (terms - 3)
    parts, gap = _peer_parts(angle), angle - window
    span = angle / parts if rule == PEER else window / pieces
    piece = exact_step(span, damping) if any_of(span < angle) else group.step
    leap = exact_step(gap, damping) if any_of(gap > 0.0) else piece
    return Search(rule, piece, parts, pieces, leap, gap, Crests(space, peaks, span, damping, terms), space[CREST_ROWS:])


@inline
def _responses(x: Lanes, y: Lanes, a: Lanes, rate: Lanes, damping: Lanes) -> tuple[Derivatives, ...]:
    """The derivatives of x, y and the absolute acceleration under a load a + rate τ."""
    c = 2.0 * damping
    second = -x - c * y - a
    third = -y - c * second - rate
    fourth = -second - c * third
    return (
        Derivatives(x, y, second, third),
        Derivatives(y, second, third, fourth),
        Derivatives(x + c * y, y + c * second, second + c * third, third + c * fourth),
    )


@inline
def _envelope_bound(f: Derivatives, span: Lanes, damping: Lanes) -> Lanes:
    """An upper bound on |f| over a span: the line's larger end plus the vibration's amplitude."""
    free_rate = -f.third - 2.0 * damping * f.second
    free = -f.second - 2.0 * damping * free_rate
    line = f.value - free
    amplitude = sqrt(free * free + free_rate * free_rate + 1e-300)  # still a bound if the squares underflow
    return maximum(abs(line), abs(line + span * (f.first - free_rate))) + amplitude


@inline
def displacement_bound(group: Group, x: Lanes, y: Lanes, end_x: Lanes, start: Lanes, end: Lanes) -> Lanes:
    """An upper bound on |x| in a step of any length."""
    f = _responses(x, y, start, (end - start) * group.per_angle, group.damping)[0]
    return minimum(chord_bound(f, end_x, group.angle), _envelope_bound(f, group.angle, group.damping))


@inline
def corridor(group: Group, x: Lanes, y: Lanes, end_x: Lanes, start: float, end: float, long: bool) -> Corridor:
    """About the chord or, for a long step, about the steady response. `long` says whether any lane has such steps."""
    angle, damping, rate = group.angle, group.damping, (end - start) * group.per_angle
    f = _responses(x, y, splat(start), rate, damping)[0]
    width = 0.125 * angle * angle * (abs(f.second) + angle * abs(f.third))
    if not long:
        return Corridor(x, end_x, width)
    lag, is_long = 2.0 * damping * rate, angle > LONG_STEP
    swing = sqrt(swing_squared(group, x, y, start, end))
    return Corridor(select(is_long, lag - start, x), select(is_long, lag - end, end_x), select(is_long, swing, width))


@inline
def divided_peaks(search: Search, peaks: Peaks, x: Lanes, y: Lanes, start: Lanes, end: Lanes) -> Peaks:
    """The peaks after looking at the points that divide a step into equal parts."""
    parts = search.parts
    rise = (end - start) / parts
    for k in range(1, int(largest(parts))):
        x, y = advance(search.piece, x, y, start + rise * (k - 1), start + rise * k)
        peaks = raised(peaks, select(parts > k, x, 0.0), select(parts > k, y, 0.0), search.crests.damping)
    return peaks


@inline
def offer_step(
    search: Search, listed: int, row: int, responses: int, x: Lanes, y: Lanes, start: Lanes, rate: Lanes
) -> int:
    """Offer the pieces of a step under the load start + rate τ: x to a row of peaks, the others to the next two."""
    crests = search.crests
    span, damping = crests.span, crests.damping
    for window in range(2 if any_of(search.gap > 0.0) else 1):
        piece_x, piece_y, a = x, y, start
        if window == 1:
            a = start + rate * search.gap
            piece_x, piece_y = advance(search.leap, x, y, start, a)
        before = _responses(piece_x, piece_y, a, rate, damping)
        for _ in range(search.pieces):
            piece_x, piece_y = advance(search.piece, piece_x, piece_y, a, a + rate * span)
            a += rate * span
            after = _responses(piece_x, piece_y, a, rate, damping)
            listed = with_room(crests, listed)
            if responses & ONLY_X:
                listed = offer(crests, listed, row, before[0], after[0])
            if responses & _Y:
                listed = offer(crests, listed, row + 1, before[1], after[1])
            if responses & _ABSOLUTE:
                listed = offer(crests, listed, row + 2, before[2], after[2])
            before = after
    return listed


@routine
def search_steps(group: Group, search: Search, listed: int, a: Array, own: Load, x: Lanes, y: Lanes) -> int:
    """Search up to BLOCK steps between the samples `a`, from the state at the first, for the peaks in search.crests.

    Of their Load, only the height and slope are read. Returns the new length of the list of crests.
    """
    found, states = search.crests.peaks, search.states
    peaks = load_peaks(found, 0)
    limits, short = step_limits(peaks, group, own.height, own.slope), all_of(group.angle > 0.5 * SWINGING_ANGLE)
    suspects, before = 0, sizes_of(x, y, group.damping)  # three bits for each step
    for i in range(a.size - 1):
        store(states, 2 * i, x)
        store(states, 2 * i + 1, y)
        next_x, next_y = advance(group.step, x, y, a[i], a[i + 1])
        after = sizes_of(next_x, next_y, group.damping)
        ends = higher(before, after)
        if short:
            swing = swing_squared(group, x, y, a[i], a[i + 1])
            clear = swing_clears(peaks, group, ends, swing, maximum(abs(a[i]), abs(a[i + 1])), abs(a[i + 1] - a[i]))
        else:
            clear = Clear(ends.x < limits.x, ends.y < limits.y, ends.absolute < limits.absolute)
        responses = (
            ONLY_X * (not all_of(clear.x)) + _Y * (not all_of(clear.y)) + _ABSOLUTE * (not all_of(clear.absolute))
        )
        suspects |= responses << (3 * i)
        x, y, before = next_x, next_y, after
    while suspects:
        i = lowest_bit(suspects) // 3
        responses = (suspects >> (3 * i)) & 7
        suspects ^= responses << (3 * i)
        x, y = load(states, 2 * i), load(states, 2 * i + 1)
        if search.rule == PEER:
            store_peaks(found, 0, divided_peaks(search, load_peaks(found, 0), x, y, splat(a[i]), splat(a[i + 1])))
        else:
            listed = offer_step(search, listed, 0, responses, x, y, splat(a[i]), (a[i + 1] - a[i]) * group.per_angle)
    return listed
