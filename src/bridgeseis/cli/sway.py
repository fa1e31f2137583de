"""The command `sway`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from ..errors import InputError, collected_warnings
from . import nonlinear_sway, options
from .session import Session
from .tables import as_json, describe_records, print_json, print_line, print_table

if TYPE_CHECKING:
    from ..bridges import Sway

_LABELS = {
    "frequency": ("frequency (Hz)", 1.0),
    "displacement": ("displacement (m)", 1.0),
    "base_moment": ("base moment of a shaft (MN m)", 1e6),
    "yield_ratio": ("base moment / yield moment", 1.0),
}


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


def _worst(found: "Sway") -> dict[str, dict[str, float]]:
    """With several records, the largest of each quantity."""
    return {method: {name: float(each[name].max()) for name in each.units} for method, each in vars(found).items()}


def _print_linear(found: "Sway") -> None:
    worst, rows = _worst(found), []
    for name, (label, size) in _LABELS.items():
        estimate, frame = (each[name] / size for each in worst.values())
        rows.append([label, estimate, frame, round(100 * (estimate / (frame or float("nan")) - 1), 1)])
    title = "Frame: {combination} of {modes} modes, geometric stiffness {geometric_stiffness!r}".format(
        **found.frame.options
    )
    print_table(["", "simplified", "frame", "difference (%)"], rows, title)
    if max(each["yield_ratio"] for each in worst.values()) > 1.0:
        print_line("The towers would yield, so these elastic values do not hold. Add --nonlinear to go on.")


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
) -> None:
    """Sway of a cable-stayed bridge: the estimate of Yoneda and Nishizawa beside a frame model.

    With --nonlinear and no records, all run on a motion simulated for the spectrum. A collapse gives exit status 3.
    """
    from ..bridges import CableStayedBridge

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
    linear: dict[str, Any] = {
        "combination": combination,
        "mass_fraction": mass_fraction,
        "workers": workers,
        "margin": margin,
    }

    if not past_yield.nonlinear:
        excitation = session.excitation(records, reading, spectrum)
        found, columns, design, advice = bridge.sway(excitation, **linear), {}, {}, ""
        table = found.table()
        if given:
            springs = bridge.required_spring(excitation, springs_at=limits.springs_at, margin=margin, **given)
            design = {"springs": {"stiffness": springs.stiffness, "message": springs.message}}
            advice = f"By the estimate, {springs.message}."
    else:
        bridge = bridge.replace(spectrum=spectrum or bridge.spectrum)
        session.ledger.check()
        motions = nonlinear_sway.read_motions(session, bridge, records.paths, past_yield.vertical or [], reading)
        with collected_warnings():  # of the estimate's range, which the nonlinear result makes idle
            found = bridge.sway(motions.along, **linear)
        columns, design, advice = nonlinear_sway.respond(bridge, motions, past_yield.substeps, workers), {}, ""
        table, session.is_ng = (
            nonlinear_sway.whole_table(found, columns["nonlinear"]),
            bool(columns["nonlinear"].collapsed.any()),
        )
        if given:
            dampers = bridge.required_damper(*motions, dampers_at=limits.dampers_at, workers=workers, **given)
            design = {"dampers": {"coefficient": dampers.coefficient, "message": dampers.message}}
            advice = f"By the nonlinear history, {dampers.message}."
            session.is_ng |= dampers.coefficient is None

    if json:
        past = {title.replace(" ", "_"): as_json(each) for title, each in columns.items()}
        print_json(
            {"name": bridge.name, **found.frame.options, **_worst(found), **past, **design, "by_record": as_json(table)}
        )
    else:
        print_line(
            f"{bridge.name or 'Cable-stayed bridge'}; {describe_records(found.frame)}, damping {bridge.damping:g}"
        )
        if columns:
            nonlinear_sway.print_beside(bridge, found, columns)
        else:
            _print_linear(found)
        if advice:
            print_line(advice)
    if output is not None:
        session.write(table, output)
    if plot is not None and columns:
        worst = nonlinear_sway.worst_record(columns["nonlinear"])
        with collected_warnings():  # which the response has given
            history = bridge.nonlinear_history(
                motions.along[worst], motions.upward[worst], substeps=past_yield.substeps
            )
        history.plot(plot)
    elif plot is not None:
        found.plot(plot)
