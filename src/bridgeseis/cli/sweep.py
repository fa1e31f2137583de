"""The command `sweep`."""

import re
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..errors import InputError
from ..support.files import plain_forms
from . import options
from .session import Session

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_NUMBERS_AND_UNIT = re.compile(rf"((?>{_NUMBER})(?:\s*[,、:]\s*(?>{_NUMBER}))*)[,\s]*([^\d.,:\s][^,:]*)?")


def _grid(settings: list[str]) -> dict[str, list[Any]]:
    from ..studies.cases import from_text

    grid: dict[str, list[Any]] = {}
    for setting in settings:
        path, equals, text = (part.strip() for part in setting.partition("="))
        if not (equals and text) or path in grid:
            raise InputError(f"--vary: expected each path once, as in damping=0.02,0.05; got {setting!r}")
        # A unit after a list of plain numbers is that of them all.
        if found := _NUMBERS_AND_UNIT.fullmatch(plain_forms(text)):
            values, unit = options.parse_numbers(found[1], "--vary"), found[2]
            grid[path] = [f"{value:.15g} {unit}" if unit else from_text(f"{value:.15g}") for value in values]
        else:
            grid[path] = [from_text(item.strip()) for item in re.split("[,，、]", text)]
    return grid


def sweep(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    bulk: options.Bulk,
    reading: options.Reading,
    vary: Annotated[
        list[str] | None,
        Option(metavar="PATH=VALUES", help='An axis of the grid, as in "bearings.gap=2,5,10 cm"; may be repeated.'),
    ] = None,
    cases: Annotated[Path | None, Option(help="Table of cases, with paths for titles.")] = None,
    scales: Annotated[str | None, Option(help="Factors on the records, such as 0.5,1,2.")] = None,
    analysis: Annotated[
        str | None,
        Option(
            help="Girders: response, required_ductility or compare. Viaducts: response or check. Cable-stayed: sway, "
            "simplified, ultimate or nonlinear."
        ),
    ] = None,
    plot: options.Plot = None,
    quantity: Annotated[str | None, Option(help="What to plot.")] = None,
    substeps: options.Substeps = None,
) -> None:
    """Vary a model's fields over a grid or a table of cases. A case that fails is marked, with exit status 1."""
    from ..batch.memory_jobs import sweep_job
    from ..bridges.model import Model
    from ..studies.sweeps import on_grid, plan_sweep

    bridge = session.load(model, Model)
    session.inputs += [str(cases)] if cases else []
    session.will_write(bulk.output, plot)
    motions: Any = session.read(records.paths, reading) if records.paths else None
    factors = None if scales is None else options.parse_numbers(scales, "--scales")
    plan = plan_sweep(bridge, _grid(vary or []), cases, motions, factors, analysis, substeps)
    if found := session.run(sweep_job(plan), bulk, plot):
        on_grid(plan, found).plot(plot, quantity=quantity, unit=bulk.output_unit)
