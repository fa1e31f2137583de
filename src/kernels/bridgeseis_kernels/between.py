"""Peaks between two samples. Symbols are those of `oscillator`.

Within a step each response is a straight line plus a free vibration, so its second derivative is a pure free
vibration. The bounds and the search below all rest on that.
"""

import math
from typing import NamedTuple

from .jit import Array, inline, routine
from .lanes import Lanes, Mask, any_of, ceil, largest, load, maximum, minimum, select, splat, sqrt, store
from .oscillator import Peaks, Step, advance, exact_step, raised

MAX_TERMS = 20
#: A transient has died to rounding error after this many time constants.
_DECAYED = 36.0


class Derivatives(NamedTuple):
    """One response and its first three derivatives."""

    value: Lanes
    first: Lanes
    second: Lanes
    third: Lanes


class Search(NamedTuple):
    """How a step is cut up: into `pieces`, each of phase `angle`, from its start and again after `gap`."""

    piece: Step
    angle: Lanes
    pieces: int
    leap: Step
    gap: Lanes
    terms: int  # of the power series that is exact to rounding over a piece


@routine
def plan_search(angle: Lanes, damping: Lanes) -> Search:
    """Pieces short enough to hold at most one inflection, over the part of a step where its peak can lie.

    A line plus a decaying vibration touches its convex envelope once in every cycle, so its peak lies in the first or
    the last cycle of the step. The work is therefore bounded however short the period.
    """
    root = sqrt(abs(1.0 - damping * damping))
    cycle = select(damping < 1.0, 2.0 * math.pi / root, math.inf)
    decay = _DECAYED * select(damping < 1.0, 1.0 / damping, damping + root)
    window = minimum(angle, minimum(cycle, decay))
    reach = largest(window * (1.0 + 2.0 * damping))
    count = math.ceil(reach)
    terms, remainder = 4, reach / count
    while remainder > 1e-15 and terms < MAX_TERMS:
        terms += 1
        remainder *= reach / count / (terms - 3)
    piece, gap = window / count, angle - window
    return Search(exact_step(piece, damping), piece, count, exact_step(gap, damping), gap, terms)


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
def _chord_bound(f: Derivatives, end: Lanes, span: Lanes) -> Lanes:
    """An upper bound on |f| over a span, from |f''| ≤ |f''(0)| + τ |f'''(0)|."""
    return maximum(abs(f.value), abs(end)) + 0.125 * span * span * (abs(f.second) + span * abs(f.third))


@inline
def _envelope_bound(f: Derivatives, span: Lanes, damping: Lanes) -> Lanes:
    """An upper bound on |f| over a span: the line's larger end plus the vibration's amplitude."""
    free_rate = -f.third - 2.0 * damping * f.second
    free = -f.second - 2.0 * damping * free_rate
    line = f.value - free
    amplitude = sqrt(free * free + free_rate * free_rate + 1e-300)  # still a bound if the squares underflow
    return maximum(abs(line), abs(line + span * (f.first - free_rate))) + amplitude


@inline
def envelope_exceeds(peaks: Peaks, x: Lanes, y: Lanes, start: float, end: float, angle: Lanes, damping: Lanes) -> bool:
    """Whether a step could hold a new peak in any lane. Tight when the step is long beside the period."""
    of_x, of_y, of_absolute = _responses(x, y, splat(start), (end - start) / angle, damping)
    return any_of(
        (_envelope_bound(of_x, angle, damping) > peaks.x)
        | (_envelope_bound(of_y, angle, damping) > peaks.y)
        | (_envelope_bound(of_absolute, angle, damping) > peaks.absolute)
    )


@inline
def displacement_bound(
    x: Lanes, y: Lanes, end_x: Lanes, start: Lanes, rate: Lanes, angle: Lanes, damping: Lanes, long: bool
) -> Lanes:
    """An upper bound on |x| in a step under the load start + rate τ. With `long`, one that suits long steps too."""
    f = _responses(x, y, start, rate, damping)[0]
    bound = _chord_bound(f, end_x, angle)
    return minimum(bound, _envelope_bound(f, angle, damping)) if long else bound


@inline
def _evaluate(series: Array, terms: int, at: Lanes) -> Derivatives:
    value, first, second, third = load(series, terms - 1), splat(0.0), splat(0.0), splat(0.0)
    for k in range(terms - 2, -1, -1):
        third = third * at + second
        second = second * at + first
        first = first * at + value
        value = value * at + load(series, k)
    return Derivatives(value, first, 2.0 * second, 6.0 * third)


@routine
def _zero(
    series: Array, terms: int, of_second: bool, active: Mask, low: Lanes, high: Lanes, at_low: Lanes, at_high: Lanes
) -> tuple[Lanes, Derivatives]:
    """The zero of the first or second derivative in a bracket, by Newton's method with bisection as its guard.

    Lanes that are not active stay at `high`. An error of 1e-7 in an extreme's place is one of 1e-14 in its value.
    """
    at = select(active, low + (high - low) * at_low / (at_low - at_high), high)
    f = _evaluate(series, terms, at)
    for _ in range(60):
        residual, slope = (f.second, f.third) if of_second else (f.first, f.second)
        passed = (residual < 0.0) ^ (at_low < 0.0)
        low, high = select(passed, low, at), select(passed, at, high)
        newton = at - residual / slope
        newton = select((newton >= low) & (newton <= high), newton, 0.5 * (low + high))
        active &= abs(newton - at) > 1e-7
        if not any_of(active):
            break
        at = select(active, newton, at)
        f = _evaluate(series, terms, at)
    return at, f


@routine
def _crest(peak: Lanes, f: Derivatives, end: Derivatives, span: Lanes, damping: Lanes, series: Array) -> Lanes:
    """The peak after searching one piece, in which f'' has at most one zero and so f' at most two.

    `series` is scratch space with a row for each term.
    """
    hopeful = _chord_bound(f, end.value, span) > peak
    peak = maximum(peak, abs(end.value))
    turns = (f.first < 0.0) ^ (end.first < 0.0)
    bends = (f.second < 0.0) ^ (end.second < 0.0)
    if not any_of(hopeful & (turns | bends)):
        return peak

    # The power series in the fraction of the piece.
    terms = series.shape[0]
    slope, end_slope = f.first * span, end.first * span
    previous, term = 0.5 * span * span * f.second, span * span * span * f.third * (1.0 / 6.0)
    store(series, 0, f.value)
    store(series, 1, slope)
    store(series, 2, previous)
    store(series, 3, term)
    for k in range(4, terms):
        previous, term = term, span * span * (-1.0 / (k * k - k)) * previous + damping * span * (-2.0 / k) * term
        store(series, k, term)

    middle, middle_slope = splat(1.0), end_slope
    splits = hopeful & bends  # even where the slope changes sign, which rounding may make it do at an end
    if any_of(splits):
        middle, there = _zero(series, terms, True, splits, splat(0.0), middle, f.second, end.second)
        middle_slope = select(splits, there.first, end_slope)
    for low, high, at_low, at_high in (
        (splat(0.0), middle, slope, middle_slope),
        (middle, splat(1.0), middle_slope, end_slope),
    ):
        active = hopeful & ((at_low < 0.0) ^ (at_high < 0.0))
        if any_of(active):
            peak = maximum(peak, abs(_zero(series, terms, False, active, low, high, at_low, at_high)[1].value))
    return peak


@routine
def continuous_peaks(
    peaks: Peaks, x: Lanes, y: Lanes, start: Lanes, rate: Lanes, damping: Lanes, search: Search, series: Array
) -> Peaks:
    """The peaks after searching all of a step that starts from (x, y) under the load start + rate τ.

    A response whose peak is given as infinite is not searched.
    """
    span = search.angle
    series = series[: search.terms]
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
            peaks = Peaks(
                _crest(peaks.x, before[0], after[0], span, damping, series),
                _crest(peaks.y, before[1], after[1], span, damping, series),
                _crest(peaks.absolute, before[2], after[2], span, damping, series),
            )
            before = after
    return peaks


@inline
def peer_parts(angle: Lanes) -> Lanes:
    """ceil(10 dt / T), not pushed up by rounding when the ratio is whole."""
    return ceil(angle * (10.0 / (2.0 * math.pi) * (1.0 - 1e-12)))


@inline
def divided_peaks(
    peaks: Peaks, x: Lanes, y: Lanes, start: Lanes, end: Lanes, damping: Lanes, parts: Lanes, part: Step
) -> Peaks:
    """The peaks after looking at the points that divide a step into equal parts."""
    rise = (end - start) / parts
    for k in range(1, int(largest(parts))):
        x, y = advance(part, x, y, start + rise * (k - 1), start + rise * k)
        peaks = raised(peaks, select(parts > k, x, 0.0), select(parts > k, y, 0.0), damping)
    return peaks
