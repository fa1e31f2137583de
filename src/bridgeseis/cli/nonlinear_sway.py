"""What `sway --nonlinear` adds to that command."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from . import options
from .session import Session, progress_bar, say
from .tables import print_line, print_table

if TYPE_CHECKING:
    from ..bridges import CableStayedBridge, NonlinearSway, Sway
    from ..records import Record
    from ..results import Result

#: Each row's label, the size of its unit, and the nonlinear quantity. The first two are the linear results' too.
_ROWS = [
    ("displacement (m)", 1.0, "displacement"),
    ("base moment of a shaft (MN m)", 1e6, "base_moment"),
    ("residual displacement (m)", 1.0, "residual_displacement"),
    ("tower strain over one depth / yield", 1.0, "tower_strain_ratio"),
    ("girder strain / yield", 1.0, "girder_strain_ratio"),
    ("stay stress / yield", 1.0, "stay_stress_ratio"),
    ("damper force (MN)", 1e6, "damper_force"),
    ("damper stroke (m)", 1.0, "damper_stroke"),
    ("stopper force (MN)", 1e6, "stopper_force"),
    ("travel at a stopper (m)", 1.0, "stopper_travel"),
]
_MOST_NAMED = 8


class Motions(NamedTuple):
    along: list["Record"]
    upward: list["Record"]


def read_motions(
    session: Session,
    bridge: "CableStayedBridge",
    paths: Sequence[str],
    vertical: Sequence[str],
    reading: options.Reading,
) -> Motions:
    """The verticals that are named, or else those among the records; without records, a simulated motion."""
    from ..records import Record
    from ..records.instruments import with_verticals

    records = session.read(paths, reading) if paths else [bridge.simulated_motion()]
    pairs = with_verticals(records)
    if not pairs:
        raise InputError("--records: all are vertical; give the horizontal components too")
    along = [record for record, _ in pairs]
    if vertical:
        named = [record for path in vertical for record in session.read([path], reading)]
        if len(named) != len(along):
            raise InputError(
                f"--vertical: expected one for each of the {len(along)} records, got {len(named)}; repeat the option, "
                "with the same file if that serves for several"
            )
        pairs = [(a, b if b.dt == a.dt else b.resampled(a.dt)) for a, b in zip(along, named, strict=True)]
    elif unused := len(records) - len(pairs) - len({id(upward) for _, upward in pairs if upward is not None}):
        say("note", f"{unused} of the vertical records found no horizontal one to go with; see --vertical")
    for record, upward in pairs:
        if upward is not None:
            say("note", f"{record.name} is applied with the vertical {upward.name}")
    return Motions(along, [Record([0.0], record.dt) if upward is None else upward for record, upward in pairs])


def respond(
    bridge: "CableStayedBridge", motions: Motions, substeps: int | None, workers: int | None
) -> dict[str, "NonlinearSway"]:
    """By the titles of their columns: the bridge, and the same without its dampers if it has any."""
    from ..errors import collected_warnings

    with progress_bar("Computing") as progress:
        settings: dict[str, Any] = {"substeps": substeps, "workers": workers, "progress": progress}
        found = {"nonlinear": bridge.nonlinear_response(*motions, **settings)}
        if bridge.dampers is not None:
            with collected_warnings():  # which would seem to be of the bridge itself
                found["without dampers"] = bridge.replace(dampers=None).nonlinear_response(*motions, **settings)
    return found


def _print_stays(found: "NonlinearSway") -> None:
    stays = found.stays
    happenings = {"went slack": stays.slackenings, "yielded": stays.yielded, "broke": stays.broken}
    for what, values in happenings.items():
        if names := stays.coords["stay"][(values > 0).any(axis=0)].tolist():
            more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
            print_line(f"Stays that {what}: {', '.join(names[:_MOST_NAMED])}{more}.")


def print_beside(bridge: "CableStayedBridge", linear: "Sway", columns: Mapping[str, "NonlinearSway"]) -> None:
    rows = []
    for label, size, name in _ROWS:
        if name.startswith(("damper", "stopper")) and getattr(bridge, name.partition("_")[0] + "s") is None:
            continue
        results: list[Result] = [linear.simplified, linear.frame, *columns.values()]
        rows.append(
            [label, *(float(abs(each[name]).max()) / size if name in each.units else float("nan") for each in results)]
        )
    title = f"Linear frame: {linear.frame.options['combination']}, geometric stiffness {bridge.geometric_stiffness!r}"
    print_table(["", "simplified", "linear frame", *columns], rows, title)
    print_line("The first two columns leave out dampers, stoppers and vertical shaking.")
    for heading, found in columns.items():
        for name, time in zip(
            found.coords["record"][found.collapsed], found.collapse_time[found.collapsed], strict=True
        ):
            print_line(f"COLLAPSE ({heading}) at {time:.2f} s under {name}.")
    if columns["nonlinear"].collapsed.any():
        if not columns["nonlinear"].collapsed.all():
            print_line("For the results under the other records, add --output FILE.")
        return
    _print_stays(columns["nonlinear"])
    if (columns["nonlinear"].tower_strain_ratio > 1.0).any():
        print_line("The towers yield. Local buckling is left out: check their plates against that strain.")


def whole_table(linear: "Sway", nonlinear: "NonlinearSway") -> "Result":
    """The linear table, with the nonlinear quantities after it."""
    from ..results import Result

    table = linear.table()
    arrays = {name: table[name] for name in table.units} | {
        f"nonlinear_{name}": nonlinear[name] for name in nonlinear.units
    }
    quantities = {**table.quantities, **{f"nonlinear_{name}": each for name, each in nonlinear.quantities.items()}}
    return Result(
        table.axes, arrays, {**table.options, **nonlinear.options, "main": "nonlinear_displacement"}, quantities
    )


def worst_record(found: "NonlinearSway") -> int:
    return int((found.collapsed if found.collapsed.any() else found.tower_strain_ratio).argmax())
