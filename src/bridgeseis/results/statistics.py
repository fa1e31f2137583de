"""Means, scatter and percentiles of a result over its records."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bridgeseis_moved import keep_former_names

from ..errors import InputError, warn
from ..support.arguments import axis_values
from ..support.spelling import suggestion
from .labelled import Axis, Labelled, Quantity

Groups = Sequence[Any] | Mapping[str, Sequence[int | str]]


def _members(names: list[str], by: Groups | None) -> dict[str, NDArray[np.intp]]:
    if by is None:
        return {"all": np.arange(len(names))}
    if not isinstance(by, Mapping):
        if isinstance(by, str) or np.ndim(by) != 1 or len(by) != len(names):
            raise InputError(f"by: expected a group's name for each of the {len(names)} records")
        labels = np.array([str(label) for label in by])
        return {str(label): np.flatnonzero(labels == label) for label in dict.fromkeys(labels)}
    places: dict[int | str, int] = {**{name: k for k, name in enumerate(names)}, **{k: k for k in range(len(names))}}
    repeated: Counter[int | str] = Counter(names)
    for group, members in by.items():
        if len(members) == 0:
            raise InputError(f"by: group {group!r} has no records")
        for member in members:
            if member not in places:
                raise InputError(f"by: group {group!r}: no record {member!r}; {suggestion(member, names[:50])}")
            if repeated[member] > 1:
                raise InputError(f"by: group {group!r}: several records are named {member!r}; give positions")
    if not by:
        raise InputError("by: there are no groups")
    return {str(group): np.array([places[member] for member in members]) for group, members in by.items()}


class Summary(NamedTuple):
    """What a `Statistics` is made of. The groups stand in the records' place among the axes."""

    axes: list[Axis]
    arrays: dict[str, NDArray[Any]]
    quantities: dict[str, Quantity]


def summarise(result: Labelled, quantity: str, by: Groups | None, percentiles: ArrayLike) -> Summary:
    records = result.axis("record")
    position = result.axes.index(records)
    values = result.on_all_axes(quantity).astype(np.float64)
    if np.isnan(values).any():
        warn(f"{quantity} is NaN in {np.isnan(values).sum()} places, and so are the statistics there")
    levels = np.atleast_1d(axis_values(percentiles, "percentiles", least=0.0, most=100.0))
    groups = _members(np.atleast_1d(records.labels).tolist(), by)

    def summary(members: NDArray[np.intp]) -> dict[str, Any]:
        part = np.moveaxis(values, position, 0)[members]
        # A zero makes the geometric mean 0, and a negative value leaves it undefined.
        with np.errstate(divide="ignore", invalid="ignore"):
            logs, unbiased = np.log(part), np.sqrt(np.divide(len(part), len(part) - 1))
            return {
                "count": np.full(part.shape[1:], len(part)),
                "mean": part.mean(axis=0),
                "geometric_mean": np.exp(logs.mean(axis=0)),
                "std": part.std(axis=0) * unbiased,
                "dispersion": logs.std(axis=0) * unbiased,
                "minimum": part.min(axis=0),
                "maximum": part.max(axis=0),
                **dict(zip((f"p{level:g}" for level in levels), np.percentile(part, levels, axis=0), strict=True)),
                "mean_magnitude": np.abs(part).mean(axis=0),
                "maximum_magnitude": np.abs(part).max(axis=0),
            }

    summaries = [summary(members) for members in groups.values()]
    arrays = {name: np.stack([each[name] for each in summaries], axis=position) for name in summaries[0]}
    of = result.quantities[quantity]
    described = [name for name in arrays if name not in ("count", "dispersion")]
    quantities = {name: Quantity(of.unit, f"{name.replace('_', ' ')} of {of.meaning}") for name in described}
    group_axis = Axis("group", np.array("all" if by is None else list(groups), dtype=object))
    axes = [group_axis if axis is records else axis for axis in result.axes]
    return Summary(axes, arrays, quantities)


keep_former_names(globals())
