"""The analyses of a girder bridge. Each names the bridges to shake, so that many cases can share the lanes."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

import numpy as np

from ...errors import InputError, SolverError, collected_warnings
from ...records import Record
from ...results import Axis, Quantity, Result, figures
from ...results.curves import draw_curves
from ...structures.lumped.step_check import run_checked
from ...structures.lumped.stepping import Outcome, Run, plan, stacked, warn_if_unsure
from ...structures.support_motions import Motion
from ...support.arguments import Array
from ...support.files import PathLike
from ...support.threads import Progress
from ..model import Attempt
from .required_ductility import RequiredDuctility, required_from

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from .bridge import GirderBridge

Answer = TypeVar("Answer", bound=Result)


class PierResponse(Result):
    """Displacements are of a pier's top over its own foot. The residual is where the whole bridge comes to rest.

    Travel and stopper force are those of the bearing that rests on the pier: the first pier has none, and the force
    in a fixed bearing is not computed (NaN).
    """

    main = "ductility"
    peak_displacement = Quantity("m", "peak displacement")
    ductility = Quantity("", "ductility")
    residual_displacement = Quantity("m", "residual displacement")
    pier_force = Quantity("N", "peak force in the pier")
    bearing_travel = Quantity("m", "bearing travel")
    stopper_force = Quantity("N", "peak force in the stopper")
    dashpot_force = Quantity("N", "peak force in the pier's dashpot")
    total_force = Quantity("N", "peak force in the pier and its dashpot together")

    def plot(
        self,
        path: PathLike | None = None,
        *,
        quantity: str = "peak_displacement",
        unit: str = "m/s2",
        ax: "Axes | None" = None,
    ) -> "Figure":
        """Draw one quantity along the bridge, as in the paper's figure 5."""
        ax = figures.panel(ax)
        draw_curves(ax, self, quantity, "pier", unit)
        ax.set_ylim(bottom=min(0.0, ax.dataLim.y0))
        return figures.finish(ax, path)


class Study(NamedTuple, Generic[Answer]):
    bridges: list["GirderBridge"]
    #: From the records, their axis, and the outcomes by bridge and record.
    finish: Callable[[Sequence[Motion], Axis, list[list[Outcome]]], Answer]
    uniform_only: bool = False


def pier_axis(bridge: "GirderBridge") -> Axis:
    return Axis("pier", np.array(bridge.pier_names, dtype=object))


def _peaks(bridge: "GirderBridge", outcomes: list[Outcome]) -> dict[str, Array]:
    """The quantities of a PierResponse, with axes (record, pier)."""
    count, bodies, found = len(bridge.piers), bridge._bodies(), stacked(outcomes)
    piers, bearings = np.s_[:, :count], np.s_[:, count:]
    under_loose_bearings = [k for k in range(1, count) if bodies[k] > bodies[k - 1]]
    travel, stopper = np.zeros((2, len(outcomes), count))
    stopper[:, 1:] = np.nan
    travel[:, under_loose_bearings] = found.deformation[bearings]
    stopper[:, under_loose_bearings] = found.spring_force[bearings]
    return {
        "peak_displacement": found.deformation[piers],
        "ductility": found.deformation[piers] / _yield_displacements(bridge),
        "residual_displacement": found.residual[piers],
        "pier_force": found.spring_force[piers],
        "bearing_travel": travel,
        "stopper_force": stopper,
        "dashpot_force": found.dashpot_force[piers],
        "total_force": found.total_force[piers],
    }


def _yield_displacements(bridge: "GirderBridge") -> Array:
    return np.array([pier.yield_displacement for pier in bridge.piers])


def response(bridge: "GirderBridge") -> Study[PierResponse]:
    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> PierResponse:
        return PierResponse([records, pier_axis(bridge)], _peaks(bridge, outcomes[0]))

    return Study([bridge], finish)


def compare(bridge: "GirderBridge") -> Study[PierResponse]:
    variants = bridge.variants()

    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> PierResponse:
        """The equivalent oscillator's displacement is given for every pier, with that pier's ductility."""
        each = [_peaks(variant, found) for variant, found in zip(variants.values(), outcomes, strict=True)]
        peaks = {name: np.stack(np.broadcast_arrays(*(one[name] for one in each)), axis=1) for name in each[0]}
        peaks["ductility"] = peaks["peak_displacement"] / _yield_displacements(bridge)
        for name in peaks.keys() - {"peak_displacement", "ductility", "residual_displacement"}:
            peaks[name][:, list(variants).index("equivalent")] = np.nan
        axes = [records, Axis("model", np.array(list(variants), dtype=object)), pier_axis(bridge)]
        return PierResponse(axes, peaks)

    return Study(list(variants.values()), finish, uniform_only=True)


def required_ductility(bridge: "GirderBridge") -> Study[RequiredDuctility]:
    alone, equivalent = bridge.replace(bearings="movable"), bridge.equivalent()

    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> RequiredDuctility:
        own, common = (stacked(found).deformation for found in outcomes)
        return required_from(
            bridge, equivalent, own[:, : len(bridge.piers)], common, motions, [records, pier_axis(bridge)]
        )

    return Study([alone, equivalent], finish, uniform_only=True)


def _runs(study: Study[Answer], motions: Sequence[Motion], substeps: int | None) -> list[Run]:
    if study.uniform_only and not all(isinstance(motion, Record) for motion in motions):
        raise InputError("records: the equivalent oscillator has one support, so it needs uniform motion")
    return [run for bridge in study.bridges for run in plan(bridge._network(), motions, substeps)]


def _finished(study: Study[Answer], motions: Sequence[Motion], records: Axis, outcomes: list[Outcome]) -> Answer:
    warn_if_unsure(outcomes)
    return study.finish(
        motions, records, [outcomes[k : k + len(motions)] for k in range(0, len(outcomes), len(motions))]
    )


def run(
    study: Study[Answer],
    motions: Sequence[Motion],
    records: Axis,
    substeps: int | None,
    workers: int | None,
    progress: Progress | None,
) -> Answer:
    outcomes = run_checked(_runs(study, motions, substeps), workers, progress)
    return _finished(study, motions, records, outcomes)


def run_together(
    cases: Sequence["GirderBridge"],
    analysis: Callable[["GirderBridge"], Study[Result]],
    motions: Sequence[Motion],
    substeps: int | None,
    workers: int | None,
    progress: Progress | None,
) -> list[Attempt]:
    attempts, planned = {}, []
    runs: list[Run] = []
    for k, case in enumerate(cases):
        with collected_warnings() as messages:
            try:
                study = analysis(case)
                own = _runs(study, motions, substeps)
            except (InputError, SolverError) as error:
                attempts[k] = Attempt(None, str(error))
                continue
        planned.append((k, study, slice(len(runs), len(runs) + len(own)), messages))
        runs += own
    outcomes, records = run_checked(runs, workers, progress), Axis("record", np.arange(len(motions)))
    for k, study, span, earlier in planned:
        with collected_warnings() as messages:
            result = _finished(study, motions, records, outcomes[span])
        attempts[k] = Attempt(result, "", (*earlier, *messages))
    return [attempts[k] for k in range(len(cases))]
