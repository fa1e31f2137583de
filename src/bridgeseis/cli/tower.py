"""The command `tower`."""

from typing import Annotated

from typer import Option

from . import options
from .session import Session
from .tables import as_json, describe_records, print_json, print_line, print_table


def tower(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    reading: options.Reading,
    spectrum: options.Spectrum = None,
    combination: options.Combination = "abs",
    modes: Annotated[int | None, Option(min=1, help="How many modes. Default: all.")] = None,
    json: options.Json = False,
    output: options.Details = None,
    plot: options.Plot = None,
    workers: options.Workers = None,
) -> None:
    """Periods, deflection, moment and shear of a suspension bridge's tower (Konishi et al.)."""
    import numpy as np

    from ..bridges import SuspensionTower
    from ..bridges.tower.results import summary_of

    found = session.load(model, SuspensionTower)
    session.will_write(output, plot)
    response = found.response(
        session.excitation(records, reading, spectrum), combination=combination, modes=modes, workers=workers
    )
    all_modes, buckling = found.modes(modes), found.buckling_load
    if json:
        summary = as_json(summary_of(response, buckling))
        print_json(
            {
                "name": found.name,
                **response.options,
                **summary,
                "periods": all_modes.periods,
                "response": as_json(response),
            }
        )
    else:
        print_line(
            f"{found.name or 'Suspension tower'}; buckling load {buckling / 1e6:.4g} MN, "
            f"{found.axial_force / buckling:.1%} used"
        )
        rows = zip(
            all_modes.coords["mode"].tolist(), all_modes.periods[:5], 100 * all_modes.mass_fraction, strict=False
        )
        print_table(["mode", "period (s)", "mass (%)"], rows, "First modes")
        shown = np.unique(np.linspace(0, found.segments, 9).round().astype(int))[::-1]
        sizes = {"deflection": 1e-3, "moment": 1e6, "shear": 1e6}
        columns = [np.atleast_2d(response[name]).max(axis=0)[shown] / size for name, size in sizes.items()]
        method = f"{combination} of {response.options['modes']} modes, {found.segments} segments"
        title = f"Peaks under {describe_records(response)}: {method}"
        print_table(
            ["height (m)", "deflection (mm)", "moment (MN m)", "shear (MN)"],
            zip(found.heights[shown], *columns, strict=True),
            title,
        )
        print_line(
            f"Shear on the foundation, with the lowest half segment: {response.foundation_shear.max() / 1e6:.4g} MN"
        )
    if output is not None:
        session.write(response, output)
    if plot is not None:
        response.plot(plot)
