"""The command `compile`."""

from typing import Annotated

import typer

from .session import Session, progress_bar
from .tables import print_line


def compile(
    session: Session,
    workers: Annotated[int | None, typer.Option(min=1, help="Processes. Default: one for each CPU.")] = None,
) -> None:
    """Compile all the kernels now, so that no later run waits for that.

    They are kept for this kind of CPU, and for these versions of bridgeseis, Numba and NumPy. The variable
    NUMBA_CACHE_DIR names another folder for them, such as one that an image or a cluster shares.
    """
    from ..compiling import compile_kernels

    session.makes_files = True
    with progress_bar("Compiling") as progress:
        folder = compile_kernels(workers=workers, progress=progress)
    print_line(f"All kernels are compiled, and kept under {folder}")
