"""Masses on a line, joined to the ground and to each other by springs, dashpots and gaps."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from bridgeseis_kernels.lumped.links import GAP, LINEAR

from ...errors import InputError
from ...hysteresis import Clough
from ...records import Record
from ...records.drift import ground_motion, warn_of_drift
from ...results import Axis
from ...support.arguments import Array, axis_values
from ...support.threads import Progress
from ..modal_response import Combination, Excitation, gathered, modal_peaks
from ..modes import Modes, dense_modes
from ..support_motions import Motion, Motions, gather_motions, one_motion
from .network import UNYIELDING, Connection, Network
from .parts import GROUND, Link, Support
from .results import LinkResponse, LumpedHistory, LumpedResponse, MassResponse, run_history
from .step_check import run_checked
from .stepping import Run, plan, stacked, warn_if_unsure


def _connection(link: Link, supports: int) -> Connection:
    """The link in the solver's terms, where the masses are numbered after the supports."""
    first, second = (end.number if isinstance(end, Support) else supports + end for end in (link.first, link.second))
    spring = Connection(first, second, LINEAR, link.stiffness, link.yield_force or UNYIELDING, dashpot=link.dashpot)
    if link.gap is not None:
        return spring._replace(kind=GAP, clearance=link.gap)
    if link.yield_force is not None:
        return spring._replace(**(link.hysteresis or Clough()).kernel_rule._asdict())
    return spring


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
        for k, link in enumerate(self._links):
            for end in (link.first, link.second):
                if not isinstance(end, Support) and end >= self._masses.size:
                    raise InputError(f"links[{k}]: there is no mass {end}; they count from 0")
        self._untimed = Network.joining(supports, self._masses, [_connection(link, supports) for link in self._links])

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
