"""The command `viaduct`."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from . import options
from .session import Session, progress_bar
from .tables import as_json, describe_records, magnitudes, print_json, print_line, print_table

if TYPE_CHECKING:
    from ..results import Result
    from ..viaduct import Check, Viaduct, ViaductResponse

#: For each table, its columns: the quantity, its heading, and the size of the unit shown.
_DECKS = [("peak_displacement", "displacement (mm)", 1e-3), ("peak_acceleration", "acceleration (m/s2)", 1.0)]
_PIERS = [
    ("peak_displacement", "bending (mm)", 1e-3),
    ("ductility", "ductility", 1.0),
    ("residual_displacement", "residual (mm)", 1e-3),
    ("peak_force", "force (kN)", 1e3),
    ("base_moment", "base moment (kN m)", 1e3),
    ("top_displacement", "top (mm)", 1e-3),
    ("footing_sway", "footing (mm)", 1e-3),
    ("footing_rotation", "rocking (mrad)", 1e-3),
]
_DEVICES = [
    ("peak_positive", "positive (mm)", 1e-3),
    ("peak_negative", "negative (mm)", 1e-3),
    ("peak_deformation", "either way (mm)", 1e-3),
    ("peak_force", "force (kN)", 1e3),
    ("shear_strain", "strain (%)", 0.01),
]
#: The unit that each item of a check is shown in, and its size.
_SHOWN = {"ductility": ("", 1.0), "shear strain": (" (%)", 0.01)}


@dataclass(frozen=True)
class Pictures:
    plot: Annotated[Path | None, Option(help="Image of demand against limit; with no limits, of the peaks.")] = None
    drawing: Annotated[Path | None, Option(help="Image of the viaduct as it is modelled.")] = None
    histories: Annotated[Path | None, Option(help="Image of the motion against time, under the worst record.")] = None
    loops: Annotated[Path | None, Option(help="Image of the loops of each pier and device, under the same.")] = None


def _print_parts(parts: "Result", columns: list[tuple[str, str, float]], over: options.Over) -> None:
    names = parts.axes[1]
    if names.size:
        values = [magnitudes(parts, quantity, over) / size for quantity, _, size in columns]
        headings = [names.name, *(heading for _, heading, _ in columns)]
        print_table(headings, zip(names.labels, *values, strict=True), f"{names.name.capitalize()}s")


def _print_response(response: "ViaductResponse", over: options.Over) -> None:
    if response.collapsed.any():
        names = response.coords["record"][response.collapsed]
        print_line("")
        print_line(f"COLLAPSE under {len(names)} of {response.collapsed.size} records: {', '.join(names)}")
        if response.collapsed.all():
            return
        print_line("The tables of peaks are of the other records alone.")
        response = response.isel(record=(~response.collapsed).nonzero()[0].tolist())
    devices = response.devices
    for parts, columns in ((response.decks, _DECKS), (response.piers, _PIERS), (devices, _DEVICES)):
        _print_parts(parts, columns, over)
    for name, count in zip(devices.coords["device"], devices.broken.sum(axis=0), strict=True):
        if count:
            print_line(f"{name} broke under {count:.0f} of {len(devices.broken)} records.")


def _print_check(check: "Check") -> None:
    from ..bridges.viaduct.checks import rounded_up

    rows = []
    for part, item, demand, limit, ratio, verdict in zip(
        check.coords["part"], check.coords["item"], check.demand, check.limit, check.ratio, check.verdict, strict=True
    ):
        unit, size = _SHOWN.get(item, (" (mm)", 1e-3))
        rows.append([part, item + unit, demand / size, limit / size, rounded_up(ratio, 3), verdict])
    print_table(["part", "item", "demand", "limit", "ratio", ""], rows, "Checks against the model's own limits")
    failed = int((check.verdict == "NG").sum())
    cause = "the viaduct collapses" if check.collapses else f"{failed} of {len(rows)} limits are exceeded"
    print_line("")
    print_line(f"OK: all {len(rows)} limits are met." if check.ok else f"NG: {cause}.")


def _worst_record(bridge: "Viaduct", response: "ViaductResponse") -> int:
    """One that collapses it, or else that with the greatest ratio to a limit, or with the greatest displacement."""
    from ..bridges.viaduct.checks import limits_of, ratios_of

    if response.collapsed.any():
        return int(response.collapsed.argmax())
    limits = limits_of(bridge)
    return int((ratios_of(limits, response).ratio if limits else response.peak_displacement).max(axis=1).argmax())


def _motions(session: Session, bridge: "Viaduct", paths: list[str], reading: options.Reading, per_support: bool) -> Any:
    if per_support:
        return [session.read_per_support(paths, reading, bridge.support_names)]
    if not paths:
        return [bridge.simulated_motion(seed) for seed in range(3)]
    return list(session.read_horizontal(paths, reading))


def viaduct(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    reading: options.Reading,
    pictures: Pictures,
    per_support: Annotated[
        bool, Option("--per-support", help="The records are one motion: for A1, for each pier, and for A2.")
    ] = False,
    over: Annotated[Literal["mean", "worst"], Option(help="What is shown and checked of several records.")] = "mean",
    substeps: options.Substeps = None,
    json: options.Json = False,
    output: options.Details = None,
    check_output: Annotated[Path | None, Option(help="Table of the checks.")] = None,
    workers: options.Workers = None,
) -> None:
    """Nonlinear response of a viaduct, checked against its limits. An NG or a collapse gives exit status 3.

    Without records, it runs on three motions simulated for the model's spectrum.
    """
    from ..bridges.viaduct.checks import limits_of, required_limits
    from ..viaduct import Viaduct

    bridge = session.load(model, Viaduct)
    session.will_write(output)
    if check_output is not None:
        required_limits(bridge)
        session.will_write(check_output)
    for picture in vars(pictures).values():
        session.will_write(plot=picture)
    motions = _motions(session, bridge, records.paths, reading, per_support)
    with progress_bar("Computing") as progress:
        response = bridge.response(motions, substeps=substeps, workers=workers, progress=progress)
    check, modes = bridge.check(response, over=over) if limits_of(bridge) else None, bridge.modes()
    session.is_ng = bool(response.collapsed.any()) or (check is not None and not check.ok)

    if json:
        parts = {"decks": response.decks, "piers": response.piers, "devices": response.devices, "check": check}
        found = {key: as_json(result) for key, result in parts.items() if result is not None}
        verdict = False if session.is_ng else None if check is None else True
        print_json(
            {"name": bridge.name, "ok": verdict, "collapsed": response.collapsed, "periods": modes.periods, **found}
        )
    else:
        print_line(f"{bridge.name or 'Viaduct'}; {describe_records(response, over)}")
        print_line("Periods before yield (s): " + ", ".join(f"{period:.3f}" for period in modes.periods[:3]))
        _print_response(response, over)
        if check is None:
            print_line("")
            print_line("Nothing was checked: no part has a limit, such as allowable_ductility.")
        else:
            _print_check(check)
    if output is not None:
        session.write(response, output)
    if check is not None and check_output is not None:
        session.write(check, check_output)
    if pictures.drawing is not None:
        bridge.plot(pictures.drawing)
    if pictures.histories or pictures.loops:
        history = bridge.history(motions[_worst_record(bridge, response)], substeps=substeps)
        for path, draw in ((pictures.histories, history.plot), (pictures.loops, history.plot_loops)):
            if path is not None:
                draw(path)
    if pictures.plot is not None and check is None and response.collapsed.all():
        session.warn(f"{pictures.plot}: is not drawn, since the viaduct collapses under every record")
    elif pictures.plot is not None:
        (check or response).plot(pictures.plot)
