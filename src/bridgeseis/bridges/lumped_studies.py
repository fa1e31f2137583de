"""Analyses by the lumped-mass solver. Each names the networks to shake, so that many cases can share the lanes."""

import itertools
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from ..errors import InputError, SolverError, collected_warnings
from ..records import Record
from ..results import Axis, Result
from ..structures.lumped.network import UNTIMED, Network
from ..structures.lumped.runs import Outcome, Run, plan, warn_if_unsure
from ..structures.lumped.step_check import run_checked
from ..structures.lumped.timing import timed
from ..structures.support_motions import Motion
from ..support.threads import Progress
from .model import Attempt

Answer = TypeVar("Answer", bound=Result, covariant=True)
Bridge = TypeVar("Bridge")


class Study(NamedTuple, Generic[Answer]):
    #: Those that are still untimed get the step of a model with devices.
    networks: list[Network]
    #: From the records, their axis, and the outcomes by network and record.
    finish: Callable[[Sequence[Motion], Axis, list[list[Outcome]]], Answer]
    uniform_only: bool = False


def _timed(studies: Sequence[Study[Answer]]) -> list[Study[Answer]]:
    untimed = [network for study in studies for network in study.networks if network.timing is UNTIMED]
    if not untimed:
        return list(studies)
    found = iter(timed(untimed, with_devices=True))
    return [
        study._replace(networks=[next(found) if each.timing is UNTIMED else each for each in study.networks])
        for study in studies
    ]


def _runs(study: Study[Answer], motions: Sequence[Motion], substeps: int | None) -> list[Run]:
    if study.uniform_only and not all(isinstance(motion, Record) for motion in motions):
        raise InputError("records: the equivalent oscillator has one support, so it needs uniform motion")
    return list(itertools.chain.from_iterable(plan(network, motions, substeps) for network in study.networks))


def _finished(study: Study[Answer], motions: Sequence[Motion], records: Axis, outcomes: list[Outcome]) -> Answer:
    warn_if_unsure(outcomes)
    by_network = [outcomes[k : k + len(motions)] for k in range(0, len(outcomes), len(motions))]
    return study.finish(motions, records, by_network)


def run(
    study: Study[Answer],
    motions: Sequence[Motion],
    records: Axis,
    substeps: int | None,
    workers: int | None,
    progress: Progress | None,
) -> Answer:
    (study,) = _timed([study])
    return _finished(study, motions, records, run_checked(_runs(study, motions, substeps), workers, progress))


def run_together(
    cases: Sequence[Bridge],
    analysis: Callable[[Bridge], Study[Result]],
    motions: Sequence[Motion],
    substeps: int | None,
    workers: int | None,
    progress: Progress | None,
) -> list[Attempt]:
    """An attempt for each case, with its own error and warnings."""
    errors, notes, studies = {}, {}, {}
    for k, case in enumerate(cases):
        with collected_warnings() as notes[k]:
            try:
                studies[k] = analysis(case)
            except (InputError, SolverError) as error:
                errors[k] = str(error)
    runs: list[Run] = []
    planned = []
    for k, study in zip(studies, _timed(list(studies.values())), strict=True):
        with collected_warnings() as messages:
            try:
                own = _runs(study, motions, substeps)
            except InputError as error:
                errors[k] = str(error)
                continue
        notes[k] += messages
        planned.append((k, study, slice(len(runs), len(runs) + len(own))))
        runs += own
    outcomes, records = run_checked(runs, workers, progress), Axis("record", np.arange(len(motions)))
    attempts = {k: Attempt(None, error) for k, error in errors.items()}
    for k, study, span in planned:
        with collected_warnings() as messages:
            result = _finished(study, motions, records, outcomes[span])
        attempts[k] = Attempt(result, "", (*notes[k], *messages))
    return [attempts[k] for k in range(len(cases))]
