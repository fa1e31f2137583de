"""The ground's velocity and displacement, and the one test of whether they can be believed.

An error in a record's baseline grows when it is integrated, so that the ground seems to travel while it is quiet.
Real ground oscillates, and may take one permanent step while it shakes. The test therefore fits the displacement with
the best such step, and asks how much more a slow curve, a cubic over the whole record, would explain. A drift that is
smaller than the ground's own oscillation cannot be told from it, and passes.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..errors import warn
from ..support.arguments import Array, peak_of
from .integrals import integrals

#: The displacement is fitted as this many means over equal spans of time.
_POINTS = 96
#: A permanent step takes one of these fractions of the record, and is centred within this part of the integral of a².
_STEP_WIDTHS, _SHAKING = (1 / 48, 1 / 24, 1 / 12, 1 / 8, 1 / 6, 1 / 4), (0.005, 0.95)
#: Displacement drifts if the rms of what only the slow curve explains passes both of these fractions: one of the peak
#: displacement, and one of the rms of the oscillation that is left.
_OF_THE_PEAK, _OF_THE_OSCILLATION = 0.04, 0.9
#: A record shorter than these seconds may hold under one cycle of true motion, so it takes more evidence,
#: and its velocity is not judged: a true pulse has as steep a slope.
_SHORT_RECORD = 20.0
#: Velocity then drifts too if the slow curve's slope is this fraction of its peak.
_VELOCITY_DRIFTS = 0.05
#: A corrected record keeps its integrals from rest unless they drift, or their trend makes this fraction of the peak.
_TREND_MATTERS = 0.02
_SECONDS_TO_SET_OFF, _HIGHEST_DEGREE = 2.0, 12
#: This key of a record's `meta` holds for its samples only as the agency gave them.
PADDING_REMOVED = "padding_removed"
REMEDY = "filter first, with --highpass 0.1 or record.filtered(0.1, keep_padding=True)"


class Drift(NamedTuple):
    """Which of a motion's integrals are spoilt by an error in its baseline."""

    velocity: bool = False
    displacement: bool = False


class _Shapes(NamedTuple):
    """Curves over the points, each times the root of the points' weights, so that fitting is a projection."""

    roots: Array
    centres: Array  # of each step, as a fraction of the record
    widths: Array
    steps: Array  # (step, point): less their mean, and of unit length
    cubics: Array  # (3, point): orthonormal, and with no mean
    slopes: Array  # (3, point): of the cubics themselves, per length of the record
    overlaps: Array  # (step, 3): of each step with each cubic


@functools.cache
def _shapes() -> _Shapes:
    time = (np.arange(_POINTS) + 0.5) / _POINTS
    # The ends weigh less, or the half cycle that an oscillation leaves there would pass for a trend.
    roots = np.sqrt(np.sin(np.pi * time) / np.sin(np.pi * time).sum())
    centres, widths = (grid.ravel() for grid in np.meshgrid(time[1:-1], _STEP_WIDTHS))
    steps = roots * np.sin(np.pi * np.clip((time - centres[:, None]) / widths[:, None], -0.5, 0.5))
    steps -= np.outer(steps @ roots, roots)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    cubics = np.linalg.qr(roots[:, None] * np.vander(time, 4, increasing=True))[0].T[1:]
    return _Shapes(roots, centres, widths, steps, cubics, np.gradient(cubics / roots, time, axis=1), steps @ cubics.T)


def _span_means(values: Array) -> Array:
    if values.size < 2 * _POINTS:
        return np.asarray(np.interp((np.arange(_POINTS) + 0.5) / _POINTS, np.linspace(0.0, 1.0, values.size), values))
    edges = np.arange(_POINTS + 1) * values.size // _POINTS
    return np.asarray(np.add.reduceat(values, edges[:-1]) / (edges[1:] - edges[:-1]))


def find_drift(acc: Array, velocity: Array, displacement: Array, dt: float) -> Drift:
    """Test one motion, given with its integrals."""
    peak = peak_of(displacement)
    if peak < 1e-150 or acc.size < _POINTS:
        return Drift()
    shapes = _shapes()
    curve = shapes.roots * _span_means(displacement) / peak
    curve -= shapes.roots * (shapes.roots @ curve)
    along_cubics = shapes.cubics @ curve
    by_cubics = float(along_cubics @ along_cubics)  # a mean square, like all that is explained below
    if by_cubics < _OF_THE_PEAK**2:
        return Drift()

    energy = np.cumsum(_span_means((acc / peak_of(acc)) ** 2))
    first, last = np.searchsorted(energy, np.multiply(_SHAKING, energy[-1])) / _POINTS
    while_shaking = (shapes.centres >= first - 2 / _POINTS) & (shapes.centres <= last + 2 / _POINTS)
    along_steps, overlaps = (shapes.steps @ curve)[while_shaking], shapes.overlaps[while_shaking]
    # With the cubics, a step adds only the part of it that they do not hold already.
    own_part = 1.0 - np.sum(overlaps**2, axis=1)
    step_sizes = (along_steps - overlaps @ along_cubics) / own_part
    best = int(np.argmax(step_sizes**2 * own_part))
    by_both = by_cubics + step_sizes[best] ** 2 * own_part[best]
    by_cubics_only, oscillation = min(by_cubics, by_both - np.max(along_steps**2)), curve @ curve - by_both
    evidence = _OF_THE_OSCILLATION * min(max(_SHORT_RECORD / (acc.size * dt), 1.0), 2.0) ** 2
    if by_cubics_only < max(_OF_THE_PEAK**2, evidence**2 * oscillation):
        return Drift()
    slope = np.abs((along_cubics - step_sizes[best] * overlaps[best]) @ shapes.slopes).max() * peak / (acc.size * dt)
    return Drift(acc.size * dt >= _SHORT_RECORD and bool(slope > _VELOCITY_DRIFTS * np.abs(velocity).max()), True)


class GroundMotion(NamedTuple):
    acc: Array  # for an analysis that starts from rest: it gives the other two, after the first seconds at the latest
    velocity: Array
    displacement: Array
    drift: Drift


def _trend(displacement: Array, dt: float, meta: Mapping[str, Any]) -> Array:
    """What integration from rest adds to the displacement of a record whose agency band-passed it.

    Agencies cut the filter's padding off, so the ground is moving at the first sample, and they round the samples.
    The trend is found as what is too slow to have passed the filter. The initial velocity that some headers state
    would not do: it is rounded too, and in some files has the wrong sign.
    """
    time = np.arange(displacement.size) * dt
    degree = min(max(round(time[-1] * meta.get("highpass", 0.0)), 2), _HIGHEST_DEGREE)
    middles = (np.arange(_POINTS) + 0.5) / _POINTS * time[-1]
    fit = np.polynomial.Legendre.fit(middles, _span_means(displacement), degree)
    return np.asarray(fit(time))


def ground_motion(acc: Array, dt: float, meta: Mapping[str, Any]) -> GroundMotion:
    """A record's integrals, with the verdict on them."""
    velocity, displacement = integrals(acc, dt)
    drift = find_drift(acc, velocity, displacement, dt)
    if meta.get(PADDING_REMOVED) and acc.size * dt > 4.0 * _SECONDS_TO_SET_OFF and acc.size > 2 * _POINTS:
        trend, peak = _trend(displacement, dt, meta), np.abs(displacement).max()
        if drift.displacement or abs(np.abs(displacement - trend).max() - peak) > _TREND_MATTERS * peak:
            # An analysis has to start from rest, so the trend is faded in.
            share = np.minimum(np.arange(acc.size) * dt / _SECONDS_TO_SET_OFF, 1.0)
            faded_in = trend * (share - np.sin(2.0 * np.pi * share) / (2.0 * np.pi))
            acc = acc - np.pad(np.diff(faded_in, 2) / dt**2, 1)
            velocity, displacement = velocity - np.gradient(trend, dt), displacement - trend
            drift = find_drift(acc, velocity, displacement, dt)
    return GroundMotion(acc, velocity, displacement, drift)


def warn_of_drift(names: Sequence[str], consequence: str) -> None:
    """One warning for all the records that drift, if any do."""
    if names:
        others = f" and {len(names) - 1} more" if len(names) > 1 else ""
        warn(f"{names[0] or 'the record'}{others}: the baseline drifts, so {consequence}; {REMEDY}")
