"""The command `piers`."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from . import options
from .options import Over
from .session import Session, progress_bar
from .tables import as_json, describe_records, magnitudes, print_json, print_line, print_table

if TYPE_CHECKING:
    from ..bridges import GirderBridge
    from ..bridges.girder.required_ductility import RequiredDuctility
    from ..bridges.girder.response import PierResponse

_ADVICE = {
    "unseating prevention": "The bearings yield or slide before the piers yield: provide unseating prevention for "
    "the travel shown. The required ductilities apply only if the bearings are made to hold.",
    "strengthening": "The piers yield before the bearings, so they move together: strengthen those with an increase.",
    "unseating prevention and strengthening": "Some bearings are no stronger than their piers, and some no weaker: "
    "provide unseating prevention, and strengthen the piers with an increase.",
}


def _print_response(bridge: "GirderBridge", response: "PierResponse", over: Over) -> None:
    columns = {
        "pier": bridge.pier_names,
        "period (s)": [pier.period for pier in bridge.piers],
        "displacement (cm)": magnitudes(response, "peak_displacement", over) / 0.01,
        "ductility": magnitudes(response, "ductility", over),
        "residual (cm)": magnitudes(response, "residual_displacement", over) / 0.01,
        "bearing travel (cm)": magnitudes(response, "bearing_travel", over) / 0.01,
        "stopper force (kN)": magnitudes(response, "stopper_force", over) / 1e3,
    }
    title = "Nonlinear response" + f": each value is the {over} magnitude" * (response.axis("record").size > 1)
    print_table(list(columns), zip(*columns.values(), strict=True), title)


def _required_row(required: "RequiredDuctility", pier: int, records: list[int]) -> list[float]:
    """From the mean over some records, such that the last three follow from the others."""
    names = ("yield_coefficient", "own_ductility", "simple_ductility", "ductility", "design_ductility")
    coefficient, alone, by_rule, in_bridge, design = (float(required[name][records, pier].mean()) for name in names)
    needed = max(alone, in_bridge)
    return [coefficient, alone, by_rule, in_bridge, needed, design, max(needed - design, 0.0)]


def _print_required(required: "RequiredDuctility", over: Over) -> None:
    names = required.coords["record"]
    headings = ["pier", "yield coefficient", "alone", "by a/T2", "in the bridge", "required", "design", "increase"]
    title = (
        f"Required ductility (whole bridge: period {required.options['equivalent_period']:.3f} s, yield coefficient "
        f"{required.options['equivalent_yield_coefficient']:.3f}, ductility "
        f"{magnitudes(required, 'equivalent_ductility', over)[0]:.2f})"
    )
    rows: list[list[Any]] = []
    if over == "mean" or names.size == 1:
        for k, pier in enumerate(required.coords["pier"]):
            rows.append([pier, *_required_row(required, k, list(range(names.size)))])
        print_table(headings, rows, title + ": from the mean ductilities" * (names.size > 1))
        return
    for k, pier in enumerate(required.coords["pier"]):
        worst, increases = int(required.required[:, k].argmax()), required.increase[:, k]
        for record in [worst] if increases[worst] == increases.max() else [worst, int(increases.argmax())]:
            rows.append([pier, *_required_row(required, k, [record]), names[record]])
    print_table([*headings, "record"], rows, f"{title}: each row is from the record that is worst for the pier")
    if len(rows) > required.axis("pier").size:
        print_line("A pier's second row is from the record that needs the greatest increase.")


def piers(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    reading: options.Reading,
    per_support: Annotated[
        bool, Option("--per-support", help="The records are one motion, one for each pier.")
    ] = False,
    compare: Annotated[bool, Option("--compare", help="Also run the paper's six models of the bridge.")] = False,
    over: Annotated[Over, Option(help="What the tables show of several records.")] = "worst",
    substeps: options.Substeps = None,
    json: options.Json = False,
    output: options.Details = None,
    plot: options.Plot = None,
    workers: options.Workers = None,
) -> None:
    """Response and required ductility of a girder bridge's piers (Murakawa et al.).

    Without records, it runs on a motion simulated for the model's spectrum.
    """
    from ..bridges import GirderBridge
    from ..structures.support_motions import vertical_names, warn_of_vertical_in_mean

    bridge = session.load(model, GirderBridge)
    session.will_write(output, plot)
    motions: Any
    if per_support:
        motions = [session.read_per_support(records.paths, reading, bridge.pier_names)]
    else:
        motions = session.read(records.paths, reading) if records.paths else [bridge.simulated_motion()]
    if over == "mean":
        warn_of_vertical_in_mean(vertical_names(motions))
    with progress_bar("Computing") as progress:
        settings: dict[str, Any] = {"substeps": substeps, "workers": workers, "progress": progress}
        response = bridge.response(motions, **settings)
        required = None if per_support else bridge.required_ductility(motions, **settings)
        models = bridge.compare(motions, **settings) if compare else None

    if json:
        results = {"response": response, "required_ductility": required, "models": models}
        found = {key: as_json(result) for key, result in results.items() if result is not None}
        print_json({"name": bridge.name, "verdict": bridge.verdict, "first_to_yield": bridge.first_to_yield, **found})
    else:
        print_line(f"{bridge.name or 'Girder bridge'}; {describe_records(response, over)}")
        _print_response(bridge, response, over)
        if required is not None:
            _print_required(required, over)
        print_line("")
        print_line(_ADVICE[bridge.verdict])
        if models is not None:
            rows = zip(models.coords["model"], 100 * magnitudes(models, "peak_displacement", over), strict=True)
            print_table(
                ["model", *bridge.pier_names],
                ([name, *row] for name, row in rows),
                "Displacement (cm) of the paper's models",
            )
    if output is not None:
        session.write(models or response, output)
    if plot is not None:
        (required or response).plot(plot)
