"""Calculation sheets: an analysis with its inputs, method, results and checks, as one page of HTML.

Start with `sheet`, which says what a sheet holds, and `tower`, a short one. `page` sets it out, with `inputs`,
`motions` and `checksums`; `wording` puts it into Japanese. The commands print these sheets' own tables.
"""

import importlib
from typing import TYPE_CHECKING, Any

_HOMES = {
    "CalculationSheet": "sheet",
    "IdaReport": "ida",
    "MatchReport": "match",
    "PiersReport": "piers",
    "SwayReport": "sway",
    "NonlinearSwayReport": "nonlinear_sway",
    "TowerReport": "tower",
    "UltimateReport": "ultimate",
    "ViaductReport": "viaduct",
}

if TYPE_CHECKING:
    from .ida import IdaReport as IdaReport
    from .match import MatchReport as MatchReport
    from .nonlinear_sway import NonlinearSwayReport as NonlinearSwayReport
    from .piers import PiersReport as PiersReport
    from .sheet import CalculationSheet as CalculationSheet
    from .sway import SwayReport as SwayReport
    from .tower import TowerReport as TowerReport
    from .ultimate import UltimateReport as UltimateReport
    from .viaduct import ViaductReport as ViaductReport
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> Any:
        """Each is loaded on first use, so that one command does not wait for the analyses of the others."""
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
