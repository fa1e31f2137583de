"""The command `example`."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..files import printable, replacing
from .session import Session


def example(
    session: Session, folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")]
) -> None:
    """Write the example files. Their records are synthetic, not real earthquakes."""
    from ..examples import example_files

    files = {folder / name: content for name, content in example_files().items()}
    for path, content in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise InputError(f"{path}: exists and differs from the example; move it, or choose another folder")
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content)
        typer.echo(printable(str(path)))
