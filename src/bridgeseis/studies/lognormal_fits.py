"""Lognormal fragilities from capacities, stripes and clouds (Baker 2015; Cornell, Jalayer, Hamburger and Foutch 2002).

Every fit depends on its data only through sums over the records. So each kind of data is a table with a row for each
record, and a resampling of the records is a weighted sum of its rows. The fits take many such sums at once.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from ..errors import InputError, warn
from ..support.arguments import Array

#: The logarithms of the medians, and the dispersions: NaN where the data support no fit.
Parameters = tuple[Array, Array]
#: A scatter or a slope below this is rounding.
_NONE = 1e-7
_MOST_ROUNDS = 200
#: If a smaller share of the capacities is known, the fit is warned of.
_FEW_KNOWN = 0.3


class Evidence(NamedTuple):
    """What the records have shown of one limit state."""

    rows: Array  # axes (record, sum)
    fit: Callable[[Array], Parameters]  # from sums, with axes (resampling, sum)
    #: Intensities, and the share of the records that exceeded the limit at each.
    observed: tuple[Array, Array]
    #: The lowest and the highest intensity that was tried.
    tried: tuple[float, float]


class _Sums(NamedTuple):
    """Of the logarithms of the capacities that are known; and the counts at each level, where only the side is."""

    known: Array
    total: Array
    squares: Array
    exceeded: Array
    survived: Array

    @classmethod
    def of(cls, sums: Array) -> "_Sums":
        return cls(*sums.T[:3], *np.split(sums[:, 3:], 2, axis=1))


def _log_likelihood(sums: _Sums, logs: Array, offset: Array, slope: Array) -> Array:
    z = offset[:, None] + slope[:, None] * logs
    sides = np.sum(sums.exceeded * log_ndtr(z) + sums.survived * log_ndtr(-z), axis=1)
    squares = sums.known * offset**2 + 2.0 * offset * slope * sums.total + slope**2 * sums.squares
    known = sums.known * np.log(np.where(sums.known > 0, np.maximum(slope, 1e-300), 1.0)) - 0.5 * squares
    return np.asarray(sides + known)


def _newton_step(sums: _Sums, logs: Array, offset: Array, slope: Array) -> tuple[Array, Array]:
    z = offset[:, None] + slope[:, None] * logs
    up, down = (np.exp(-0.5 * z**2 - log_ndtr(side)) / math.sqrt(math.tau) for side in (z, -z))
    pulls = sums.exceeded * up - sums.survived * down
    weights = sums.exceeded * up * (up + z) + sums.survived * down * (down - z)
    per_slope = sums.known / np.where(sums.known > 0, slope, 1.0)
    by_offset = pulls.sum(axis=1) - sums.known * offset - slope * sums.total
    by_slope = pulls @ logs + per_slope - offset * sums.total - slope * sums.squares
    offsets, both = weights.sum(axis=1) + sums.known, weights @ logs + sums.total
    slopes = weights @ logs**2 + sums.squares + per_slope**2 / np.maximum(sums.known, 1.0)
    determinant = offsets * slopes - both**2
    return (slopes * by_offset - both * by_slope) / determinant, (offsets * by_slope - both * by_offset) / determinant


def _most_likely(sums: _Sums, logs: Array) -> Parameters:
    """With P = Φ(offset + slope ln x) the likelihood is concave, so Newton's method finds its one top."""
    at_levels = sums.exceeded + sums.survived
    count = sums.known + at_levels.sum(axis=1)
    mean = (sums.total + at_levels @ logs) / count
    slope = 1.0 / np.sqrt((sums.squares + at_levels @ logs**2) / count - mean**2)
    offset, share, left = -mean * slope, np.ones(count.size), np.full(count.size, np.inf)
    height = _log_likelihood(sums, logs, offset, slope)
    for _ in range(_MOST_ROUNDS):
        by_offset, by_slope = _newton_step(sums, logs, offset, slope)
        left = np.hypot(by_offset, by_slope) / (1.0 + np.hypot(offset, slope))
        if not np.any(left > 1e-9):
            break
        tried = offset + share * by_offset, slope + share * by_slope
        new_height = _log_likelihood(sums, logs, *tried)
        rises = new_height >= height - 1e-9 * (1.0 + np.abs(height))
        offset, slope, height = np.where(rises, [*tried, new_height], [offset, slope, height])
        share = np.where(rises, 1.0, 0.5 * share)
    slope = np.where((slope > _NONE) & (left < 1e-6), slope, np.nan)
    return -offset / slope, 1.0 / slope


def _overlap(sums: _Sums, logs: Array) -> NDArray[np.bool_]:
    """Whether some run survived above one that exceeded, and some exceeded above one that survived."""
    extremes = [
        (np.where(counts > 0, logs, np.inf).min(axis=1), np.where(counts > 0, logs, -np.inf).max(axis=1))
        for counts in (sums.exceeded, sums.survived)
    ]
    (first_exceeded, last_exceeded), (first_survived, last_survived) = extremes
    return np.asarray((last_survived > first_exceeded) & (last_exceeded > first_survived))


def _fit_by_likelihood(logs: Array, centre: float) -> Callable[[Array], Parameters]:
    """`logs` are those of the levels, less the `centre` from which the capacities' are counted too."""

    def fit(table: Array) -> Parameters:
        sums, found = _Sums.of(table), np.full((2, len(table)), np.nan)
        count = np.maximum(sums.known, 1.0)
        scatters = sums.squares / count - (sums.total / count) ** 2 > _NONE**2
        supported = scatters | _overlap(sums, logs)
        with np.errstate(all="ignore"):  # a resampling that goes astray ends as NaN
            found[:, supported] = _most_likely(_Sums.of(table[supported]), logs)
        return found[0] + centre, found[1]

    return fit


def _refuse_one_outcome(exceeded: Any, survived: Any, tried: tuple[float, float]) -> None:
    if not exceeded:
        raise InputError(f"no run exceeds the limit, even at {tried[1]:.4g} (in SI); add higher intensities")
    if not survived:
        raise InputError(f"every run exceeds the limit, even at {tried[0]:.4g} (in SI); add lower intensities")


def from_capacities(capacities: Array, below: NDArray[np.bool_], tried: tuple[float, float]) -> Evidence:
    """A capacity is NaN if it lies `below` the intensities that were tried, or else above them."""
    known = ~np.isnan(capacities)
    above = ~known & ~below
    _refuse_one_outcome(np.count_nonzero(~above), np.count_nonzero(~below), tried)
    if np.count_nonzero(known) < 2:
        raise InputError(
            f"a fit needs two records or more that reach the limit between {tried[0]:.4g} and {tried[1]:.4g}, and "
            f"there are {np.count_nonzero(known)} of {known.size}; add records, or widen the range of the intensities"
        )
    if known.mean() < _FEW_KNOWN:
        warn(
            f"only {np.count_nonzero(known)} of {known.size} records reach the limit between {tried[0]:.4g} and "
            f"{tried[1]:.4g}, so the fit is weak; widen the range of the intensities"
        )
    centre = float(np.log(capacities[known]).mean())
    logs, never = np.nan_to_num(np.log(capacities) - centre), np.zeros(known.size)
    if logs[known].std() <= _NONE:
        raise InputError(f"every capacity is {math.exp(centre):.6g}, so there is no scatter to fit; use other records")
    rows = np.column_stack([known, logs, logs**2, below, never, never, above])
    shares = (np.count_nonzero(below) + 1 + np.arange(np.count_nonzero(known))) / known.size
    return Evidence(
        rows, _fit_by_likelihood(np.log(tried) - centre, centre), (np.sort(capacities[known]), shares), tried
    )


def stripe_rows(exceeded: NDArray[Any], survived: NDArray[Any]) -> Array:
    return np.column_stack([np.zeros((len(exceeded), 3)), exceeded, survived])


def from_stripes(intensities: Array, exceeded: NDArray[Any], survived: NDArray[Any]) -> Evidence:
    """The counts have the axes (record, intensity)."""
    tried = float(intensities.min()), float(intensities.max())
    _refuse_one_outcome(exceeded.sum(), survived.sum(), tried)
    first, last = intensities[exceeded.any(axis=0)].min(), intensities[survived.any(axis=0)].max()
    if last <= first:
        raise InputError(
            f"no run below {first:.4g} exceeds the limit, and none above {last:.4g} survives, so the dispersion "
            "tends to 0; add intensities near those, or records"
        )
    centre = float(np.log(intensities).mean())
    rows = stripe_rows(exceeded, survived)
    shares = exceeded.sum(axis=0) / (exceeded + survived).sum(axis=0)
    return Evidence(rows, _fit_by_likelihood(np.log(intensities) - centre, centre), (intensities, shares), tried)


class Line(NamedTuple):
    """ln demand = offset + slope ln intensity, and the scatter about that."""

    offset: Array
    slope: Array
    scatter: Array


def cloud_rows(intensities: Array, demands: Array) -> Array:
    """Both have the axes (record, run). An infinite demand is a collapse, which stays out of the regression."""
    stands = np.isfinite(demands)
    if np.any(demands <= 0.0):
        raise InputError(
            f"the demand is 0 in {np.count_nonzero(demands <= 0.0)} of the runs, so it has no logarithm to regress; "
            "fit the capacities or the stripes of an incremental analysis"
        )
    x, y = (np.where(stands, np.log(values), 0.0) for values in (intensities, demands))
    return np.stack([stands, x, y, x * x, x * y, y * y], axis=-1).sum(axis=1)  # type: ignore[no-any-return]


def line_through(sums: Array) -> Line:
    with np.errstate(all="ignore"):
        count = np.where(sums[:, 0] > 2, sums[:, 0], np.nan)
        x, y, xx, xy, yy = sums.T[1:] / count
        slope = (xy - x * y) / np.where(xx - x * x > 1e-12, xx - x * x, np.nan)
        variance = np.maximum(yy - y * y - slope * (xy - x * y), 0.0) * count / (count - 2)
    return Line(y - slope * x, slope, np.sqrt(variance))


def from_cloud(intensities: Array, demands: Array, limit: float, limit_dispersion: float) -> Evidence:
    tried, rows = (float(intensities.min()), float(intensities.max())), cloud_rows(intensities, demands)
    _refuse_one_outcome(np.count_nonzero(demands >= limit), np.count_nonzero(demands < limit), tried)
    if np.isnan(line_through(rows.sum(axis=0, keepdims=True)).slope[0]):
        raise InputError("a cloud needs three runs or more without collapse, at different intensities")

    def fit(sums: Array) -> Parameters:
        line = line_through(sums)
        slope = np.where(line.slope > _NONE, line.slope, np.nan)
        return (math.log(limit) - line.offset) / slope, np.maximum(
            np.hypot(line.scatter, limit_dispersion) / slope, _NONE
        )

    return Evidence(rows, fit, (np.empty(0), np.empty(0)), tried)
