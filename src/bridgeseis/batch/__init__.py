"""Runs too large to hold in memory, and their files.

Start with `bulk`. It cuts the work into `jobs` (of files, or of what is in memory), runs those on `pools`, and keeps
a `journal` from which a run can be resumed.
"""

from typing import TYPE_CHECKING, Any

from bridgeseis_moved import keep_former_names

from .bulk import Report, run, stream
from .result_files import load_result

__all__ = ["Report", "Sweep", "load_result", "run", "stream", "sweep"]

if TYPE_CHECKING:
    from ..studies.sweeps import Sweep, sweep
else:

    def __getattr__(name: str) -> Any:
        """Sweeps load the bridges, which a run over records should not wait for."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ..studies import sweeps

        return getattr(sweeps, name)


keep_former_names(globals())
