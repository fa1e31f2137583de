"""The command `spectra`."""

from functools import partial
from typing import Annotated, Literal

from typer import Option

from ..errors import InputError
from . import options
from .session import Session


def spectra(
    session: Session,
    paths: options.Paths,
    reading: options.Reading,
    table: options.Table,
    periods: options.Periods = "0.01:10:100",
    damping: options.Dampings = "0.05",
    peaks: Annotated[
        Literal["continuous", "peer", "sampled"],
        Option(help="Where peaks are sought: at all times, by PEER's sub-steps, or at the samples."),
    ] = "continuous",
    plot: options.Plot = None,
    style: Annotated[Literal["log", "linear", "tripartite"], Option(help="The plot's axes.")] = "log",
    quantity: Annotated[
        Literal["sd", "sv", "sa", "psv", "psa"] | None, Option(help="What to plot. Default: sa, or psv if tripartite.")
    ] = None,
) -> None:
    """Elastic response spectra: SD, SV, SA, PSV and PSA, one CSV row per record, damping and period."""
    from ..spectra import response_spectrum

    period_list, dampings = options.parse_numbers(periods, "--periods"), options.parse_numbers(damping, "--damping")
    if style == "tripartite" and quantity not in (None, "psv"):
        raise InputError(f"--quantity: a tripartite plot shows psv, not {quantity}")
    analysis = partial(response_spectrum, periods=period_list, damping=dampings, peaks=peaks)
    session.analyse(analysis, paths, reading, table, plot, quantity=quantity, style=style)
