"""The command `spectra`."""

from typing import Annotated, Literal

from typer import Option

from ..errors import InputError
from . import options
from .session import Session, progress_bar


def spectra(
    session: Session,
    paths: options.Paths,
    output: options.Output = None,
    periods: options.Periods = "0.01:10:100",
    damping: options.Dampings = "0.05",
    peaks: Annotated[
        Literal["continuous", "peer", "sampled"],
        Option(help="Where peaks are sought: at all times, by PEER's sub-steps, or at the samples."),
    ] = "continuous",
    output_unit: options.OutputUnit = "m/s2",
    plot: options.Plot = None,
    style: Annotated[Literal["log", "linear", "tripartite"], Option(help="The plot's axes.")] = "log",
    quantity: Annotated[
        Literal["sd", "sv", "sa", "psv", "psa"] | None, Option(help="What to plot. Default: sa, or psv if tripartite.")
    ] = None,
    unit: options.Unit = None,
    dt: options.Dt = None,
    format: options.Format = None,
    scale: options.Scale = None,
    layout: options.Layout = None,
    demean: options.Demean = None,
    workers: options.Workers = None,
) -> None:
    """Elastic response spectra: SD, SV, SA, PSV and PSA, one CSV row per record, damping and period."""
    from ..records.reading import ReadOptions
    from ..spectra import response_spectrum
    from ..spectra.grid import damping_axis, period_axis

    period_list, dampings = options.parse_numbers(periods, "--periods"), options.parse_numbers(damping, "--damping")
    damping_axis(dampings, period_axis(period_list))  # fails before the files are read
    if style == "tripartite" and quantity not in (None, "psv"):
        raise InputError(f"--quantity: a tripartite plot shows psv, not {quantity}")
    session.will_write(output, plot)
    suite = session.read(paths, ReadOptions(unit, dt, format, scale, layout, demean))
    with progress_bar("Computing") as progress:
        result = response_spectrum(suite, period_list, dampings, peaks=peaks, workers=workers, progress=progress)
    session.write(result, output, output_unit)
    if plot is not None:
        result.plot(plot, quantity=quantity, style=style, unit=output_unit)
