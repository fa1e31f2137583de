"""The command `piers`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from . import options
from .session import Session, progress_bar
from .tables import as_json, describe_records, print_json, print_line, print_table

if TYPE_CHECKING:
    from ..bridges import GirderBridge
    from ..bridges.required import RequiredDuctility
    from ..bridges.studies import PierResponse

_ADVICE = {
    "unseating prevention": "The bearings yield or slide before the piers yield: provide unseating prevention for "
    "the travel shown. The required ductilities apply only if the bearings are made to hold.",
    "strengthening": "The piers yield before the bearings, so they move together: strengthen those with an increase.",
    "unseating prevention and strengthening": "Some bearings are no stronger than their piers, and some no weaker: "
    "provide unseating prevention, and strengthen the piers with an increase.",
}


def _print(bridge: "GirderBridge", response: "PierResponse", required: "RequiredDuctility | None") -> None:
    """With several records, the largest values."""
    import numpy as np

    def worst(values: Any, size: float = 1.0) -> Any:
        return np.abs(values).reshape(-1, len(bridge.piers)).max(axis=0) / size

    print_line(f"{bridge.name or 'Girder bridge'}; {describe_records(response)}")
    columns = {
        "pier": bridge.pier_names,
        "period (s)": [pier.period for pier in bridge.piers],
        "displacement (cm)": worst(response.peak_displacement, 0.01),
        "ductility": worst(response.ductility),
        "residual (cm)": worst(response.residual_displacement, 0.01),
        "bearing travel (cm)": worst(response.bearing_travel, 0.01),
        "stopper force (kN)": worst(response.stopper_force, 1e3),
    }
    print_table(list(columns), zip(*columns.values(), strict=True), "Nonlinear response")
    if required is not None:
        columns = {
            "pier": bridge.pier_names,
            "yield coefficient": worst(required.yield_coefficient),
            "alone": worst(required.own_ductility),
            "by a/T2": worst(required.simple_ductility),
            "in the bridge": worst(required.ductility),
            "required": worst(required.required),
            "design": worst(required.design_ductility),
            "increase": worst(required.increase),
        }
        title = (
            f"Required ductility (whole bridge: period {required.options['equivalent_period']:.3f} s, yield "
            f"coefficient "
            f"{required.options['equivalent_yield_coefficient']:.3f}, ductility "
            f"{required.equivalent_ductility.max():.2f})"
        )
        print_table(list(columns), zip(*columns.values(), strict=True), title)
    print_line("")
    print_line(_ADVICE[bridge.verdict])


def piers(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    reading: options.Reading,
    per_support: Annotated[
        bool, Option("--per-support", help="The records are one motion, one for each pier.")
    ] = False,
    compare: Annotated[bool, Option("--compare", help="Also run the paper's six models of the bridge.")] = False,
    json: options.Json = False,
    output: options.Details = None,
    plot: options.Plot = None,
    workers: options.Workers = None,
) -> None:
    """Response and required ductility of a girder bridge's piers (Murakawa et al.).

    Without records, it runs on a motion simulated for the model's spectrum.
    """
    from ..bridges import GirderBridge
    from ..structures import SupportMotions

    bridge = session.load(model, GirderBridge)
    session.will_write(output, plot)
    motions: Any = session.read(records.paths, reading) if records.paths else [bridge.simulated_motion()]
    motions = [SupportMotions(motions)] if per_support else motions
    with progress_bar("Computing") as progress:
        response = bridge.response(motions, workers=workers, progress=progress)
        required = None if per_support else bridge.required_ductility(motions, workers=workers, progress=progress)
        models = bridge.compare(motions, workers=workers, progress=progress) if compare else None

    if json:
        results = {"response": response, "required_ductility": required, "models": models}
        found = {key: as_json(result) for key, result in results.items() if result is not None}
        print_json({"name": bridge.name, "verdict": bridge.verdict, "first_to_yield": bridge.first_to_yield, **found})
    else:
        _print(bridge, response, required)
        if models is not None:
            rows = zip(models.coords["model"], 100 * models.peak_displacement.max(axis=0), strict=True)
            print_table(
                ["model", *bridge.pier_names],
                ([name, *row] for name, row in rows),
                "Displacement (cm) of the paper's models",
            )
    if output is not None:
        (models or response).save(output)
    if plot is not None:
        (required or response).plot(plot)
