"""The analyses of a girder bridge."""

from collections.abc import Sequence

import numpy as np

from ...results import Axis
from ...structures.lumped.runs import Outcome, stacked
from ...structures.support_motions import Motion
from ..lumped_studies import Study
from .description import GirderDescription
from .lumped_model import network_of
from .required_ductility import RequiredDuctility, required_from
from .response import PierResponse, pier_axis, pier_peaks, yield_displacements


def response(bridge: GirderDescription) -> Study[PierResponse]:
    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> PierResponse:
        return PierResponse([records, pier_axis(bridge)], pier_peaks(bridge, outcomes[0]))

    return Study([network_of(bridge)], finish)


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

    return Study(list(map(network_of, variants.values())), finish, uniform_only=True)


def required_ductility(bridge: GirderDescription) -> Study[RequiredDuctility]:
    alone, equivalent = bridge.replace(bearings="movable"), bridge.equivalent()

    def finish(motions: Sequence[Motion], records: Axis, outcomes: list[list[Outcome]]) -> RequiredDuctility:
        own, common = (stacked(found).deformation for found in outcomes)
        return required_from(
            bridge, equivalent, own[:, : len(bridge.piers)], common, motions, [records, pier_axis(bridge)]
        )

    return Study([network_of(alone), network_of(equivalent)], finish, uniform_only=True)
