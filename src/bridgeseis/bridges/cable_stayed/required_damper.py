"""The least dampers with which the nonlinear response meets its limits."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...errors import collected_warnings, warn
from .nonlinear_sway import NonlinearSway

#: The scan's coefficients, as fractions of the girder's weight.
_SCAN = np.geomspace(0.002, 2.0, 13)
#: The answer is found within this fraction. Where none meets the limits, so many rounds look closer at the best.
_PRECISION, _CLOSER_LOOKS = 0.01, 3


@dataclass(frozen=True)
class DamperDesign:
    """The dampers that a search found.

    Args:
        coefficient: The least of each of the two that meets the limits, in N at 1 m/s; None if none does.
        response: The `NonlinearSway` with them, or else the best that was found.
        message: The answer in words.
    """

    coefficient: float | None
    response: NonlinearSway
    message: str


def _shortfall(found: NonlinearSway, limits: Mapping[str, float], over: str) -> str:
    if found.collapsed.any():
        return "the bridge collapses"
    peaks = {name: (np.max if over == "worst" else np.mean)(found[name]) for name in limits}
    name = max(limits, key=lambda each: peaks[each] / limits[each])
    unit = found.units[name]
    return f"the {name.replace('_', ' ')} is {peaks[name]:.4g} {unit}, and its limit {limits[name]:.4g} {unit}"


def least_damper(
    respond: Callable[[float], NonlinearSway], limits: Mapping[str, float], over: str, weight: float, kind: str
) -> DamperDesign:
    """Strong dampers lock the girder and can raise the moment again, so the search scans upward before it bisects.

    `kind` describes the dampers, but for their coefficient.
    """
    tried: dict[float, tuple[NonlinearSway, list[str]]] = {}

    def excess(coefficient: float) -> float:
        if coefficient not in tried:
            with collected_warnings() as messages:
                tried[coefficient] = respond(coefficient), messages
        take, found = np.max if over == "worst" else np.mean, tried[coefficient][0]
        return (
            math.inf
            if found.collapsed.any()
            else float(max(take(found[name]) / limit for name, limit in limits.items()))
        )

    def design(coefficient: float, meets: bool, message: str) -> DamperDesign:
        response, messages = tried[coefficient]
        for each in messages:
            warn(each)
        return DamperDesign(coefficient if meets else None, response, message)

    if excess(0.0) <= 1.0:
        return design(0.0, True, "no damper is needed")
    high = next((each for each in (weight * _SCAN).tolist() if excess(each) <= 1.0), None)
    for _ in range(_CLOSER_LOOKS if high is None else 0):
        known = sorted(each for each in tried if each > 0.0)
        best = known.index(min(known, key=excess))
        beside = [math.sqrt(known[best] * other) for other in known[max(best - 1, 0) : best + 2]]
        if (high := next((each for each in beside if excess(each) <= 1.0), None)) is not None:
            break
    if high is None:
        nearest = min(tried, key=excess)
        miss = _shortfall(tried[nearest][0], limits, over)
        return design(
            nearest, False, f"no damper meets the limits; with the best, {nearest / 1e6:.4g} MN at 1 m/s, {miss}"
        )
    low = max(each for each in tried if each < high)
    while high - low > _PRECISION * high and high > 1e-6 * weight:
        middle = 0.5 * (low + high)
        low, high = (low, middle) if excess(middle) <= 1.0 else (middle, high)
    force, stroke = tried[high][0].damper_force.max(), tried[high][0].damper_stroke.max()
    message = f"two dampers of {high / 1e6:.4g} MN at 1 m/s each meet the limits ({kind})"
    return design(high, True, f"{message}; each takes up to {force / 1e6:.3g} MN, with a stroke of {stroke:.3g} m")
