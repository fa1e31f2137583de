"""The stays of one tower under dead load: where they are, what they carry, and how large they must be."""

from typing import TYPE_CHECKING

import numpy as np

from ..arguments import Array
from ..errors import InputError
from ..results import Axis, Quantity, Result

if TYPE_CHECKING:
    from .cable_stayed import CableStayedBridge


class StayDesign(Result):
    """Axis (stay): the side fan from the tower outward, then the centre fan. Forces and areas are of all planes."""

    main = "tension"
    offset = Quantity("m", "distance from the tower, negative in the side span")
    rise = Quantity("m", "height of the upper anchor above the deck")
    length = Quantity("m", "length")
    tension = Quantity("N", "tension")
    area = Quantity("m2", "area")
    stress = Quantity("Pa", "stress")
    weight = Quantity("N", "weight")

    @property
    def tower_reaction(self) -> float:
        """The girder's weight that rests on one tower."""
        return float(self.options["tower_reaction"])


def continuous_beam_reactions(supports: Array, load: float) -> Array:
    """Of a uniform beam on rigid supports under a uniform load, by the three-moment equation."""
    spans = np.diff(supports)
    matrix = np.diag(2.0 * (spans[:-1] + spans[1:])) + np.diag(spans[1:-1], 1) + np.diag(spans[1:-1], -1)
    moments = np.zeros(supports.size)
    moments[1:-1] = np.linalg.solve(matrix, -0.25 * load * (spans[:-1] ** 3 + spans[1:] ** 3))
    shears = np.diff(moments) / spans
    return np.asarray(np.append(0.5 * load * spans + shears, 0.0) + np.append(0.0, 0.5 * load * spans - shears))


def design_stays(bridge: "CableStayedBridge") -> StayDesign:
    """Each stay lifts the continuous beam's reaction, except the end stay, which balances the pull on the tower."""
    stays, tower, count = bridge.stays, bridge.tower, bridge.stays.per_fan
    steps = np.arange(1.0, count + 1)
    offset = np.concatenate([-steps * bridge.side_span / count, steps * bridge.centre_spacing])
    rise = np.tile(tower.height - tower.deck_height - tower.anchorage_length * (count - steps) / (count - 1), 2)
    length = np.hypot(offset, rise)
    half = np.concatenate([offset[count - 1 :: -1], [0.0], offset[count:]])
    reactions = continuous_beam_reactions(np.concatenate([half, bridge.centre_span - half[::-1]]), bridge.girder.weight)
    lifted = np.concatenate([reactions[count - 1 :: -1], reactions[count + 1 : 2 * count + 1]])

    allowed = stays.yield_stress / ((1.0 + bridge.live_load_ratio) * stays.safety_factor)
    area = np.zeros(offset.size)
    for _ in range(200):  # half of a stay's weight hangs on itself
        tension = (lifted + 0.5 * stays.unit_weight * area * length * bridge.stays.sized_for_own_weight) * length / rise
        tension[count - 1] += (tension * offset / length).sum() * length[count - 1] / bridge.side_span
        before, area = area, np.maximum(tension / allowed, stays.planes * (stays.minimum_area or 0.0))
        if stays.areas is not None:
            area = stays.planes * np.array(stays.areas)
        elif stays.end_area is not None:
            area[count - 1] = stays.planes * stays.end_area
        if np.abs(area - before).max() <= 1e-12 * area.max():
            break
    else:
        raise InputError("stays: they cannot carry their own weight at this safety factor; check unit_weight")

    names = np.array([f"{fan} {k}" for fan in ("side", "centre") for k in range(1, count + 1)], dtype=object)
    if tension.min() <= 0.0:
        raise InputError(
            f"stays: {names[tension.argmin()]} would be slack under dead load; shorten the side spans, or space the "
            "centre stays so that less of the girder is left without"
        )
    values = offset, rise, length, tension, area, tension / area, stays.unit_weight * area * length
    arrays = dict(zip(StayDesign.quantities, values, strict=True))
    return StayDesign([Axis("stay", names)], arrays, {"tower_reaction": float(reactions[count])})
