"""A symmetric, three-span, multi-stay steel bridge whose girder slides on its supports."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ...describing.checked_fields import described
from ...design import DesignSpectrum
from ...errors import InputError, warn
from ...records import Record
from ...records.suite import Records, gather, one_record
from ...results import Quantity, Result, figures
from ...structures import Modes
from ...structures.modal_response import Combination, Excitation, records_of
from ...structures.support_motions import Motion
from ...support.arguments import choice
from ...support.files import PathLike
from ...support.threads import Progress
from ..matched_range import warn_if_matched_short
from ..model import Attempt, Model, attempt_each, uniform
from .collapse import lowest_safety_factor
from .dead_load import StayDesign, design_stays, link_stiffness
from .description import CableStayedDescription
from .drawing import draw_bridge
from .estimated_strength import StrengthEstimate, model_estimate
from .estimated_sway import SwayEstimate, sway_estimate
from .linear_sway import FrameSway, Sway, SwayHistory, compared, frame_sway, sway_history
from .mesh import Mesh, linear_mesh
from .nonlinear_history import NonlinearHistory, nonlinear_history
from .nonlinear_model import NonlinearModel
from .nonlinear_sway import NonlinearSway, nonlinear_sway
from .parts import Dampers
from .required_damper import DamperDesign, least_damper
from .required_spring import SpringDesign, checked_limits, least_spring
from .ultimate import Ultimate, analyse

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OF_YIELDING = ("girder.yield_stress", "stays.breaking_stress", "stays.post_yield", "stays.elastic")
_OF_COLLAPSE_ONLY = ("ultimate_settings", "girder.buckling_stress")
_OF_HISTORY_ONLY = ("dampers", "stoppers", "nonlinear_settings")
_NOT_LINEAR = (*_OF_YIELDING, *_OF_COLLAPSE_ONLY, *_OF_HISTORY_ONLY)
_OF_THE_STAYS_SIZE = (
    "live_load_ratio",
    *(f"stays.{field}" for field in ("planes", "safety_factor", "minimum_area", "end_area", "areas", "modulus")),
    *(f"stays.{field}" for field in ("yield_stress", "unit_weight", "sized_for_own_weight")),
)
_USUAL_DAMPERS = Dampers(at="towers", coefficient=1.0, exponent=0.3, stiffness=4e8)


@described
class CableStayedBridge(CableStayedDescription, Model):
    """Its estimate of sway (Yoneda and Nishizawa), its frame, its history past yield, and its
    ultimate strength (Nagai et al.).

    Args:
        end_springs: The sum of the stiffnesses of springs along the bridge from the girder's ends to the ground.
        tower_springs: And of those from the girder to the towers, at `spring_height` (by default the deck's).
        intermediate_supports: Their distances from the girder's end, in each side span.
        geometric_stiffness: From the dead load in all members ("full"), in the "stays" alone as the paper's values
            imply, or "none".
        elements_per_panel: Of the linear frame. Under records each is halved.
        live_load_ratio: Live load over dead load, for sizing the stays and for the estimate of strength.
        gravity: Turns weights into masses.
        dampers: A pair, like `stoppers`. Only the nonlinear analyses take them in.
    """

    TYPE: ClassVar[str] = "cable_stayed"
    ANALYSES: ClassVar[tuple[str, ...]] = ("sway", "simplified", "ultimate", "nonlinear")
    NONLINEAR: ClassVar[str | None] = "nonlinear"
    UNUSED: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "sway": _NOT_LINEAR,
        "simplified": (*_NOT_LINEAR, "elements_per_panel", "geometric_stiffness", *_OF_THE_STAYS_SIZE),
        "ultimate": ("spectrum", "damping", "elements_per_panel", "geometric_stiffness", "gravity", *_OF_HISTORY_ONLY),
        "nonlinear": (*_OF_COLLAPSE_ONLY, "elements_per_panel", "geometric_stiffness"),
    }

    @property
    def link_stiffness(self) -> float:
        """Tension over length, summed over both towers."""
        return link_stiffness(self)

    def stay_design(self) -> StayDesign:
        """The dead-load tensions and the areas of one tower's stays."""
        return design_stays(self)

    def _mesh(self) -> Mesh:
        return linear_mesh(self)

    def modes(self, count: int | None = None, *, mass_fraction: float | None = None) -> Modes:
        """The frame's first `count` modes, or enough for a fraction of the mass along the bridge; by default 95 %."""
        return self._mesh().frame.modes(
            count, mass_fraction=0.95 if count is None and mass_fraction is None else mass_fraction
        )

    def overruled_fields(self) -> dict[str, str]:
        sizing = ("stays.safety_factor", "stays.minimum_area", "stays.end_area") if self.stays.areas else ()
        return dict.fromkeys(sizing, "stays.areas") | ({} if self.tower_springs else {"spring_height": "tower_springs"})

    def _main_periods(self) -> tuple[float, float]:
        return self.modes().main_periods

    def plot(self, path: PathLike | None = None, *, ax: "Axes | None" = None) -> "Figure":
        """Draw the bridge as it is modelled."""
        ax = ax or figures.new_figure(11.0, 2.8).add_subplot()
        draw_bridge(ax, self._mesh())
        figures.title(ax, figures.user_text(self.name))
        return figures.finish(ax, path)

    def _warn_of_devices(self) -> None:
        if held := [name for name in ("dampers", "stoppers") if getattr(self, name) is not None]:
            warn(
                f"a linear analysis leaves the {' and '.join(held)} out; nonlinear_response (--nonlinear) takes them in"
            )

    def _estimate(self, excitation: Excitation, **changes: Any) -> SwayEstimate:
        girder, tower = self.girder, self.tower
        arguments: dict[str, Any] = {
            "centre_span": self.centre_span,
            "side_span": self.side_span,
            "girder_bending_stiffness": girder.modulus * girder.section.second_moment,
            "girder_mass": girder.weight * self.length / self.gravity,
            "tower_height": tower.height,
            "anchorage_length": tower.anchorage_length,
            "shaft_bending_stiffness": tower.modulus * tower.section.second_moment,
            "shaft_mass_per_length": tower.weight / self.gravity,
            "shafts": 2 * tower.shafts,
            "end_springs": self.end_springs,
            "tower_springs": self.tower_springs,
            "spring_height": self.spring_height or tower.deck_height,
            "link_stiffness": self.link_stiffness,
            "supported": bool(self.intermediate_supports),
            "yield_moment": tower.yield_moment,
            "damping": self.damping,
            "check_compression": self.geometric_stiffness == "full",
        }
        estimate = sway_estimate(excitation, **arguments | changes)
        warn_if_matched_short(self, records_of(excitation), 1.0 / float(estimate.frequency.min()))
        return estimate

    def simplified(
        self,
        excitation: Excitation | None = None,
        *,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
        margin: float = 0.0,
    ) -> SwayEstimate:
        """The paper's estimate, under a design spectrum or records; by default under the bridge's own `spectrum`.

        `margin` is added to the displacement, as a fraction of it; the paper advises 0.05 to 0.10.
        """
        self._warn_of_devices()
        return self._estimate(self._excitation(excitation, dt, unit), workers=workers, margin=margin)

    def required_spring(
        self,
        excitation: Excitation | None = None,
        *,
        max_displacement: float | None = None,
        max_base_moment: float | None = None,
        springs_at: Literal["ends", "towers"] = "ends",
        dt: float | None = None,
        unit: str | None = None,
        margin: float = 0.0,
    ) -> SpringDesign:
        """The least springs with which the estimate meets limits in m and N·m. Check the answer with `sway`."""
        field = {"ends": "end_springs", "towers": "tower_springs"}[choice(springs_at, "springs_at", ("ends", "towers"))]
        given = self._excitation(excitation, dt, unit)
        self._warn_of_devices()
        return least_spring(
            lambda springs: self._estimate(given, margin=margin, **{field: springs}), max_displacement, max_base_moment
        )

    def response(
        self,
        excitation: Excitation | None = None,
        *,
        combination: Combination = "cqc",
        mass_fraction: float | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
    ) -> FrameSway:
        """The frame's peaks. `combination` is "cqc", "srss", "abs", or "history" to follow a record's response.

        Every mode up to 20 Hz counts. `mass_fraction` stops at that share of the mass instead, as the paper does at
        0.95, which is quicker but can read the towers' moments low.
        """
        self._warn_of_devices()
        return frame_sway(self, self._excitation(excitation, dt, unit), combination, mass_fraction, workers)

    def sway(
        self,
        excitation: Excitation | None = None,
        *,
        combination: Combination = "cqc",
        mass_fraction: float | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
        margin: float = 0.0,
    ) -> Sway:
        """`simplified` beside `response`, with a warning if it falls more than 10 % below."""
        given = self._excitation(excitation, dt, unit)
        return compared(
            self._estimate(given, workers=workers, margin=margin, check_compression=False),  # the frame does that
            self.response(given, combination=combination, mass_fraction=mass_fraction, workers=workers),
        )

    def history(
        self,
        record: Record | ArrayLike,
        *,
        mass_fraction: float | None = None,
        dt: float | None = None,
        unit: str | None = None,
    ) -> SwayHistory:
        """The frame's linear response at the record's samples."""
        self._warn_of_devices()
        return sway_history(self, *one_record(record, dt, unit), mass_fraction)

    def nonlinear_response(
        self,
        records: Records,
        vertical: Records | None = None,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> NonlinearSway:
        """The peaks with yielding towers, girder and stays, large displacements, and the dampers and stoppers.

        Args:
            records: Along the bridge, as for `response_spectrum`, like `dt`, `unit`, `workers` and `progress`.
            vertical: Upward: one for each record, with the same step.
            substeps: Steps of integration for each of the record's. By default they are at most 5 ms long.
        """
        if isinstance(records, DesignSpectrum):
            raise InputError("records: a time history needs motions, and no spectrum; take simulated_motion()")
        gathered, verticals = gather(records, dt, unit), None if vertical is None else gather(vertical, dt, unit)[0]
        return nonlinear_sway(NonlinearModel(self), gathered, verticals, substeps, workers, progress)

    def nonlinear_history(
        self,
        record: Record | ArrayLike,
        vertical: Record | ArrayLike | None = None,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
    ) -> NonlinearHistory:
        """The same at each sample of one record, with the loops and the energy balance."""
        upward = None if vertical is None else one_record(vertical, dt, unit)[0]
        return nonlinear_history(NonlinearModel(self), *one_record(record, dt, unit), upward, substeps)

    def required_damper(
        self,
        records: Records,
        vertical: Records | None = None,
        *,
        max_displacement: float | None = None,
        max_base_moment: float | None = None,
        dampers_at: Literal["ends", "towers"] | None = None,
        exponent: float | None = None,
        stiffness: float | None = None,
        over: Literal["worst", "mean"] = "worst",
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
    ) -> DamperDesign:
        """The least coefficient of two dampers with which `nonlinear_response` meets limits in m and N·m, within 1 %.

        Args:
            dampers_at: Like `exponent` and `stiffness`, by default that of the bridge's own dampers, which the new ones
                replace; without those "towers", 0.3 and 4e8 N/m.
            over: Whether the worst of the records' peaks must meet the limits, or their mean.
        """
        limits, over_records = (
            checked_limits(max_displacement, max_base_moment),
            choice(over, "over", ("worst", "mean")),
        )
        given: dict[str, Any] = {"at": dampers_at, "exponent": exponent, "stiffness": stiffness}
        settings = vars(self.dampers or _USUAL_DAMPERS) | {key: each for key, each in given.items() if each is not None}
        dampers = Dampers(**settings)  # so that a fault in them is found before any run
        gathered, verticals = gather(records, dt, unit), None if vertical is None else gather(vertical, dt, unit)[0]

        def respond(coefficient: float) -> NonlinearSway:
            damped = self.replace(dampers=settings | {"coefficient": coefficient} if coefficient else None)
            return nonlinear_sway(NonlinearModel(damped), gathered, verticals, None, workers, None)

        kind = f"at the {dampers.at}, exponent {dampers.exponent:g}, stiffness {dampers.stiffness / 1e6:.4g} MN/m"
        return least_damper(respond, limits, over_records, self.girder.weight * self.length, kind)

    def ultimate(self, *, half: bool | None = None, residual_stress: bool | None = None) -> Ultimate:
        """Raise a uniform load to collapse, with yielding and large displacements. Arguments override the settings."""
        given = {
            key: value for key, value in {"half": half, "residual_stress": residual_stress}.items() if value is not None
        }
        return analyse(self.replace(ultimate_settings=vars(self.ultimate_settings) | given))

    def strength_estimate(self) -> StrengthEstimate:
        """min(f₁, f₂), from this bridge's elastic stresses under dead and live load."""
        return model_estimate(self)

    def lowest_safety_factor(self, load_factor: float, *, within: tuple[float, float] = (1.1, 3.0)) -> float | None:
        """The lowest of the stays that gives a β on dead load; None if not even the highest `within` does."""
        return lowest_safety_factor(self, load_factor, within)

    def main_demand(self) -> str:
        return "displacement"

    def needs_motion(self, analysis: str) -> bool:
        return analysis == "nonlinear"

    @classmethod
    def summaries(
        cls,
        cases: Sequence[Self],
        analysis: str,
        motions: Sequence[Motion] | None,
        workers: int | None,
        progress: Progress | None,
        substeps: int | None,
    ) -> list[Attempt]:
        if analysis != "nonlinear":
            return super().summaries(cases, analysis, motions, workers, progress, substeps)
        # The threads go to the cases or to the records, whichever are more.
        by_case, by_record = (workers, 1) if len(cases) >= len(motions or ()) else (1, workers)
        records: Any = uniform(motions)
        return attempt_each(
            cases,
            lambda case: case.nonlinear_response(records, substeps=substeps, workers=by_record),
            by_case,
            progress,
        )

    def _summary(self, analysis: str, motions: Sequence[Motion] | None) -> Result:
        if analysis == "simplified":
            return self.simplified(uniform(motions), workers=1)
        if analysis == "sway":
            return self.sway(uniform(motions), workers=1).table()
        if motions is not None:
            raise InputError("records: the ultimate strength is static, and takes none")
        found = self.ultimate()
        more = {
            "governed_by": np.array(found.governed_by, dtype=object),
            "estimate": self.strength_estimate().load_factor,
        }
        quantities = {
            "governed_by": Quantity("", "what governs"),
            "estimate": Quantity("", "estimate of β, on dead load"),
        }
        return Ultimate([], {name: found[name] for name in found.units} | more, found.options, quantities)
