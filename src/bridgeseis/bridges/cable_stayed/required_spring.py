"""The least springs with which the estimate of sway meets its limits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError, collected_warnings
from ...support.arguments import Array, number
from .estimated_sway import SPRING_RANGE, SwayEstimate

_STIFFEST = 1e10
_BUT = "; the frame usually moves more than the estimate, so check with it"


@dataclass(frozen=True)
class SpringDesign:
    """The springs that a search found.

    Args:
        stiffness: The least in all that meets the limits, in N/m; None if none does.
        estimate: The `SwayEstimate` with them, or else the best there is.
        message: The answer in words.
    """

    stiffness: float | None
    estimate: SwayEstimate
    message: str


def checked_limits(displacement: float | None, moment: float | None) -> dict[str, float]:
    """By the names of the quantities that they limit."""
    given = {"displacement": displacement, "base_moment": moment}
    limits = {name: number(limit, f"max_{name}", above=0.0) for name, limit in given.items() if limit is not None}
    if not limits:
        raise InputError("give a limit on the displacement, on the base moment, or on both")
    return limits


def least_spring(
    estimate: Callable[[ArrayLike], SwayEstimate], displacement: float | None, moment: float | None
) -> SpringDesign:
    """Springs at the towers first lower their moment and then raise it, so the search scans before it bisects.

    It starts from the paper's softest spring: its tables would credit one of no stiffness with a lower effective mass.
    """
    limits = checked_limits(displacement, moment)

    def excess(springs: Array) -> Array:
        with collected_warnings():
            found = estimate(springs)
        return np.asarray(
            np.max([found[name].reshape(-1, springs.size) / limit for name, limit in limits.items()], axis=(0, 1))
        )

    springs = np.append(0.0, np.geomspace(SPRING_RANGE[0], _STIFFEST, 400))
    ratios = excess(springs)
    if ratios.min() > 1.0:
        best = springs[ratios.argmin()]
        message = f"no spring meets the limits; the best, {best:.4g} N/m, exceeds one by {ratios.min() - 1.0:.1%}"
        with collected_warnings():
            return SpringDesign(None, estimate(best), message)
    first = int(np.argmax(ratios <= 1.0))
    if first == 0:
        return SpringDesign(0.0, estimate(0.0), f"no spring is needed{_BUT}")
    if first == 1:
        softest = float(springs[first])
        message = f"the softest spring in the method's range, {softest:.4g} N/m, meets the limits{_BUT}"
        return SpringDesign(softest, estimate(softest), message)
    for _ in range(3):
        springs = np.linspace(springs[first - 1], springs[first], 100)
        first = max(1, int(np.argmax(excess(springs) <= 1.0)))
    return SpringDesign(
        float(springs[first]),
        estimate(springs[first]),
        f"springs of {springs[first]:.4g} N/m in all meet the limits{_BUT}",
    )
