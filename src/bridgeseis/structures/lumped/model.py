"""Masses on a line, joined to the ground and to each other by springs, dashpots and gaps."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bridgeseis_kernels.lumped import integrator as lumped

from ...errors import InputError
from ...hysteresis import Clough, Hysteresis, checked_rule
from ...records import Record
from ...records.drift import ground_motion, warn_of_drift
from ...results import Axis, Quantity, Result, figures
from ...results.curves import draw_curves
from ...spectra.base_results import Energies, History
from ...support.arguments import Array, axis_values, number, whole_number
from ...support.files import PathLike
from ...support.limits import check_result_size
from ...support.threads import Progress
from ..modal_response import Combination, Excitation, gathered, modal_peaks
from ..modes import Modes, dense_modes
from ..support_motions import Motion, Motions, gather_motions
from .step_check import run_checked, with_checked_step
from .stepping import UNYIELDING, Batch, Network, Run, plan, stacked, warn_if_unsure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Support:
    """A point of the ground, numbered from 0. Under uniform motion all supports move as one."""

    number: int = 0

    def __post_init__(self) -> None:
        whole_number(self.number, "number", least=0, most=1_000_000)


GROUND = Support(0)


@dataclass(frozen=True)
class Link:
    """A spring and a dashpot side by side. Its deformation is the second end's displacement less the first's.

    Args:
        first: A mass, by its position from 0, or a Support; like `second`.
        stiffness: In N/m.
        yield_force: None for a spring that stays elastic.
        hysteresis: The rule after yield; by default Clough's.
        gap: The free travel each way, which makes the spring a stopper. Yielding widens the gap for good.
        dashpot: In N s/m.
    """

    first: int | Support
    second: int | Support
    stiffness: float = 0.0
    _: KW_ONLY
    yield_force: float | None = None
    hysteresis: Hysteresis | None = None
    gap: float | None = None
    dashpot: float = 0.0

    def __post_init__(self) -> None:
        for name, end in (("first", self.first), ("second", self.second)):
            if not isinstance(end, Support):
                whole_number(end, name, least=0)
        if self.first == self.second or (isinstance(self.first, Support) and isinstance(self.second, Support)):
            raise InputError("a link must join a mass to a support or to another mass")
        linear = self.yield_force is None and self.gap is None
        number(self.stiffness, "stiffness", least=0.0 if linear else 1e-30, most=1e30)
        number(self.dashpot, "dashpot", least=0.0, most=1e30)
        if self.yield_force is not None:
            number(self.yield_force, "yield_force", above=0.0, least=1e-30, most=1e30)
        if self.gap is not None:
            number(self.gap, "gap", least=0.0, most=1e30)
        if self.hysteresis is not None and (self.yield_force is None or self.gap is not None):
            raise InputError("hysteresis: is for a link with a yield_force and no gap")
        checked_rule(self.hysteresis or Clough())

    def _row(self) -> tuple[float, ...]:
        """The kernel's kind, and its rows up to DASHPOT."""
        kind, post_yield, unloading = lumped.LINEAR if self.gap is None else lumped.GAP, 0.0, 0.0
        if self.gap is None and self.yield_force is not None:
            kind, post_yield, unloading = (self.hysteresis or Clough())._parameters
        strength = self.yield_force or UNYIELDING
        return kind, self.stiffness, strength, post_yield, unloading, self.gap or 0.0, self.dashpot


class MassResponse(Result):
    """Axes (record, mass). Displacements are relative to the first support."""

    main = "peak_displacement"
    peak_displacement = Quantity("m", "peak displacement")
    peak_acceleration = Quantity("m/s2", "peak absolute acceleration")


class LinkResponse(Result):
    """Axes (record, link). `peak_force` is the spring's alone. The residual is where the whole model comes to rest."""

    main = "peak_deformation"
    peak_deformation = Quantity("m", "peak deformation")
    peak_force = Quantity("N", "peak force")
    residual_deformation = Quantity("m", "residual deformation")
    peak_dashpot_force = Quantity("N", "peak force in the dashpot")
    peak_total_force = Quantity("N", "peak force in spring and dashpot together")


@dataclass(frozen=True)
class LumpedResponse:
    masses: MassResponse
    links: LinkResponse


class MassHistory(History):
    displacement = Quantity("m", "displacement")
    absolute_acceleration = Quantity("m/s2", "absolute acceleration")


class LinkHistory(History):
    deformation = Quantity("m", "deformation")
    force = Quantity("N", "spring force")
    dashpot_force = Quantity("N", "dashpot force")
    total_force = Quantity("N", "total force")


class EnergyHistory(Energies):
    input_energy = Quantity("J", "input")
    kinetic_energy = Quantity("J", "kinetic")
    damping_energy = Quantity("J", "damping")
    strain_energy = Quantity("J", "recoverable strain")
    hysteretic_energy = Quantity("J", "hysteretic")


@dataclass(frozen=True)
class LumpedHistory:
    """From rest to the record's last sample, with axes (mass, time), (link, time) and (time)."""

    masses: MassHistory
    links: LinkHistory
    energies: EnergyHistory

    @property
    def energy_error(self) -> float:
        return self.energies.energy_error

    def plot(self, path: PathLike | None = None, *, unit: str = "m/s2") -> "Figure":
        """Draw the links' deformations and total forces, and the energy balance."""
        panels = figures.stacked_panels(3, height=2.4)
        force = "total_force" if "total_force" in self.links.units else "force"  # older pickles have only that
        for ax, quantity in zip(panels, ("deformation", force), strict=False):
            draw_curves(ax, self.links, quantity, "time", unit, labelled=ax is panels[0])
            ax.label_outer()
        self.energies._draw_energies(panels[2])
        return figures.finish(panels[0], path)


def run_history(run: Run, record_axis: Axis, link_axis: Axis) -> LumpedHistory:
    masses, links, samples = run.network.masses.size, len(run.network.ends), len(run.motion)
    columns = lumped.MASS_COLUMNS * masses + lumped.LINK_COLUMNS * links + lumped.ENERGIES
    check_result_size(samples, columns, besides=samples * links, advice="trim the record, or ask for the peaks alone")
    run, table = with_checked_step(run), np.zeros((samples, columns))
    Batch([run]).advance(0, samples - 1, table)
    displacement, acceleration, deformation, force, drag, energies = np.split(
        table.T, np.cumsum([masses, masses, links, links, links])
    )
    record, time = Axis("record", record_axis.labels.reshape(())), Axis("time", np.arange(samples) * run.motion.dt, "s")
    options = {"substeps": run.substeps}
    return LumpedHistory(
        MassHistory(
            [record, Axis("mass", np.arange(masses)), time],
            {"displacement": displacement, "absolute_acceleration": acceleration},
            options,
        ),
        LinkHistory(
            [record, link_axis, time],
            {"deformation": deformation, "force": force, "dashpot_force": drag, "total_force": force + drag},
            options,
        ),
        EnergyHistory([record, time], dict(zip(EnergyHistory.quantities, energies, strict=True)), options),
    )


def one_motion(record: Motion | ArrayLike, dt: float | None, unit: str | None) -> tuple[Motion, Axis]:
    motions, axis = gather_motions(record, dt, unit)
    if len(motions) != 1:
        raise InputError(f"record: expected one, got {len(motions)}")
    return motions[0], axis


class LumpedModel:
    """Masses in kg that move along one line, and the links between them and the ground."""

    def __init__(self, masses: ArrayLike, links: Iterable[Link]) -> None:
        self._masses = np.atleast_1d(axis_values(masses, "masses", above=0.0, least=1e-30, most=1e30))
        self._masses.flags.writeable = False
        self._links = tuple(links)
        if not self._links or not all(isinstance(link, Link) for link in self._links):
            raise InputError("links: expected a list of at least one Link")
        ends = [end for link in self._links for end in (link.first, link.second)]
        supports = 1 + max((end.number for end in ends if isinstance(end, Support)), default=0)
        nodes = np.array([end.number if isinstance(end, Support) else supports + end for end in ends])
        if nodes.max() >= supports + self._masses.size:
            raise InputError(
                f"links[{nodes.argmax() // 2}]: there is no mass {ends[nodes.argmax()]}; they count from 0"
            )
        rows = np.array([link._row() for link in self._links], dtype=np.float64)
        topology = np.column_stack([nodes.reshape(-1, 2), rows[:, 0]]).astype(np.int64)
        self._untimed = Network(supports, self._masses, topology, rows[:, 1:], 0.0)

    @property
    def masses(self) -> Array:
        return self._masses

    @property
    def links(self) -> tuple[Link, ...]:
        return self._links

    def modes(self, count: int | None = None, *, mass_fraction: float | None = None) -> Modes:
        """The modes at rest, with the gaps open: all, the first `count`, or enough for a fraction of the mass."""
        return dense_modes(self._untimed.stiffness_at_rest(), self._masses).first(count, mass_fraction)

    def _tied_to_the_ground(self, joins: Callable[[Link], bool]) -> bool:
        """Whether a chain of such links leads from every mass to a support."""
        neighbours = defaultdict(list)
        for link in filter(joins, self._links):
            first, second = (GROUND if isinstance(end, Support) else end for end in (link.first, link.second))
            neighbours[first].append(second)
            neighbours[second].append(first)
        reached: set[int | Support] = set()
        pending: list[int | Support] = [GROUND]
        while pending:
            reached.add(node := pending.pop())
            pending += neighbours.pop(node, [])
        return len(reached) > self._masses.size

    @functools.cached_property
    def _timed(self) -> Network:
        def is_spring(link: Link) -> bool:
            return link.stiffness > 0.0 and not link.gap

        modes = self.modes()
        network = self._untimed._replace(
            longest_period=max(modes.periods[np.isfinite(modes.periods)], default=1.0), periods=modes.main_periods
        )
        if self._tied_to_the_ground(is_spring):
            return network
        damped = self._tied_to_the_ground(lambda link: is_spring(link) or link.dashpot > 0.0)
        return network._replace(held_by="dashpots" if damped else "nothing")

    def _runs(self, motions: Sequence[Motion], substeps: int | None) -> list[Run]:
        if self._timed.held_by != "springs":  # the ground then moves under the masses by its whole displacement
            records = [motion for motion in motions if isinstance(motion, Record)]
            drifting = [each.name for each in records if ground_motion(each.acc, each.dt, each.meta).drift.displacement]
            warn_of_drift(drifting, "a mass that no spring holds is left behind by more than the ground moved")
        return plan(self._timed, motions, substeps)

    def response(
        self,
        records: Motions,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> LumpedResponse:
        """Peaks by nonlinear integration.

        `records` may hold SupportMotions; the rest is as for `ductility_spectrum`.
        """
        motions, record_axis = gather_motions(records, dt, unit)
        outcomes = run_checked(self._runs(motions, substeps), workers, progress)
        warn_if_unsure(outcomes)
        found = stacked(outcomes)
        of_links = {
            "peak_deformation": found.deformation,
            "peak_force": found.spring_force,
            "residual_deformation": found.residual,
            "peak_dashpot_force": found.dashpot_force,
            "peak_total_force": found.total_force,
        }
        of_masses = {"peak_displacement": found.displacement, "peak_acceleration": found.acceleration}
        return self._response(record_axis, of_masses, of_links)

    def _response(self, first: Axis, masses: dict[str, Array], links: dict[str, Array]) -> LumpedResponse:
        return LumpedResponse(
            MassResponse([first, Axis("mass", np.arange(self._masses.size))], masses),
            LinkResponse([first, Axis("link", np.arange(len(self._links)))], links),
        )

    def history(
        self,
        record: Motion | ArrayLike,
        *,
        substeps: int | None = None,
        dt: float | None = None,
        unit: str | None = None,
    ) -> LumpedHistory:
        """Displacements, forces and energies at each sample of one motion."""
        motion, record_axis = one_motion(record, dt, unit)
        return run_history(self._runs([motion], substeps)[0], record_axis, Axis("link", np.arange(len(self._links))))

    def modal_response(
        self,
        excitation: Excitation,
        damping: float = 0.05,
        *,
        combination: Combination = "cqc",
        dt: float | None = None,
        unit: str | None = None,
        workers: int | None = None,
    ) -> LumpedResponse:
        """Linear peaks under a design spectrum or records: nothing yields, gaps stay open and dashpots are ignored."""
        modes, stiffness = self.modes(), self._untimed.springs_at_rest()
        deformations = self._untimed.deformations() @ modes.shapes
        effects = {
            "peak_displacement": modes.shapes,
            "peak_deformation": deformations,
            "peak_force": stiffness[:, None] * deformations,
        }
        axis, peaks = modal_peaks(modes, effects, gathered(excitation, dt, unit), damping, combination, workers)
        return self._response(axis, {"peak_displacement": peaks.pop("peak_displacement")}, peaks)
