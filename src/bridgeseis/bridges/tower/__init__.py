"""The tower of a suspension bridge (Konishi et al.). Start with `bridge`, its description and public front.

Data flows from its `profiles` and `cables`, through `finite_differences`, into `results`.
"""

from bridgeseis_moved import keep_former_names

from .bridge import SuspensionTower as SuspensionTower
from .cables import Cable as Cable
from .cables import CableSpan as CableSpan
from .results import TowerHistory as TowerHistory
from .results import TowerResponse as TowerResponse

keep_former_names(globals())
