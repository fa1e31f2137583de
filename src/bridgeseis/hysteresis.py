"""The force-displacement rules of yielding springs. All have a symmetric, bilinear skeleton."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bridgeseis_kernels.inelastic import hysteresis
from bridgeseis_kernels.ranges import FARTHEST_DISPLACEMENT, GREATEST_SPRING_VALUE, LEAST_SPRING_VALUE

from .errors import InputError
from .support.arguments import Array, bounded_array, choice, number

__all__ = ["Bilinear", "Clough", "Hysteresis", "Takeda"]


class KernelRule(NamedTuple):
    """A rule as the kernels take it."""

    kind: int
    post_yield: float
    unloading: float


@dataclass(frozen=True, kw_only=True)
class Hysteresis(ABC):
    """A rule. `post_yield` is the stiffness after yield as a fraction of the initial one."""

    post_yield: float = 0.05

    def __post_init__(self) -> None:
        object.__setattr__(self, "post_yield", number(self.post_yield, "post_yield", least=0.0, below=1.0))

    @property
    @abstractmethod
    def _parameters(self) -> tuple[int, float, float]:
        """The kernels' code for the rule, its post-yield ratio and its unloading exponent."""

    @property
    def kernel_rule(self) -> KernelRule:
        """The arguments `hysteresis`, `post_yield` and `unloading` of the embedded kernels."""
        return KernelRule(*self._parameters)

    def forces(self, displacements: ArrayLike, *, stiffness: float = 1.0, yield_force: float = 1.0) -> Array:
        """The force at each point of a path that starts from zero and runs straight from point to point."""
        path = bounded_array(displacements, "displacements", least=-FARTHEST_DISPLACEMENT, most=FARTHEST_DISPLACEMENT)
        if path.ndim > 1:
            raise InputError(f"displacements: expected a flat list, got shape {path.shape}")
        stiffness = number(stiffness, "stiffness", above=0.0, least=LEAST_SPRING_VALUE, most=GREATEST_SPRING_VALUE)
        yield_force = number(
            yield_force, "yield_force", above=0.0, least=LEAST_SPRING_VALUE, most=GREATEST_SPRING_VALUE
        )
        out = np.empty(path.size)
        memory = np.zeros(hysteresis.MEMORY_SIZE)
        hysteresis.path_forces(*self._parameters, path.ravel() * (stiffness / yield_force), memory, out)
        return (out * yield_force).reshape(path.shape)


@dataclass(frozen=True, kw_only=True)
class Bilinear(Hysteresis):
    """Kinematic hardening: elastic between two parallel yield lines."""

    @property
    def _parameters(self) -> tuple[int, float, float]:
        return hysteresis.BILINEAR, self.post_yield, 0.0


@dataclass(frozen=True, kw_only=True)
class _Degrading(Hysteresis):
    unloading: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "unloading", number(self.unloading, "unloading", least=0.0, most=1.0))


@dataclass(frozen=True, kw_only=True)
class Clough(_Degrading):
    """From zero force, reloading aims at the farthest point yet reached on that side.

    Args:
        post_yield: The stiffness after yield as a fraction of the initial one.
        unloading: β. Unloading has the initial stiffness times μ^-β, where μ is that side's peak ductility, but never
            less than the secant stiffness to that peak.
        reloading: "modified" goes by way of the side's last unloading point, where that is the stiffer way.
    """

    reloading: Literal["original", "modified"] = "original"

    def __post_init__(self) -> None:
        super().__post_init__()
        choice(self.reloading, "reloading", ("original", "modified"))

    @property
    def _parameters(self) -> tuple[int, float, float]:
        kind = hysteresis.CLOUGH if self.reloading == "original" else hysteresis.MODIFIED_CLOUGH
        return kind, self.post_yield, self.unloading


@dataclass(frozen=True, kw_only=True)
class Takeda(_Degrading):
    """Bilinear Takeda: as Clough, but reloading aims at the reversal point of each enclosing loop in turn."""

    unloading: float = 0.4

    @property
    def _parameters(self) -> tuple[int, float, float]:
        return hysteresis.TAKEDA, self.post_yield, self.unloading


#: The rules by their names on the command line and in model files.
RULES: dict[str, Callable[..., Hysteresis]] = {
    "clough": Clough,
    "modified_clough": partial(Clough, reloading="modified"),
    "takeda": Takeda,
    "bilinear": Bilinear,
}


def checked_rule(rule: object, name: str = "hysteresis") -> Hysteresis:
    if not isinstance(rule, Hysteresis):
        raise InputError(f"{name}: expected a rule such as Clough(), Takeda() or Bilinear(), got {rule!r}")
    return rule
