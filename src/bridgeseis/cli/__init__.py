"""The command line: parses arguments, calls the library, prints. The library is imported only once a command runs.

Start with `spectra`, a typical command. `command` turns such a function into one, and `session` holds what all do.
"""

import gc
import inspect
import os
import sys
from typing import Annotated

import typer

from ..version import __version__
from . import cable_stayed, coefficients, example, export, fitting, inelastic, info, piers, spectra, sweep, tower
from .command import command
from .console import guard_standard_streams
from .session import INTERRUPTED

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
for function in (
    info.info,
    spectra.spectra,
    spectra.rotd,
    spectra.measures,
    spectra.fourier,
    inelastic.ductility,
    inelastic.strength,
    coefficients.coefficients,
    fitting.scale,
    fitting.match,
    fitting.simulate,
    piers.piers,
    tower.tower,
    cable_stayed.sway,
    cable_stayed.ultimate,
    sweep.sweep,
    export.export_c,
    example.example,
):
    summary = (inspect.getdoc(function) or "").partition("\n")[0].partition(". ")[0].rstrip(".")
    app.command(short_help=f"{summary}.")(command(function))


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"bridgeseis {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Earthquake response spectra and seismic checks of bridges.

    Exit status: 0 all done, 1 some input failed (the rest is still written), 2 wrong usage.
    """


def _arguments() -> list[str]:
    """As they were typed. Left to itself, Typer would expand patterns on Windows, even in quotes and in options.

    Only ~ is expanded, for the shells there that do not.
    """
    if sys.platform != "win32":
        return sys.argv[1:]
    return [os.path.expanduser(word) if word[:2] in ("~", "~/", "~\\") else word for word in sys.argv[1:]]  # noqa: PTH111


def main() -> None:
    gc.set_threshold(50_000)  # importing and compiling make many objects, and little garbage
    guard_standard_streams()
    try:
        app(_arguments(), prog_name="bridgeseis")
    except SystemExit as end:
        if end.code == INTERRUPTED:  # files are closed by now; do not wait for threads that are still computing
            os._exit(INTERRUPTED)
        raise
