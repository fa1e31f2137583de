"""The analyses of a girder bridge. Each names the bridges to shake, so that many cases can share the lanes."""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ...errors import InputError, SolverError, collected_warnings
from ...records import Record
from ...results import Axis, Result
from ...structures.lumped.step_check import run_checked
from ...structures.lumped.stepping import Outcome, Run, plan, stacked, warn_if_unsure
from ...structures.support_motions import Motion
from ...support.threads import Progress
from ..model import Attempt
from .description import GirderDescription
from .lumped_model import network_of
from .required_ductility import RequiredDuctility, required_from
from .response import PierResponse, pier_axis, pier_peaks, yield_displacements

Answer = TypeVar("Answer", bound=Result)


class Study(NamedTuple, Generic[Answer]):
    bridges: list[GirderDescription]
    #: From the records, their axis, and the outcomes by bridge and record.
    finish: Callable[[Sequence[Motion], Axis, list[list[Outcome]]], Answer]
    uniform_only: bool = False


def response(bridge: GirderDescription) -> Study[PierResponse]:
    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> PierResponse:
        return PierResponse([records, pier_axis(bridge)], pier_peaks(bridge, outcomes[0]))

    return Study([bridge], finish)


def compare(bridge: GirderDescription) -> Study[PierResponse]:
    variants = bridge.variants()

    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> PierResponse:
        """The equivalent oscillator's displacement is given for every pier, with that pier's ductility."""
        each = [pier_peaks(variant, found) for variant, found in zip(variants.values(), outcomes, strict=True)]
        peaks = {name: np.stack(np.broadcast_arrays(*(one[name] for one in each)), axis=1) for name in each[0]}
        peaks["ductility"] = peaks["peak_displacement"] / yield_displacements(bridge)
        for name in peaks.keys() - {"peak_displacement", "ductility", "residual_displacement"}:
            peaks[name][:, list(variants).index("equivalent")] = np.nan
        axes = [records, Axis("model", np.array(list(variants), dtype=object)), pier_axis(bridge)]
        return PierResponse(axes, peaks)

    return Study(list(variants.values()), finish, uniform_only=True)


def required_ductility(bridge: GirderDescription) -> Study[RequiredDuctility]:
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
    return [run for bridge in study.bridges for run in plan(network_of(bridge), motions, substeps)]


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
    cases: Sequence[GirderDescription],
    analysis: Callable[[GirderDescription], Study[Result]],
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
