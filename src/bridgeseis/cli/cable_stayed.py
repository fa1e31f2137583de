"""The commands `sway` and `ultimate`."""

import itertools
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Option

from . import options
from .session import Session
from .tables import as_json, describe_records, print_json, print_line, print_table


def sway(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    reading: options.Reading,
    spectrum: options.Spectrum = None,
    combination: options.Combination = "cqc",
    mass_fraction: Annotated[
        float | None, Option(help="Take only enough modes for this fraction of the mass. Default: all to 20 Hz.")
    ] = None,
    geometric_stiffness: Annotated[
        Literal["full", "stays", "none"] | None,
        Option(help="From the dead load in which members. Default: the model's."),
    ] = None,
    max_displacement: Annotated[str | None, Option(help='Find the springs for this limit, such as "1.5 m".')] = None,
    max_base_moment: Annotated[
        str | None, Option(help='And for this on a shaft\'s base moment, such as "600 MN m".')
    ] = None,
    springs_at: Annotated[Literal["ends", "towers"], Option(help="Where those springs go.")] = "ends",
    margin: Annotated[
        float, Option(help="Fraction added to the estimated displacement; the paper advises 0.05 to 0.1.")
    ] = 0.0,
    json: options.Json = False,
    output: options.Details = None,
    plot: options.Plot = None,
    workers: options.Workers = None,
) -> None:
    """Sway of a cable-stayed bridge: the estimate of Yoneda and Nishizawa beside a frame model."""
    import numpy as np

    from ..bridges import CableStayedBridge
    from ..describing.quantities import to_si

    bridge = session.load(model, CableStayedBridge)
    bridge = bridge.replace(geometric_stiffness=geometric_stiffness or bridge.geometric_stiffness)
    limits: dict[str, Any] = {
        name: to_si(text, unit)
        for name, text, unit in (
            ("max_displacement", max_displacement, "m"),
            ("max_base_moment", max_base_moment, "N m"),
        )
        if text
    }
    session.will_write(output, plot)
    excitation = session.excitation(records, reading, spectrum)
    found = bridge.sway(
        excitation, combination=combination, mass_fraction=mass_fraction, workers=workers, margin=margin
    )
    springs = bridge.required_spring(excitation, springs_at=springs_at, margin=margin, **limits) if limits else None
    # With several records, the largest of each quantity.
    worst = {method: {name: np.max(result[name]) for name in result.units} for method, result in vars(found).items()}
    if json:
        design = {"springs": {"stiffness": springs.stiffness, "message": springs.message}} if springs else {}
        print_json({"name": bridge.name, **found.frame.options, **worst, **design, "by_record": as_json(found.table())})
    else:
        print_line(
            f"{bridge.name or 'Cable-stayed bridge'}; {describe_records(found.frame)}, damping {bridge.damping:g}"
        )
        labels = {
            "frequency": ("frequency (Hz)", 1.0),
            "displacement": ("displacement (m)", 1.0),
            "base_moment": ("base moment of a shaft (MN m)", 1e6),
            "yield_ratio": ("base moment / yield moment", 1.0),
        }
        rows: list[list[Any]] = [
            [label, *(float(each[name] / size) for each in worst.values())] for name, (label, size) in labels.items()
        ]
        count = found.frame.options["modes"]
        title = f"Frame: {combination} of {count} modes, geometric stiffness {bridge.geometric_stiffness!r}"
        print_table(
            ["", "simplified", "frame", "difference (%)"],
            (
                [label, estimate, frame, round(100 * (estimate / (frame or np.nan) - 1), 1)]
                for label, estimate, frame in rows
            ),
            title,
        )
        if max(each["yield_ratio"] for each in worst.values()) > 1.0:
            print_line("The towers would yield, so these elastic values do not hold.")
        if springs:
            print_line(f"By the estimate, {springs.message}.")
    if output is not None:
        found.table().save(output)
    if plot is not None:
        found.plot(plot)


def ultimate(
    session: Session,
    model: options.ModelFile,
    half: Annotated[
        bool | None, Option("--half/--whole", help="The symmetric half, or all. Default: the model's.")
    ] = None,
    residual_stress: Annotated[
        bool | None, Option(help="Residual stress in girder and towers. Default: the model's.")
    ] = None,
    load_factor: Annotated[
        float | None, Option(help="Also find the lowest stay safety factor that keeps this factor on dead load.")
    ] = None,
    json: options.Json = False,
    output: Annotated[Path | None, Option("--output", "-o", help="Table of the load path.")] = None,
    plot: options.Plot = None,
) -> None:
    """Ultimate strength of a cable-stayed bridge with yielding stays (Nagai et al.)."""
    from ..bridges import CableStayedBridge

    bridge = session.load(model, CableStayedBridge)
    session.will_write(output, plot)
    found = bridge.ultimate(half=half, residual_stress=residual_stress)
    bridge = bridge.replace(ultimate_settings=dict(found.options))
    estimate, yielded = bridge.strength_estimate(), found.stays.coords["stay"][found.stays.yielded]
    search = {} if load_factor is None else {"lowest_safety_factor": bridge.lowest_safety_factor(load_factor)}
    if json:
        details = {
            "governed_by": found.governed_by,
            "yielded": yielded,
            "estimate": as_json(estimate),
            "path": as_json(found.path),
        }
        print_json({"name": bridge.name, "basis": "dead load", **found.options, **as_json(found), **search, **details})
    else:
        extent = "symmetric half" if found.options["half"] else "whole bridge"
        print_line(
            f"{bridge.name or 'Cable-stayed bridge'}; {extent}, "
            f"{'with' if found.options['residual_stress'] else 'no'} residual stress"
        )
        both = 1.0 + bridge.live_load_ratio
        factors = {
            "ultimate": found.load_factor,
            "first yield of a stay": found.first_stay_yield,
            "first yield of the girder": found.first_girder_yield,
            "first yield of a tower": found.first_tower_yield,
            "estimate, min(f1, f2)": estimate.load_factor,
            "  f1, stays": both * estimate.f1,
            "  f2, girder": both * estimate.f2,
        }
        print_table(
            ["", "on dead load (beta)", "on dead and live load"],
            ([name, float(f), float(f / both)] for name, f in factors.items()),
            "Load factors",
        )
        print_line("")
        print_line(
            f"Governed by {found.governed_by}; the path ends at a {found.ending}, {found.deflection:.3g} m down "
            f"at mid-span."
        )
        print_line(f"{yielded.size} of {found.stays.yielded.size} stays yielded.")
        for fan, names in itertools.groupby(yielded, lambda name: name.rpartition(" ")[0]):
            print_line(f"  {fan}: {' '.join(name.split()[-1] for name in names)}")
        for factor in search.values():
            answer = (
                "No stay safety factor up to 3 gives"
                if factor is None
                else f"A stay safety factor of {factor:.3f} on yield gives"
            )
            print_line(f"{answer} {load_factor:g} on dead load.")
    if output is not None:
        found.path.save(output)
    if plot is not None:
        found.plot(plot)
