"""The main cables, as a spring at the tower's top."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np

from ...describing.checked_fields import build, described, part
from ...describing.quantities import Area, Distance, Length, Stress, to_si
from ...support.arguments import bounded_array


@described
class CableSpan:
    """A parabola. `drop` is the difference in height between its ends."""

    length: Length
    sag: Distance
    drop: Distance = 0.0

    @property
    def effective_length(self) -> float:
        """L_E = ∫ dx / cos³φ (equation 4, whose exponent is lost in print)."""
        points, weights = np.polynomial.legendre.leggauss(32)
        slopes = (self.drop + 4.0 * self.sag * points) / self.length
        return float(0.5 * self.length * weights @ (1.0 + slopes**2) ** 1.5)


@described
class Cable:
    """All the main cables that the tower carries. Their far ends are held, and their sag does not change."""

    modulus: Stress
    area: Area
    main_span: Annotated[CableSpan, part(CableSpan)]
    side_span: Annotated[CableSpan, part(CableSpan)]

    @property
    def stiffness(self) -> float:
        return sum(self.modulus * self.area / span.effective_length for span in (self.main_span, self.side_span))


def checked_cable_spring(value: Any) -> float | Cable:
    if isinstance(value, Cable | Mapping):
        return build(Cable, value)
    rigid = isinstance(value, float) and value == math.inf
    return math.inf if rigid else float(bounded_array(to_si(value, "N/m", "cable_spring"), "it", least=0.0))


vars(checked_cable_spring)["si_unit"] = "N/m"  # for `unit_of_field`
