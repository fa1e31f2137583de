"""A viaduct's demands beside the limits that its parts were given."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...devices import Damper
from ...errors import InputError
from ...results import Axis, Quantity, Result, figures
from ...structures.lumped.runs import Outcome
from ...structures.support_motions import Motion
from ...support.arguments import Array
from ..lumped_studies import Study
from ..model import Over
from .description import ViaductDescription
from .response import ViaductResponse, response

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = {"OK": "#4c9f70", "NG": "#d1495b"}


class Limit(NamedTuple):
    part: str
    item: str
    quantity: str  # of a ViaductResponse
    value: float


def limits_of(viaduct: ViaductDescription) -> list[Limit]:
    given = []
    for pier in viaduct.piers:
        given.append((pier.name, "ductility", "ductility", pier.allowable_ductility))
        given.append((pier.name, "residual displacement", "residual_displacement", pier.allowable_residual))
    for device in viaduct.devices:
        given.append((device.name, "shear strain", "shear_strain", getattr(device, "allowable_strain", None)))
        item = "stroke" if isinstance(device, Damper) else "travel"
        given.append((device.name, item, "peak_displacement", device.allowable_deformation))
    return [Limit(part, item, quantity, value) for part, item, quantity, value in given if value is not None]


def required_limits(viaduct: ViaductDescription) -> list[Limit]:
    if not (limits := limits_of(viaduct)):
        raise InputError(
            "the viaduct has no limits to check; give a pier allowable_ductility or allowable_residual, or a device "
            "allowable_strain or allowable_deformation"
        )
    return limits


def rounded_up(ratio: float, decimals: int) -> float:
    """For showing a ratio, so that one above 1 never reads as 1."""
    return float(np.ceil(ratio * 10**decimals) / 10**decimals)


class Ratios(Result):
    """A viaduct's checks under each record by itself, with axes (record, check).

    Each check has its `part`, `item` and `unit`. After a collapse the demand and the ratio are NaN.
    """

    main = "ratio"
    demand = Quantity("", "demand")
    ratio = Quantity("", "demand / limit")
    limit = Quantity("", "limit")
    verdict = Quantity("", "OK or NG under this record")
    collapsed = Quantity("", "whether the viaduct collapsed", without=["check"])


class Check(Result):
    """A viaduct's demands beside their limits, with the axis (check).

    Each row has its `part`, `item` and `unit`. If the viaduct collapsed under any record, every row is NG and has no
    demand.
    """

    main = "ratio"
    demand = Quantity("", "demand")
    limit = Quantity("", "limit")
    ratio = Quantity("", "demand / limit")
    worst_ratio = Quantity("", "the greatest of any record")
    verdict = Quantity("", "OK or NG")

    @property
    def ok(self) -> bool:
        """Whether every row is OK."""
        return bool(np.all(self.verdict == "OK"))

    @property
    def collapses(self) -> int:
        """The number of records under which the viaduct collapsed."""
        return int(self.options["collapses"])

    def _draw(self, ax: "Axes | None", unit: str) -> "Axes":
        """Draw each row's demand over its limit."""
        names = [figures.user_text(name) for name in np.atleast_1d(self.coords["check"])]
        ratios, worst, verdicts = (self.on_all_axes(name).ravel() for name in ("ratio", "worst_ratio", "verdict"))
        ax, rows = figures.panel(ax, height=1.5 + 0.27 * len(names)), np.arange(len(names))
        ax.barh(rows, np.nan_to_num(ratios), 0.62, color=[_COLOURS[verdict] for verdict in verdicts], zorder=2)
        ax.axvline(1.0, color="black", linewidth=1.2, zorder=3)
        count, over = self.options["records"], self.options["over"]
        if over == "mean" and count > 1 and not self.collapses:
            dots = ax.plot(worst, rows, "|", color="0.2", markersize=9, markeredgewidth=1.5, zorder=4)
            figures.legend(ax, dots, ["the worst record"])
        for row, (ratio, verdict) in enumerate(zip(ratios, verdicts, strict=True)):
            text = f"{verdict}  " + ("collapse" if self.collapses else f"{rounded_up(ratio, 2):.2f}")
            ax.text(
                1.01, row, text, transform=ax.get_yaxis_transform(), va="center", color=_COLOURS[verdict], weight="bold"
            )
        figures.name_rows(ax, names)
        ax.set(xlabel="Demand / limit", xlim=(0.0, 1.08 * max(1.0, np.nan_to_num(worst).max())))
        figures.title(
            ax, f"{'OK' if self.ok else 'NG'}: " + (f"the {over} of {count} records" if count > 1 else "one record")
        )
        return ax


def _axes(limits: Sequence[Limit]) -> list[Axis]:
    labels = {
        "check": [f"{limit.part}: {limit.item}" for limit in limits],
        "part": [limit.part for limit in limits],
        "item": [limit.item for limit in limits],
        "unit": [ViaductResponse.quantities[limit.quantity].unit or "-" for limit in limits],
    }
    return [
        Axis(name, np.array(texts, dtype=object), along=None if name == "check" else "check")
        for name, texts in labels.items()
    ]


def _verdicts(demands: Array, limits: Array) -> NDArray[Any]:
    return np.where(demands <= limits, "OK", "NG").astype(object)


def ratios_of(limits: Sequence[Limit], found: ViaductResponse) -> Ratios:
    columns = {name: k for k, name in enumerate(np.atleast_1d(found.coords["part"]).tolist())}
    for part in {limit.part for limit in limits} - columns.keys():
        raise InputError(f"records: this response is of another viaduct, which has no part {part!r}")
    demand: Array = np.column_stack([found.on_all_axes(each.quantity)[:, columns[each.part], 0] for each in limits])
    allowed = np.broadcast_to([limit.value for limit in limits], demand.shape)
    collapsed = np.broadcast_to(np.reshape(found.collapsed, (-1, 1)), demand.shape)
    arrays = {"demand": demand, "limit": allowed, "ratio": demand / allowed}
    arrays |= {"verdict": _verdicts(demand, allowed), "collapsed": collapsed}
    return Ratios([found.axis("record"), *_axes(limits)], arrays)


def check_of(ratios: Ratios, over: Over) -> Check:
    count = ratios.axis("record").size
    demands, limits = (ratios.on_all_axes(name).reshape(count, -1) for name in ("demand", "limit"))
    demand, limit = demands.mean(axis=0) if over == "mean" else demands.max(axis=0), limits[0]
    arrays = {
        "demand": demand,
        "limit": limit,
        "ratio": demand / limit,
        "worst_ratio": demands.max(axis=0) / limit,
        "verdict": _verdicts(demand, limit),
    }
    return Check(ratios.axes[1:], arrays, {"over": over, "records": count, "collapses": int(ratios.collapsed.sum())})


def check(viaduct: ViaductDescription, motions: Sequence[Motion]) -> Study[Ratios]:
    """For a sweep, which keeps each record's own ratios."""
    limits, study = required_limits(viaduct), response(viaduct, motions)

    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> Ratios:
        return ratios_of(limits, study.finish(motions, records, outcomes))

    return Study(study.networks, finish)
