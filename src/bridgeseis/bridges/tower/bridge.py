"""A suspension bridge's tower, swaying along the bridge, by finite differences (Konishi, Takaoka et al.)."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field

from ...errors import InputError
from ...records.record import Record
from ...records.suite import one_record
from ...results import Axis, Quantity, Result, figures
from ...results.curves import describe
from ...spectra.base_results import History
from ...structures.modal_response import Combination, Excitation, modal_history, modal_peaks
from ...structures.modes import Modes, modes_from
from ...structures.support_motions import Motion
from ...support.arguments import Array, bounded_array, choice
from ...support.files import PathLike
from ...support.limits import check_result_size
from ..model import Model, SpectrumSetting, build, described, part, uniform
from ..quantities import AddedMass, Area, Compression, Count, Distance, Fraction, Length, Stress, to_si
from .profiles import at_nodes, profile

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@described
class CableSpan:
    """A parabola. `drop` is the difference in height between its ends."""

    length: Length
    sag: Distance
    drop: Distance = 0.0

    @property
    def effective_length(self) -> float:
        """L_E = ∫ dx / cos³φ (equation 4, whose exponent is lost in print)."""
        points, weights = np.polynomial.legendre.leggauss(32)
        slopes = (self.drop + 4.0 * self.sag * points) / self.length
        return float(0.5 * self.length * weights @ (1.0 + slopes**2) ** 1.5)


@described
class Cable:
    """All the main cables that the tower carries. Their far ends are held, and their sag does not change."""

    modulus: Stress
    area: Area
    main_span: Annotated[CableSpan, part(CableSpan)]
    side_span: Annotated[CableSpan, part(CableSpan)]

    @property
    def stiffness(self) -> float:
        return sum(self.modulus * self.area / span.effective_length for span in (self.main_span, self.side_span))


def _cable_spring(value: Any) -> float | Cable:
    if isinstance(value, Cable | Mapping):
        return build(Cable, value)
    rigid = isinstance(value, float) and value == math.inf
    return math.inf if rigid else float(bounded_array(to_si(value, "N/m", "cable_spring"), "it", least=0.0))


class TowerResponse(Result):
    """Axes (record, height). Values for a segment stand at the node above it, and the lowest one's also at the base.

    `shear` at the base leaves out the inertia of the lowest half segment, as the paper's scheme does;
    `foundation_shear` has it, and so hardly depends on the count of segments.
    """

    main = "moment"
    deflection = Quantity("m", "deflection")
    moment = Quantity("N m", "moment")
    shear = Quantity("N", "shear")
    segment_shear = Quantity("N", "shear in the segment")
    horizontal_force = Quantity("N", "horizontal force in the segment")
    foundation_shear = Quantity("N", "shear on the foundation", without=["height"])

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Draw the first mode shapes, and the envelopes of deflection, moment and shear."""
        figure, modes, heights = figures.new_figure(11.0, 5.5), self._extras["modes"], self.coords["height"]
        shapes, *panels = map(figures.panel, figure.subplots(1, 4, sharey=True))
        for shape, period in zip(modes.shapes.T[:3], modes.periods, strict=False):
            shapes.plot(np.append(0.0, shape), self._extras["heights"], label=f"{period:.3g} s")
        shapes.set(xlabel="Mode shape", ylabel="Height (m)", ymargin=0.0)
        shapes.legend(fontsize="small")
        for ax, name in zip(panels, ("deflection", "moment", "shear"), strict=True):
            heading, size = figures.axis_title(name, self.units[name])
            ax.plot(self[name].T / size, heights)
            ax.set(xlabel=heading, xlim=(0.0, None), ymargin=0.0)
        title = describe(self) or f"{self.axis('record').size} records"
        figures.suptitle(figure, f"{title}; {self.options['combination']} of {self.options['modes']} modes")
        return figures.finish(shapes, path)


class TowerHistory(History):
    """Axes (height, time)."""

    deflection = Quantity("m", "deflection")
    moment = Quantity("N m", "moment")
    shear = Quantity("N", "shear")

    def plot(self, path: PathLike | None = None) -> "Figure":
        """Draw the histories at the base, halfway up and at the top."""
        count = self.axis("height").size
        return self.isel(height=[0, count // 2, count - 1])._plot_panels(tuple(self.quantities), path, "m/s2")


class TowerSummary(Result):
    main = "base_moment"
    period = Quantity("s", "first period")
    buckling_load = Quantity("N", "buckling load")
    peak_deflection = Quantity("m", "largest deflection")
    base_moment = Quantity("N m", "moment at the base")
    peak_moment = Quantity("N m", "largest moment")
    base_shear = Quantity("N", "shear at the base")
    foundation_shear = Quantity("N", "shear on the foundation")


@described
class SuspensionTower(Model):
    """Fixed at its base, under a constant axial force, and held at its top by the cables as by a spring.

    Args:
        height: Above the base.
        bending_stiffness: EI of all legs together. Like `mass_per_length` it may be one value, a function of the
            height, values at equal spacing from base to top, or (height, value) pairs.
        axial_force: Compression from the cables.
        cable_spring: A stiffness, `math.inf` for a top that cannot move, or a Cable.
        segments: The paper's 8 read the absolute sum of the base shear 10 to 25 % low.
        top_mass: Of the saddles.
    """

    TYPE: ClassVar[str] = "suspension_tower"
    ANALYSES: ClassVar[tuple[str, ...]] = ("abs", "srss", "cqc", "history")

    height: Length
    bending_stiffness: Annotated[Any, profile("N m2")]
    mass_per_length: Annotated[Any, profile("kg/m")]
    _: KW_ONLY
    axial_force: Compression
    cable_spring: Annotated[Any, BeforeValidator(_cable_spring)]
    segments: Annotated[Count, Field(ge=2, le=2000)] = 64
    top_mass: AddedMass = 0.0
    damping: Fraction = 0.02
    spectrum: SpectrumSetting = None
    name: str = ""

    def __post_init__(self) -> None:
        _ = self._rigidities, self._masses_per_length  # which checks the profiles

    @property
    def heights(self) -> Array:
        """Of the nodes, from the base."""
        return np.linspace(0.0, self.height, self.segments + 1)

    @functools.cached_property
    def _rigidities(self) -> Array:
        return at_nodes(self.bending_stiffness, self.heights, "bending_stiffness", in_series=True)

    @functools.cached_property
    def _masses_per_length(self) -> Array:
        return at_nodes(self.mass_per_length, self.heights, "mass_per_length")

    @property
    def masses(self) -> Array:
        """At the nodes above the base."""
        masses = self._masses_per_length[1:] * self.height / self.segments
        masses[-1] = 0.5 * masses[-1] + self.top_mass
        return masses

    def _differences(self) -> tuple[Array, Array]:
        """Curvatures at the nodes below the top, and slopes of the segments, per displacement of each free node."""
        spacing = self.height / self.segments
        slopes = (np.eye(self.segments) - np.eye(self.segments, k=-1)) / spacing
        return np.diff(slopes, axis=0, prepend=-slopes[:1]) / spacing, slopes  # the base mirrors the node above it

    def _stiffnesses(self) -> tuple[Array, Array]:
        """Equation 5, from its energy: the matrix with no axial force, and what each unit of that force takes away."""
        curvatures, slopes = self._differences()
        spacing, rigidity = self.height / self.segments, self._rigidities[:-1].copy()
        rigidity[0] *= 0.5
        elastic = curvatures.T @ (spacing * rigidity[:, None] * curvatures)
        spring = self.cable_spring.stiffness if isinstance(self.cable_spring, Cable) else self.cable_spring
        elastic[-1, -1] += min(spring, 1e9 * elastic.max())  # rigid for all purposes, yet finite
        return elastic, spacing * slopes.T @ slopes

    @property
    def stiffness_matrix(self) -> Array:
        """For the displacements of the nodes above the base."""
        elastic, geometric = self._stiffnesses()
        return elastic - self.axial_force * geometric

    @property
    def buckling_load(self) -> float:
        elastic, geometric = self._stiffnesses()
        inverse = np.linalg.inv(np.linalg.cholesky(elastic))
        return float(1.0 / np.linalg.eigvalsh(inverse @ geometric @ inverse.T)[-1])

    def modes(self, count: int | None = None, *, mass_fraction: float | None = None) -> Modes:
        """All of them, the first `count`, or enough for a fraction of the mass. Shapes leave out the base."""
        try:
            factor = np.linalg.cholesky(self.stiffness_matrix)
        except np.linalg.LinAlgError:
            raise InputError(
                f"axial_force: {self.axial_force:.4g} N is not below the tower's buckling load, "
                f"{self.buckling_load:.4g} N"
            ) from None
        # The factor's singular values are the frequencies, and span half as many digits as the eigenvalues would.
        root = np.sqrt(self.masses)[:, None]
        vectors, omegas, _ = np.linalg.svd(factor / root)
        return modes_from(omegas[::-1] ** 2, vectors[:, ::-1] / root, self.masses, np.ones(self.segments)).first(
            count, mass_fraction
        )

    def _effects(self, displacements: Array) -> dict[str, Array]:
        """The quantities of a TowerResponse, with signs, for columns of displacements of the nodes above the base."""
        (curvatures, slopes), zero = self._differences(), np.zeros((1, displacements.shape[1]))
        moment = np.vstack([-self._rigidities[:-1, None] * (curvatures @ displacements), zero])
        # From differences of the moments: the paper's third differences hold only for a uniform section.
        shear = np.diff(moment, axis=0) * self.segments / self.height
        force = shear - self.axial_force * (slopes @ displacements)
        return {
            "deflection": np.vstack([zero, displacements]),
            "moment": moment,
            "shear": np.vstack([force[:1], 0.5 * (shear[1:] + shear[:-1]), shear[-1:]]),
            "segment_shear": np.vstack([shear[:1], shear]),
            "horizontal_force": np.vstack([force[:1], force]),
        }

    def _foundation_shear(self, modes: Modes, base_shear: Array) -> Array:
        """Each mode's, with the mass at the base added to one so stiff that it moves with the ground, as that does."""
        if modes.periods.size < self.segments:  # the stiff modes are left out
            return base_shear
        stiff = self.segments // 2 + int(modes.effective_mass[self.segments // 2 :].argmax())
        shear, at_base = base_shear.copy(), 0.5 * self._masses_per_length[0] * self.height / self.segments
        shear[:, stiff] *= 1.0 + at_base / modes.effective_mass[stiff]
        return shear

    def _main_periods(self) -> tuple[float, float]:
        return self.modes().main_periods

    def response(
        self,
        excitation: Excitation | None = None,
        *,
        combination: Combination = "abs",
        modes: int | None = None,
        mass_fraction: float | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
    ) -> TowerResponse:
        """Peaks under a design spectrum or records; by default under the tower's own `spectrum`, with all its modes.

        `combination` is the paper's absolute sum, "srss", "cqc", or "history" for the peaks of a record's response.
        """
        found = self.modes(modes, mass_fraction=mass_fraction)
        excitation = self._excitation(excitation, dt, unit)
        effects = self._effects(found.shapes)
        effects["foundation_shear"] = self._foundation_shear(found, effects["shear"][:1])
        axis, peaks = modal_peaks(found, effects, excitation, self.damping, combination, workers)
        peaks["foundation_shear"] = np.broadcast_to(peaks["foundation_shear"], peaks["shear"].shape)
        options = {
            "combination": combination,
            "modes": found.periods.size,
            "segments": self.segments,
            "damping": self.damping,
        }
        return TowerResponse(
            [axis, Axis("height", self.heights, "m")], peaks, options, extras={"modes": found, "heights": self.heights}
        )

    def history(self, record: Record | ArrayLike, *, dt: float | None = None, unit: str | None = None) -> TowerHistory:
        """Exact at the record's samples, from all the modes."""
        (record, axis), modes = one_record(record, dt, unit), self.modes()
        size, advice = (self.segments + 1) * len(record), "trim the record, or take fewer segments"
        check_result_size(len(TowerHistory.quantities), size, besides=size, advice=advice)
        coordinates, effects = modal_history(modes, record, self.damping), self._effects(modes.shapes)
        arrays = {name: effects[name] @ coordinates for name in TowerHistory.quantities}
        return TowerHistory([axis, Axis("height", self.heights, "m"), Axis("time", record.time, "s")], arrays)

    def _extremes(self, response: TowerResponse) -> TowerSummary:
        values = np.broadcast_arrays(
            response._extras["modes"].periods[0],
            self.buckling_load,
            response.deflection.max(axis=-1),
            response.moment[..., 0],
            response.moment.max(axis=-1),
            response.shear[..., 0],
            response.foundation_shear,
        )
        return TowerSummary(
            response.axes[:1], dict(zip(TowerSummary.quantities, values, strict=True)), response.options
        )

    def _summary(self, analysis: str, motions: Sequence[Motion] | None) -> Result:
        combination: Any = choice(analysis, "analysis", self.ANALYSES)
        return self._extremes(self.response(uniform(motions), combination=combination, workers=1))
