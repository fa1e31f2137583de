"""Cable-stayed bridges. Start with `bridge`, the public front.

Data flows from `parts` and `description`, through `dead_load` and `mesh`, to two groups of analyses.

- Sway (Yoneda and Nishizawa): `estimated_sway`, `required_spring`, and the frame's `linear_sway`.
- Strength (Nagai et al.): `yielding_model`, its `collapse`, the result `ultimate`, and `estimated_strength`.
"""

from bridgeseis_moved import keep_former_names

from .bridge import CableStayedBridge as CableStayedBridge
from .parts import UltimateSettings as UltimateSettings

keep_former_names(globals())
