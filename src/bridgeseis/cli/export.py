"""The command `export-c`."""

from pathlib import Path
from typing import Annotated

import typer

from .session import Session
from .tables import print_line


def export_c(
    session: Session,
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put the library.")],
    cpu: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The oldest CPU that is to run it, such as x86-64-v3. Default: this one."),
    ] = None,
) -> None:
    """Build the kernels into a library for C and Fortran.

    Writes a shared and a static library, which need no Python, a C header and a Fortran module. It needs a C compiler,
    and takes a minute or two the first time.
    """
    from .. import embedding

    session.makes_files = True
    for path in embedding.export_c(folder, cpu=cpu):
        print_line(str(path))
