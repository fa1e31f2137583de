"""The command `ultimate`."""

import itertools
from pathlib import Path
from typing import Annotated

from typer import Option

from bridgeseis_moved import keep_former_names

from . import options
from .session import Session
from .tables import as_json, print_json, print_line, print_table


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
        session.write(found.path, output)
    if plot is not None:
        found.plot(plot)


keep_former_names(globals())
