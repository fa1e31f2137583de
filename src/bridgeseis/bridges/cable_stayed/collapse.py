"""The ultimate strength of a cable-stayed bridge with yielding stays (Nagai, Xie, Yamaguchi, Nogami and Niida).

β multiplies the dead load alone. The estimate's f₁ and f₂ multiply dead plus live load.
"""

import contextlib
import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bridgeseis_kernels.frame import members as kernel

from ...errors import InputError, SolverError, warn
from ...results import Axis, Quantity, Result
from ...structures.frame.linear import ROTATION, X, Y
from ...structures.frame.load_path import LostEquilibrium, Path, Point
from ...structures.frame.yielding import FibreSection, Steel, YieldingFrame
from ...support.arguments import Array, bounded_array, number
from .estimated_sway import design_axes
from .mesh import MOST_PER_PANEL, Mesh, build_mesh
from .parts import Box, Girder, Tower
from .ultimate import LoadPath, StayStates, Ultimate

if TYPE_CHECKING:
    from .bridge import CableStayedBridge

_STEEL_HARDENING, _STEP, _NEVER = 1e-4, 0.1, 1e30
#: Welding leaves this share of each plate at the yield stress in tension, and the rest at 0.4 of it in compression.
_WELDED_SHARE, _RESIDUAL_COMPRESSION = 2.0 / 7.0, 0.4
#: Stays govern if the bridge would carry this much more were they elastic.
_STAYS_GOVERN = 1.02
#: A panel of more metres than this gets more elements in proportion, or its plastic hinges would come out too long.
_LONGEST_PANEL = 25.0
#: A collapse is in doubt if one element holds this share of all the bending in its shape, and the bridge still had
#: this share of its first stiffness.
_KINK, _STILL_STIFF = 0.06, 0.02
#: Load factors from two meshes are the same if they are this near, and confirm each other if this near.
_SAME, _CONFIRMED = 0.01, 0.03


class StrengthEstimate(Result):
    """Equations 1 and 2. They presume that the girder does not buckle as a whole."""

    main = "load_factor"
    stay_stress = Quantity("Pa", "largest stay stress under dead and live load")
    girder_stress = Quantity("Pa", "largest girder stress under dead and live load")
    f1 = Quantity("", "the stays' factor on dead and live load")
    f2 = Quantity("", "the girder's factor on dead and live load")
    factor = Quantity("", "the lesser, on dead and live load")
    load_factor = Quantity("", "the lesser, as β on dead load")


def strength_estimate(
    stay_stress: ArrayLike,
    girder_stress: ArrayLike,
    *,
    stay_yield_stress: ArrayLike = 1240e6,
    girder_limit: ArrayLike = 355e6,
    live_load_ratio: float = 0.25,
) -> StrengthEstimate:
    """min(f₁, f₂) from the largest stresses under dead and live load, in Pa.

    `girder_limit` is the lesser of the girder's yield and local buckling stresses.
    """
    given = {
        "stay_stress": stay_stress,
        "girder_stress": girder_stress,
        "stay_yield_stress": stay_yield_stress,
        "girder_limit": girder_limit,
    }
    checked = [bounded_array(value, f"{name} (Pa)", least=1e5) for name, value in given.items()]
    try:
        stay, girder, stay_limit, limit = np.broadcast_arrays(*checked)
    except ValueError:
        raise InputError("the stresses' shapes do not broadcast") from None
    factor = np.minimum(stay_limit / stay, limit / girder)
    values = (
        stay,
        girder,
        stay_limit / stay,
        limit / girder,
        factor,
        factor * (1.0 + number(live_load_ratio, "live_load_ratio", least=0.0)),
    )
    axes = design_axes(stay.shape)
    return StrengthEstimate(axes, dict(zip(StrengthEstimate.quantities, values, strict=True)))


def _fibres(part: Girder | Tower, copies: int, residual_stress: bool, elastic: bool) -> FibreSection:
    if not isinstance(part.section, Box):
        raise InputError(
            f"{type(part).__name__.lower()}.section: yielding needs a box, with depth, width and thicknesses"
        )
    heights, areas = part.section._fibres()
    steel = Steel(part.modulus, _NEVER if elastic else part.yield_stress, _STEEL_HARDENING)
    if elastic or not residual_stress:
        return FibreSection(heights, copies * areas, 0.0 * areas, steel)
    # A hair below yield, so that rounding does not decide whether an unloaded fibre has yielded.
    stresses = (1.0 - 1e-9) * part.yield_stress * np.repeat([1.0, -_RESIDUAL_COMPRESSION], heights.size)
    return FibreSection(
        np.tile(heights, 2), copies * np.outer([_WELDED_SHARE, 1.0 - _WELDED_SHARE], areas).ravel(), stresses, steel
    )


def _shortened(mesh: Mesh) -> Array:
    """The displacements, by node, from the dead load's compression of the girder and towers."""
    frame = mesh.frame
    change = mesh.tensions * np.hypot(*frame.chords.T) / frame.members.axial_stiffness
    moved = np.zeros((len(frame.points), 3))
    along = np.append(0.0, np.cumsum(change[: mesh.girder.size - 1]))
    moved[mesh.girder, X] = along - along[mesh.middle]
    moved[mesh.towers[:, 1:], Y] = np.cumsum(change[mesh.tower_members], axis=1)
    return moved


class Loading:
    """A bridge's yielding frame, in equilibrium under its dead load."""

    def __init__(self, bridge: "CableStayedBridge", *, elastic: bool = False) -> None:
        settings, stays = bridge.ultimate_settings, bridge.stays
        per_panel = math.ceil(settings.elements_per_panel * max(bridge.centre_spacing / _LONGEST_PANEL, 1.0))
        up_towers = max(min(per_panel, 4), per_panel // 2)  # their moments vary slowly
        self.mesh = mesh = build_mesh(bridge, per_panel, up_towers, "full", half=settings.half)
        frame, moved = mesh.frame, _shortened(mesh)

        def as_vector(at_nodes: Array) -> Array:
            return np.append(at_nodes[~frame.fixed], 0.0)

        # Each stay is cut short enough to have its tension once the girder and towers have shortened.
        chords, (lower, upper) = frame.chords[mesh.beams :], frame.members.nodes[mesh.beams :].T
        slackening = np.sum((moved[upper] - moved[lower])[:, :2] * chords, axis=1) / np.sum(chords**2, axis=1)
        self.stay_strains = (mesh.tensions / frame.members.axial_stiffness)[mesh.beams :] - slackening
        self.sections = [
            _fibres(part, copies, settings.residual_stress, elastic)
            for part, copies in ((bridge.girder, 1), (bridge.tower, bridge.tower.shafts))
        ]
        self.beam_sections = (np.arange(mesh.beams) >= mesh.girder.size - 1).astype(np.int64)
        unyielding = elastic or stays.elastic
        self.stay_steel = Steel(
            stays.modulus, _NEVER if unyielding else stays.yield_stress, max(stays.post_yield, 1e-6)
        )
        areas = np.tile(mesh.design.area, len(mesh.towers))
        self.frame = YieldingFrame(
            frame, self.sections, self.beam_sections, self.stay_steel, areas, self.stay_strains, as_vector(moved)
        )

        of_girder, of_rest = (as_vector(np.outer(weights, [0.0, -1.0, 0.0])) for weights in mesh.weights.T)
        loads = (0.0 * of_rest, of_girder + of_rest) if settings.scaled_load == "all" else (of_rest, of_girder)
        self.path = Path(self.frame, *loads, math.inf if unyielding else stays.breaking_stress)
        start = self.path.balance(1.0, as_vector(moved))
        if start is None or np.any(self.stay_stresses() > self.path.breaking_stress):
            raise SolverError(
                "no stable equilibrium was found under the dead load alone; check the sections and the stays"
            )
        self.start, self._span = start, bridge.centre_span

    def stay_stresses(self) -> Array:
        return np.asarray(self.frame.stays[:, kernel.AXIAL] / self.frame.stays[:, kernel.AREA])

    def yield_ratios(self) -> list[float]:
        """The largest strain over that at yield, in the stays, the girder and the towers."""
        ratios = [self.frame.stays[:, kernel.STRETCH].max() * self.stay_steel.modulus / self.stay_steel.yield_stress]
        for k, (_, _, residual, steel) in enumerate(self.sections):
            stretch, squeeze = self.frame.beams[self.beam_sections == k][:, [kernel.STRETCH, kernel.SQUEEZE]].max(
                axis=0
            )
            ratios.append(
                steel.modulus * max(stretch / steel.yield_stress, squeeze / (steel.yield_stress + residual.min()))
            )
        return ratios

    def points(self) -> Iterator[Point]:
        for point in itertools.chain([self.start], self.path.follow(self.start, _STEP)):
            if np.abs(point.displacements).max() > 0.2 * self._span:
                raise SolverError(
                    f"the load was still rising at β = {point.factor:.4g}, with a deflection of a fifth of the span"
                )
            yield point

    def is_in_doubt(self, before: Point, end: Point) -> bool:
        """Whether the path may have ended because of where the mesh put a node.

        A section that has yielded right through has next to no stiffness, so the tangent lets one element kink there
        while the load is still rising. The kink would unload that section, and another mesh passes by.
        """
        frame, load = self.mesh.frame, self.path.varying
        rotations = frame.at_nodes(end.rates)[frame.members.nodes[: self.mesh.beams], ROTATION]
        bending = np.abs(rotations[:, 1] - rotations[:, 0])
        rising = self.start.rates @ load > _STILL_STIFF * (before.rates @ load)
        return bool(end.ending != "rupture" and rising and bending.max() > _KINK * bending.sum())


def _on_several_meshes(bridge: "CableStayedBridge") -> Iterator["CableStayedBridge"]:
    """The bridge itself, and then with three other meshes, finer as far as they may be."""
    yield bridge
    settings = bridge.ultimate_settings
    own = settings.elements_per_panel
    finer = [count for count in (own + (own + 1) // 2, 2 * own + 1, 3 * own + 1) if count <= MOST_PER_PANEL]
    for count in [*finer, own - 1, own - 3, own - 5][:3]:
        yield bridge.replace(ultimate_settings=replace(settings, elements_per_panel=count))


def _carries(bridge: "CableStayedBridge", factor: float) -> bool:
    """Whether the load factor reaches a value. The path is followed no further than that."""
    for meshed in _on_several_meshes(bridge):
        loading = Loading(meshed)
        with contextlib.suppress(LostEquilibrium):
            for before, point in itertools.pairwise(loading.points()):
                if point.factor >= factor:
                    return True
                if point.ending and not loading.is_in_doubt(before, point):
                    return False
    return bool(analyse(bridge).load_factor >= factor)


def _first_yield(factors: Array, ratios: Array) -> float:
    """Extrapolated from the elastic side, since strain grows faster after yield."""
    if not (beyond := np.flatnonzero(ratios >= 1.0)).size:
        return math.nan
    k = int(beyond[0])
    if k == 0:
        return float(factors[0])
    lines = [(j - 1, j) for j in (k - 1, k) if j > 0 and ratios[j] > ratios[j - 1]]
    a, b = lines[0]
    return float(min(factors[k], factors[a] + (1.0 - ratios[a]) * (factors[b] - factors[a]) / (ratios[b] - ratios[a])))


def model_estimate(bridge: "CableStayedBridge") -> StrengthEstimate:
    loading, girder = Loading(bridge, elastic=True), bridge.girder
    if loading.path.balance(1.0 + bridge.live_load_ratio, loading.start.displacements) is None:
        warn("no stable equilibrium was found under dead and live load, so the estimate does not apply and is NaN")
        return StrengthEstimate([], dict.fromkeys(StrengthEstimate.quantities, np.array(np.nan)))
    return strength_estimate(
        loading.stay_stresses().max(),
        loading.yield_ratios()[1] * _NEVER,
        stay_yield_stress=bridge.stays.yield_stress,
        girder_limit=min(girder.yield_stress, girder.buckling_stress or math.inf),
        live_load_ratio=bridge.live_load_ratio,
    )


def analyse(bridge: "CableStayedBridge") -> Ultimate:
    """On the bridge's own mesh, unless that ends the path early and others go further."""
    results, in_doubt, failure = [], True, None
    for meshed in _on_several_meshes(bridge):
        try:
            result, in_doubt = _collapse(meshed)
        except LostEquilibrium as error:
            failure = error
            continue
        results.append(result)
        if not in_doubt:
            break
    if failure is not None and not results:
        raise failure
    factors = sorted(float(result.load_factor) for result in results)
    if in_doubt and (len(factors) < 2 or factors[-2] < (1.0 - _CONFIRMED) * factors[-1]):
        found = ", ".join(f"{each.load_factor:.4g} with {each.options['elements_per_panel']}" for each in results)
        warn(f"the mesh decides the load factor, which is {found} elements a panel; the lowest is given")
        return min(results, key=lambda result: float(result.load_factor))
    reached = factors[-1] if in_doubt else results[-1].load_factor
    return next(result for result in results if abs(result.load_factor / reached - 1.0) <= _SAME)


def _collapse(bridge: "CableStayedBridge") -> tuple[Ultimate, bool]:
    """On one mesh, and whether the ending is in doubt."""
    loading = Loading(bridge)
    mesh, frame, equations = loading.mesh, loading.frame, loading.mesh.frame.equations
    rows = []
    for point in loading.points():
        if not point.ending:
            before = point
            axial, moment = frame.beams[mesh.at_towers[0], [kernel.AXIAL, kernel.MOMENT]]
            sag, lean = point.displacements[[equations[mesh.girder[mesh.middle], Y], equations[mesh.towers[0, -1], X]]]
            rows.append([point.factor, -sag, lean, axial, -moment, *loading.yield_ratios()])
            stresses, yielded = loading.stay_stresses(), frame.stays[:, kernel.PLASTIC_STRAIN] > 0.0
    table, broken = np.array(rows).T, frame.stays[:, kernel.BROKEN] > 0.0

    names = [
        f"{side}{name}"
        for side in (("left ", "right ") if len(mesh.towers) > 1 else ("",))
        for name in mesh.design.coords["stay"]
    ]
    values = (
        table[0].max(),
        *(_first_yield(table[0], ratios) for ratios in table[5:]),
        yielded.sum(),
        broken.sum(),
        table[1, -1],
        point.ending,
    )
    extras: dict[str, Any] = {
        "path": LoadPath([Axis("step", np.arange(len(rows)))], dict(zip(LoadPath.quantities, table[:5], strict=True))),
        "stays": StayStates(
            [Axis("stay", np.array(names, dtype=object))], {"stress": stresses, "yielded": yielded, "broken": broken}
        ),
        "shape": point.rates * (-1.0 if point.rates @ loading.path.varying < 0.0 else 1.0),
        "mesh": mesh,
        "bridge": bridge,
    }
    arrays = {
        name: np.array(value, dtype=object if name == "ending" else None)
        for name, value in zip(Ultimate.quantities, values, strict=True)
    }
    return Ultimate([], arrays, vars(bridge.ultimate_settings), extras=extras), loading.is_in_doubt(before, point)


def what_governs(bridge: "CableStayedBridge", result: Ultimate) -> str:
    if result.ending == "rupture":
        return "stay rupture"
    with_elastic_stays = bridge.replace(stays=replace(bridge.stays, elastic=True))
    if result.stays_yielded and _carries(with_elastic_stays, _STAYS_GOVERN * float(result.load_factor)):
        return "stay yield"
    firsts = {"girder yield": float(result.first_girder_yield), "tower yield": float(result.first_tower_yield)}
    yielded = {name: factor for name, factor in firsts.items() if not math.isnan(factor)}
    return min(yielded, key=yielded.__getitem__) if yielded else "elastic buckling"


def lowest_safety_factor(bridge: "CableStayedBridge", load_factor: float, within: tuple[float, float]) -> float | None:
    """By bisection, to 0.002, with the stays sized anew for each trial."""
    required = number(load_factor, "load_factor", above=1.0)
    ends = bounded_array(within, "within", least=1.0, most=10.0)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise InputError(f"within: expected the lowest and the highest safety factor to try, got {within!r}")
    if bridge.stays.areas is not None or bridge.stays.elastic:
        raise InputError("stays: with given areas, or elastic, they have no safety factor to search for")

    def holds(factor: float) -> bool:
        return _carries(bridge.replace(stays=replace(bridge.stays, safety_factor=factor)), required)

    low, high = ends.tolist()
    if not holds(high):
        return None
    if holds(low):
        return float(low)
    while high - low > 0.002:
        middle = 0.5 * (low + high)
        low, high = (low, middle) if holds(middle) else (middle, high)
    return float(high)
