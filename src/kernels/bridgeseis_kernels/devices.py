"""The laws of bearings, gaps, contact and dampers, for every solver.

Each is a pure function from a committed state and a trial deformation to a new state, and takes lanes or plain floats.
"""

import math
from typing import NamedTuple

from .exponentials import ROUGHNESS, exp2, rough_log2
from .jit import inline
from .lanes import Lanes, any_of, filled, maximum, minimum, select

#: Stands for a strength that is never reached, and for the side of a gap that never closes.
NEVER = 1e100
#: Newton's method for a damper stops at this relative change. Its last correction leaves half the square of that.
_DAMPER_TOLERANCE, _MOST_DAMPER_ROUNDS = 1e-3, 50
_LN2 = math.log(2.0)


@inline
def dragged(anchor: Lanes, deformation: Lanes, behind: Lanes, ahead: Lanes) -> Lanes:
    """Where a spring that slips is now free of force. That lags by at most `behind`, and leads by at most `ahead`."""
    return minimum(maximum(anchor, deformation - behind), deformation + ahead)


@inline
def bilinear_force(stiffness: Lanes, hardening: Lanes, anchor: Lanes, deformation: Lanes) -> Lanes:
    """Of a spring with its anchor `dragged`. `hardening` is the stiffness after yield."""
    return hardening * anchor + stiffness * (deformation - anchor)


class Gap(NamedTuple):
    """The spring carries nothing between these two deformations."""

    lower: Lanes
    upper: Lanes


@inline
def widened(gap: Gap, deformation: Lanes, yield_length: Lanes) -> Gap:
    """Yielding pushes that edge of the gap outward for good."""
    return Gap(minimum(gap.lower, deformation + yield_length), maximum(gap.upper, deformation - yield_length))


@inline
def overlap(gap: Gap, deformation: Lanes) -> Lanes:
    """How far the spring is strained, with the sign of the deformation."""
    return maximum(deformation - gap.upper, 0.0) + minimum(deformation - gap.lower, 0.0)


class Damper(NamedTuple):
    """A spring in series with a dashpot whose force is C |speed|^α."""

    force: Lanes  # in units of C, the force at 1 m/s
    speed: Lanes  # of the dashpot alone
    log_force: Lanes  # log2 |force|, nearly: where the next search starts


@inline
def damper_after(damper: Damper, stretch: Lanes, relaxation: Lanes, exponent: Lanes) -> Damper:
    """One step of the trapezoidal rule, which is implicit: an explicit one blows up where the dashpot gives way.

    `stretch` is k Δd / C and `relaxation` is a = k Δt / 2C, which must be above 0. With n = 1/α, the new force has the
    sign of b = f + stretch - a w, and its size y solves y + a yⁿ = |b|. The left side is convex in t = log2 y, so after
    its first step Newton's method falls to the root from above. Neither term can exceed |b|, which bounds t.
    """
    power, locked = 1.0 / exponent, damper.force + stretch - relaxation * damper.speed
    goal = maximum(abs(locked), 1e-200)
    log_goal = rough_log2(goal) + ROUGHNESS
    ceiling = minimum(log_goal, exponent * (log_goal - rough_log2(relaxation)))

    force, speed, log_force = abs(damper.force), abs(damper.speed), damper.log_force
    change = _newton_change(force, relaxation * speed, power, goal)
    far = filled(goal, 1.0) > 0.0
    for _ in range(_MOST_DAMPER_ROUNDS):
        # A lane that has its answer keeps it, so that the answer does not depend on the other lanes.
        log_force = select(far, minimum(log_force + change * (1.0 / _LN2), ceiling), log_force)
        force, speed = exp2(log_force), exp2(power * log_force)
        change = _newton_change(force, relaxation * speed, power, goal)
        far = abs(change) * maximum(power, 1.0) > _DAMPER_TOLERANCE
        if not any_of(far):
            break
    sign = select(locked < 0.0, -1.0, 1.0) * select(goal > 1e-200, 1.0, 0.0)
    force, speed = sign * force * (1.0 + change), sign * speed * (1.0 + power * change)
    return Damper(force, speed, log_force + change * (1.0 / _LN2))


@inline
def _newton_change(force: Lanes, relaxed: Lanes, power: Lanes, goal: Lanes) -> Lanes:
    """In the natural logarithm of the force. From a force of zero it is huge, and the ceiling takes over."""
    return (goal - force - relaxed) / maximum(force + power * relaxed, 1e-250)
