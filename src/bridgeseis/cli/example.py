"""The command `example`."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..support.files import replacing, writing
from .session import Session
from .tables import print_line


def example(
    session: Session, folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to put them.")]
) -> None:
    """Write the example files. Their records are synthetic, not real earthquakes."""
    from ..examples import example_files

    session.makes_files = True
    files = {folder / name: content for name, content in example_files().items()}
    for path, content in files.items():
        if path.exists() and not (path.is_file() and path.read_bytes() == content):
            raise InputError(f"{path}: exists and differs from the example; move it, or choose another folder")
    for path, content in files.items():
        with writing(folder):
            path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content)
        print_line(str(path))
