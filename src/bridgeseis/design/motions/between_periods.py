"""A spectrum's ratio to its target over a whole range of periods, and not only at those that were fitted.

A response spectrum ripples. Its humps are about as wide, in the logarithm of the period, as twice the damping, and the
notches between them are sharp. So a grid must be finer the lighter the damping, and its extremes are then sought more
closely still.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ...errors import collected_warnings
from ...support.arguments import Array
from ..spectrum import DesignSpectrum

#: Limits on a grid's step in the logarithm of the period. Without damping, a record's length sets the ripples' width.
_FINEST_STEP, _COARSEST_STEP = 0.0005, 0.01
#: A search looks into this many of the lowest dips, and twice divides the step there by `_ZOOM`.
_DIPS, _ZOOM = 8, 5


def close_periods(periods: Array, damping: float, closer: int = 1) -> Array:
    """From the shortest of these periods to the longest, with about eight to a ripple, or `closer` times as many."""
    shortest, longest = float(np.min(periods)), float(np.max(periods))
    step = min(max(damping / 4.0, _FINEST_STEP), _COARSEST_STEP) / closer
    return np.geomspace(shortest, longest, 1 + math.ceil(math.log(longest / shortest) / step))


def target_at(target: DesignSpectrum, periods: Array, damping: float) -> Array:
    """The target within a range for which it has already given its warnings."""
    with collected_warnings():
        return target(periods, damping)


def dips(values: Array) -> NDArray[np.intp]:
    """The positions of the local minima, the two ends included, lowest first."""
    beside = np.concatenate([[np.inf], values, [np.inf]])
    found = np.flatnonzero((values <= beside[:-2]) & (values <= beside[2:]))
    return found[np.argsort(values[found], kind="stable")]


def lowest(curve: Callable[[Array], Array], periods: Array, values: Array) -> float:
    """The least value of a curve, given its values at `close_periods`."""
    least = float(values.min())
    if periods.size == 1:
        return least
    # A sharp notch may lie below its lowest sample by as much as the curve rises to the next sample.
    found, beside = dips(values), np.pad(values, 1, mode="edge")
    floors = 2.0 * values[found] - np.maximum(beside[found], beside[found + 2])
    order = np.argsort(floors, kind="stable")
    centres = periods[found[order[floors[order] <= least][:_DIPS]]]
    step = math.log(periods[1] / periods[0])
    for _ in range(2):
        step /= _ZOOM
        offsets = np.exp(step * np.arange(1 - _ZOOM, _ZOOM))
        near = np.clip(centres[:, None] * offsets, periods[0], periods[-1])
        closer = curve(near.ravel()).reshape(near.shape)
        centres, least = near[np.arange(len(near)), closer.argmin(axis=1)], min(least, float(closer.min()))
    return least


def largest_size(curve: Callable[[Array], Array], periods: Array, values: Array) -> float:
    """The largest absolute value of a curve, likewise."""
    return -lowest(lambda near: -np.abs(curve(near)), periods, -np.abs(values))
