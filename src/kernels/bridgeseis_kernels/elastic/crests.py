"""The exact height of crests between samples. Symbols are those of `oscillator`.

Oscillators reach their crests at different times, so a search made on the spot would leave most lanes idle. The pieces
of response that may hold a new peak are listed instead. Those that still may when the list is settled are packed into
full rows of lanes, and searched together.
"""

from typing import NamedTuple

from ..jit import Array, inline, routine
from ..lanes import LANES, Lanes, Mask, any_of, lane_bits, load, lowest_bit, maximum, select, splat, store

MAX_TERMS = 20
_CAPACITY = 48
# The rows of an entry after the four derivatives, and those that a batch has besides.
_BOUND, _TARGET, _SPAN, _DAMPING = range(4, 8)
_ENTRY_ROWS, _BATCH_ROWS = 6, 8
#: A series, a batch, the entries, and the spans and dampings that they share.
CREST_ROWS = MAX_TERMS + _BATCH_ROWS + _CAPACITY * _ENTRY_ROWS + 2


class Derivatives(NamedTuple):
    """One response and its first three derivatives."""

    value: Lanes
    first: Lanes
    second: Lanes
    third: Lanes


class Crests(NamedTuple):
    """A list of pieces, all of the same oscillators and spans, and the rows of peaks that they may raise."""

    space: Array  # CREST_ROWS rows of lanes
    peaks: Array
    span: Lanes  # the phase of a piece: so short that f'' has at most one zero in it, and so f' at most two
    damping: Lanes
    terms: int  # of the power series that is exact to rounding over a piece


@inline
def _evaluate(series: Array, at: Lanes) -> Derivatives:
    value, first, second, third = load(series, len(series) - 1), splat(0.0), splat(0.0), splat(0.0)
    for k in range(len(series) - 2, -1, -1):
        third = third * at + second
        second = second * at + first
        first = first * at + value
        value = value * at + load(series, k)
    return Derivatives(value, first, 2.0 * second, 6.0 * third)


@inline
def _zero(
    series: Array, of_second: bool, active: Mask, low: Lanes, high: Lanes, at_low: Lanes, at_high: Lanes
) -> tuple[Lanes, Derivatives]:
    """The zero of the first or second derivative in a bracket, by Newton's method with bisection as its guard.

    Lanes that are not active stay at `high`. Newton's last step towards an extreme is only added to its value, since
    one of 1e-4 leaves an error of 1e-12 there at most. That towards an inflection is below 1e-7, and is dropped.
    """
    at = select(active, low + (high - low) * at_low / (at_low - at_high), high)
    f, gain = _evaluate(series, at), splat(0.0)
    for _ in range(60):
        residual, slope = (f.second, f.third) if of_second else (f.first, f.second)
        passed = (residual < 0.0) ^ (at_low < 0.0)
        low, high = select(passed, low, at), select(passed, at, high)
        newton = at - residual / slope
        is_inside = (newton >= low) & (newton <= high)
        newton = select(is_inside, newton, 0.5 * (low + high))
        nearly = select(is_inside & (not of_second), 1e-4, 1e-7)
        gain = select(active & is_inside, 0.5 * residual * (newton - at), select(active, 0.0, gain))
        active &= abs(newton - at) > nearly
        if not any_of(active):
            break
        at = select(active, newton, at)
        f = _evaluate(series, at)
    return at, Derivatives(f.value + gain, *f[1:])


@inline
def _expand(batch: Array, series: Array) -> None:
    """The power series in the fraction of the piece."""
    span, damping = load(batch, _SPAN), load(batch, _DAMPING)
    previous, term = 0.5 * span * span * load(batch, 2), span * span * span * load(batch, 3) * (1.0 / 6.0)
    store(series, 0, load(batch, 0))
    store(series, 1, load(batch, 1) * span)
    store(series, 2, previous)
    store(series, 3, term)
    for k in range(4, len(series)):
        previous, term = term, span * span * (-1.0 / (k * k - k)) * previous + damping * span * (-2.0 / k) * term
        store(series, k, term)


@inline
def _height(series: Array) -> Lanes:
    """The greatest |f| at the zeros of f' in a piece. Lanes with none get |f| at some other point of it."""
    zero, one = splat(0.0), splat(1.0)
    slope, curve, end = load(series, 1), 2.0 * load(series, 2), _evaluate(series, one)
    middle, middle_slope = one, end.first
    splits = (curve < 0.0) ^ (end.second < 0.0)  # even where the slope changes sign, as rounding may make it at an end
    if any_of(splits):
        middle, there = _zero(series, True, splits, zero, one, curve, end.second)
        middle_slope = select(splits, there.first, end.first)
    early, late = (slope < 0.0) ^ (middle_slope < 0.0), (middle_slope < 0.0) ^ (end.first < 0.0)
    height, active = zero, early | late
    while any_of(active):  # a second time only if a lane has two zeros
        low, high = select(early, zero, middle), select(early, middle, one)
        at_low, at_high = select(early, slope, middle_slope), select(early, middle_slope, end.first)
        height = maximum(height, abs(_zero(series, False, active, low, high, at_low, at_high)[1].value))
        active, early = early & late, zero > one
    return height


@routine
def _search(batch: Array, size: int, series: Array, peaks: Array) -> None:
    for row in range(_BATCH_ROWS):
        for lane in range(size, LANES):
            batch[row, lane] = batch[row, 0]
    _expand(batch, series)
    store(batch, _BOUND, _height(series))
    for lane in range(size):
        row, column = divmod(int(batch[_TARGET, lane]), LANES)
        peaks[row, column] = maximum(peaks[row, column], batch[_BOUND, lane])


@inline
def _entry_row(k: int) -> int:
    return MAX_TERMS + _BATCH_ROWS + k * _ENTRY_ROWS


@routine
def settle(crests: Crests, listed: int) -> None:
    """Raise the peaks by the listed pieces."""
    series, batch, size = crests.space[: crests.terms], crests.space[MAX_TERMS:], 0
    shared = crests.space[CREST_ROWS - 2 :]
    store(shared, 0, crests.span)
    store(shared, 1, crests.damping)
    for k in range(listed):
        entry = crests.space[_entry_row(k) :]
        row = int(entry[_TARGET, 0])
        hopeful = lane_bits(load(entry, _BOUND) > load(crests.peaks, row))
        while hopeful:
            lane = lowest_bit(hopeful)
            hopeful &= hopeful - 1
            for field in range(4):
                batch[field, size] = entry[field, lane]
            batch[_TARGET, size] = row * LANES + lane
            batch[_SPAN, size], batch[_DAMPING, size] = shared[0, lane], shared[1, lane]
            size += 1
            if size == LANES:
                _search(batch, size, series, crests.peaks)
                size = 0
    if size:
        _search(batch, size, series, crests.peaks)


@inline
def chord_bound(f: Derivatives, end: Lanes, span: Lanes) -> Lanes:
    """An upper bound on |f| over a span, from |f''| ≤ |f''(0)| + τ |f'''(0)|."""
    return maximum(abs(f.value), abs(end)) + 0.125 * span * span * (abs(f.second) + span * abs(f.third))


@inline
def offer(crests: Crests, listed: int, row: int, f: Derivatives, end: Derivatives) -> int:
    """Raise a row of peaks by a piece's end, and list the piece if it may hold more. Returns the list's new length."""
    peak = maximum(load(crests.peaks, row), abs(end.value))
    store(crests.peaks, row, peak)
    turns, bends = (f.first < 0.0) ^ (end.first < 0.0), (f.second < 0.0) ^ (end.second < 0.0)
    bound = select(turns | bends, chord_bound(f, end.value, crests.span), 0.0)
    entry = crests.space[_entry_row(listed) :]
    for field, value in enumerate((f.value, f.first, f.second, f.third, bound)):
        store(entry, field, value)
    entry[_TARGET, 0] = row
    return listed + any_of(bound > peak)


@inline
def with_room(crests: Crests, listed: int) -> int:
    """The list's length after making sure that it can take three more."""
    if listed + 3 <= _CAPACITY:
        return listed
    settle(crests, listed)
    return 0
