"""What a lumped-mass model is made of, besides its masses."""

from dataclasses import KW_ONLY, dataclass

from ...errors import InputError
from ...hysteresis import Clough, Hysteresis, checked_rule
from ...support.arguments import number, whole_number


@dataclass(frozen=True)
class Support:
    """A point of the ground, numbered from 0. Under uniform motion all supports move as one."""

    number: int = 0

    def __post_init__(self) -> None:
        whole_number(self.number, "number", least=0, most=1_000_000)


GROUND = Support(0)


@dataclass(frozen=True)
class Link:
    """A spring and a dashpot side by side. Its deformation is the second end's displacement less the first's.

    Args:
        first: A mass, by its position from 0, or a Support; like `second`.
        stiffness: In N/m.
        yield_force: None for a spring that stays elastic.
        hysteresis: The rule after yield; by default Clough's.
        gap: The free travel each way, which makes the spring a stopper. Yielding widens the gap for good.
        dashpot: In N s/m.
    """

    first: int | Support
    second: int | Support
    stiffness: float = 0.0
    _: KW_ONLY
    yield_force: float | None = None
    hysteresis: Hysteresis | None = None
    gap: float | None = None
    dashpot: float = 0.0

    def __post_init__(self) -> None:
        for name, end in (("first", self.first), ("second", self.second)):
            if not isinstance(end, Support):
                whole_number(end, name, least=0)
        if self.first == self.second or (isinstance(self.first, Support) and isinstance(self.second, Support)):
            raise InputError("a link must join a mass to a support or to another mass")
        linear = self.yield_force is None and self.gap is None
        number(self.stiffness, "stiffness", least=0.0 if linear else 1e-30, most=1e30)
        number(self.dashpot, "dashpot", least=0.0, most=1e30)
        if self.yield_force is not None:
            number(self.yield_force, "yield_force", above=0.0, least=1e-30, most=1e30)
        if self.gap is not None:
            number(self.gap, "gap", least=0.0, most=1e30)
        if self.hysteresis is not None and (self.yield_force is None or self.gap is not None):
            raise InputError("hysteresis: is for a link with a yield_force and no gap")
        checked_rule(self.hysteresis or Clough())
