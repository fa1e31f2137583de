"""The command `sway`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from ..errors import InputError
from . import options
from .session import Session, progress_bar
from .tables import as_json, print_blocks, print_json

if TYPE_CHECKING:
    from ..records import Record


@dataclass(frozen=True)
class Limits:
    max_displacement: Annotated[
        str | None, Option(help='Find the springs for this limit, such as "1.5 m"; with --nonlinear, the dampers.')
    ] = None
    max_base_moment: Annotated[
        str | None, Option(help='And for this on a shaft\'s base moment, such as "600 MN m".')
    ] = None
    springs_at: Annotated[Literal["ends", "towers"], Option(help="Where those springs go.")] = "ends"
    dampers_at: Annotated[
        Literal["ends", "towers"] | None, Option(help="Where those dampers go. Default: as the model's, or the towers.")
    ] = None

    def in_si(self) -> dict[str, Any]:
        from ..describing.quantities import to_si

        given = ("max_displacement", self.max_displacement, "m"), ("max_base_moment", self.max_base_moment, "N m")
        return {name: to_si(text, unit) for name, text, unit in given if text}


@dataclass(frozen=True)
class PastYield:
    nonlinear: Annotated[
        bool, Option("--nonlinear", help="Also run the time history past yield, with dampers and stoppers.")
    ] = False
    vertical: Annotated[
        list[str] | None,
        Option(metavar="PATH", help="Its vertical motion, once for each record. Default: theirs, if among them."),
    ] = None
    substeps: options.Substeps = None


def _with_verticals(
    session: Session, records: Sequence["Record"], vertical: Sequence[str], reading: options.Reading
) -> tuple[list["Record"], list["Record | None"]]:
    """The horizontal records, and for each the vertical that is named or else that of its instrument."""
    from ..records.instruments import with_verticals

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
        session.note(f"{unused} of the vertical records found no horizontal one to go with; see --vertical")
    for record, upward in pairs:
        if upward is not None:
            session.note(f"{record.name} is applied with the vertical {upward.name}")
    return along, [upward for _, upward in pairs]


def sway(
    session: Session,
    model: options.ModelFile,
    records: options.ModelRecords,
    reading: options.Reading,
    limits: Limits,
    past_yield: PastYield,
    spectrum: options.Spectrum = None,
    combination: options.Combination = "cqc",
    mass_fraction: Annotated[
        float | None, Option(help="Take only enough modes for this fraction of the mass. Default: all to 20 Hz.")
    ] = None,
    geometric_stiffness: Annotated[
        Literal["full", "stays", "none"] | None,
        Option(help="From the dead load in which members. Default: the model's."),
    ] = None,
    margin: Annotated[
        float, Option(help="Fraction added to the estimated displacement; the paper advises 0.05 to 0.1.")
    ] = 0.0,
    json: options.Json = False,
    output: options.Details = None,
    plot: options.Plot = None,
    workers: options.Workers = None,
    reporting: options.Reporting = options.NO_REPORT,
) -> None:
    """Sway of a cable-stayed bridge: the estimate of Yoneda and Nishizawa beside a frame model.

    With --nonlinear and no records, all run on a motion simulated for the spectrum. A collapse gives exit status 3.
    """
    from ..bridges import CableStayedBridge
    from ..reports import NonlinearSwayReport, SwayReport
    from ..reports.sway import worst_values

    bridge = session.load(model, CableStayedBridge)
    bridge = bridge.replace(geometric_stiffness=geometric_stiffness or bridge.geometric_stiffness)
    given = limits.in_si()
    if not past_yield.nonlinear and (past_yield.vertical or past_yield.substeps or limits.dampers_at):
        raise InputError("--vertical, --substeps and --dampers-at: are for --nonlinear")
    if past_yield.nonlinear and limits.springs_at != "ends":
        raise InputError(
            "--springs-at: is for the estimate; with --nonlinear the limits size dampers, so give --dampers-at"
        )
    if records.paths and spectrum:
        raise InputError("give --records or --spectrum, not both")
    session.will_write(output, plot)
    session.will_report(reporting)
    settings: dict[str, Any] = {"combination": combination, "mass_fraction": mass_fraction, "margin": margin}
    settings |= {"workers": workers, **given}
    motions, target = session.records_or_spectrum(records, reading, spectrum)

    sheet: SwayReport | NonlinearSwayReport
    more: dict[str, Any] = {}
    if not past_yield.nonlinear:
        sheet = SwayReport(bridge, motions, spectrum=target, springs_at=limits.springs_at, **settings)
        table = sheet.sway.table()
        if sheet.springs is not None:
            more["springs"] = {"stiffness": sheet.springs.stiffness, "message": sheet.springs.message}
    else:
        bridge = bridge.replace(spectrum=target or bridge.spectrum)
        pairs = _with_verticals(session, motions or [bridge.simulated_motion()], past_yield.vertical or [], reading)
        settings |= {"dampers_at": limits.dampers_at, "substeps": past_yield.substeps}
        with progress_bar("Computing") as progress:
            sheet = NonlinearSwayReport(bridge, *pairs, progress=progress, **settings)
        table, session.is_ng = sheet.table(), bool(sheet.response.collapsed.any())
        responses = {"nonlinear": sheet.response, "without_dampers": sheet.without_dampers}
        more = {key: as_json(each) for key, each in responses.items() if each is not None}
        if sheet.dampers is not None:
            more["dampers"] = {"coefficient": sheet.dampers.coefficient, "message": sheet.dampers.message}
            session.is_ng |= sheet.dampers.coefficient is None

    if json:
        linear = {**sheet.sway.frame.options, **worst_values(sheet.sway)}
        print_json({"name": bridge.name, **linear, **more, "by_record": as_json(table)})
    else:
        print_blocks(sheet.summary())
    if output is not None:
        session.write(table, output)
    if plot is not None:
        (sheet.sway if isinstance(sheet, SwayReport) else sheet.worst_history).plot(plot)
    session.report(sheet, reporting)
