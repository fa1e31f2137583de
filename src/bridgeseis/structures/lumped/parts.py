"""What a lumped-mass model is made of, besides its masses and devices."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

from bridgeseis_kernels.lumped.links import LINEAR

from ...describing.quantities import in_si
from ...devices import Law
from ...errors import InputError
from ...hysteresis import Clough, Hysteresis, checked_rule
from ...support.arguments import number, whole_number

_UNITS = {"stiffness": "N/m", "yield_force": "N", "gap": "m", "dashpot": "N s/m"}
MOST_TERMS = 3


@dataclass(frozen=True)
class Support:
    """A point of the ground. Under uniform motion all supports move as one.

    Args:
        number: From 0: its record's position in `SupportMotions`.
    """

    number: int = 0

    def __post_init__(self) -> None:
        whole_number(self.number, "number", least=0, most=1_000_000)


GROUND = Support(0)
#: A degree of freedom by its position or its name, or a support.
Point = int | str | Support
#: Points with their weights.
Terms = tuple[tuple[Point, float], ...]


def terms_of(end: Any, name: str) -> Terms:
    """An end of a link: one point, or a weighted sum of some."""
    terms = tuple(end.items()) if isinstance(end, Mapping) else end if isinstance(end, tuple) else ((end, 1.0),)
    if not terms or not all(isinstance(term, tuple) and len(term) == 2 for term in terms):
        raise InputError(f'{name}: expected a mass, a Support, or weights as in {{"footing": 1, "rocking": 8.0}}')
    for point, _ in terms:
        if not isinstance(point, Support | str):
            whole_number(point, name, least=0)
    return tuple((point, number(weight, f"{name}[{point!r}]", least=-1e6, most=1e6)) for point, weight in terms)


def deformation_terms(first: Any, second: Any) -> Terms:
    """The second end's less the first's."""
    terms = (*((point, -weight) for point, weight in terms_of(first, "first")), *terms_of(second, "second"))
    points = [point for point, _ in terms]
    if len(set(points)) < len(points) or all(isinstance(point, Support) for point in points):
        raise InputError("a link must join a mass to a support or to another mass")
    if len(terms) > MOST_TERMS:
        raise InputError(f"a link's two ends may have {MOST_TERMS} terms between them, not {len(terms)}")
    return terms


@dataclass(frozen=True)
class Link:
    """A spring and a dashpot side by side. Its deformation is the second end's displacement less the first's.

    Quantities are in SI, or text with a unit.

    Args:
        first: One end: a mass, by its position from 0 or its name, or a `Support`.
        second: The other. One of the two may be a weighted sum: {"footing": 1, "rocking": 8.0} is the point 8 m above a
            footing that sways and rocks.
        stiffness: In N/m; for a spring that yields, the secant to its yield point. With a `collapse_deformation` it may
            be negative, as -P/H is for the P-Δ effect.
        yield_force: In N; None for a spring that stays elastic.
        hysteresis: The rule after yield; by default Clough's.
        gap: The free travel each way in m, which makes the spring a stopper. Yielding widens the gap for good.
        dashpot: In N s/m.
        name: For results.
        collapse_deformation: In m, of an elastic spring. A run that reaches it ends, and is reported as a collapse.
    """

    first: Point | Mapping[Point, float] | Terms
    second: Point | Mapping[Point, float] | Terms
    stiffness: float = 0.0
    _: KW_ONLY
    yield_force: float | None = None
    hysteresis: Hysteresis | None = None
    gap: float | None = None
    dashpot: float = 0.0
    name: str = ""
    collapse_deformation: float | None = None

    def __post_init__(self) -> None:
        for key, unit in {**_UNITS, "collapse_deformation": "m"}.items():
            object.__setattr__(self, key, in_si(getattr(self, key), unit, key))
        for key in ("first", "second"):
            if isinstance(end := getattr(self, key), Mapping):
                object.__setattr__(self, key, terms_of(end, key))
        deformation_terms(self.first, self.second)
        linear = self.yield_force is None and self.gap is None
        if self.collapse_deformation is not None:
            number(self.collapse_deformation, "collapse_deformation", above=0.0, most=1e30)
            if not linear:
                raise InputError("collapse_deformation: is for a link with no yield_force and no gap")
        elif linear and number(self.stiffness, "stiffness") < 0.0:
            raise InputError(f"stiffness is {self.stiffness:g}; it must be at least 0, or have a collapse_deformation")
        number(self.stiffness, "stiffness", least=-1e30 if linear else 1e-30, most=1e30)
        number(self.dashpot, "dashpot", least=0.0, most=1e30)
        if self.yield_force is not None:
            number(self.yield_force, "yield_force", above=0.0, least=1e-30, most=1e30)
        if self.gap is not None:
            number(self.gap, "gap", least=0.0, most=1e30)
        if self.hysteresis is not None and (self.yield_force is None or self.gap is not None):
            raise InputError("hysteresis: is for a link with a yield_force and no gap")
        checked_rule(self.hysteresis or Clough())

    def law(self) -> Law:
        """Its spring, for the solver."""
        if self.gap is not None:
            return Law.gap(self.stiffness, self.yield_force, self.gap, self.gap)
        if self.yield_force is not None:
            return Law.yielding(self.hysteresis or Clough(), self.stiffness, self.yield_force)
        law = Law(LINEAR, self.stiffness)
        return law if self.collapse_deformation is None else law._replace(limit=self.collapse_deformation)
