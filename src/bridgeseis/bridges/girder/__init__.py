"""Simply supported girders on yielding piers (Murakawa et al.). Start with `bridge`, the public front.

Data flows from `parts` and `description`, through `lumped_model` and `analyses`, into a `response` or a
`required_ductility`.
"""

from bridgeseis_moved import keep_former_names

from .bridge import GirderBridge as GirderBridge
from .parts import Fixed as Fixed
from .parts import Movable as Movable
from .parts import Pier as Pier
from .parts import Stopper as Stopper

keep_former_names(globals())
