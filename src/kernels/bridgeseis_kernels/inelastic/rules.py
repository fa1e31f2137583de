"""What describes a hysteresis rule, and its skeleton. Units are those of `hysteresis`."""

from typing import NamedTuple

from ..jit import inline
from ..lanes import Lanes, Mask, filled, minimum, select

BILINEAR, CLOUGH, MODIFIED_CLOUGH, TAKEDA, TRILINEAR_TAKEDA, KINDS = range(6)


class Crack(NamedTuple):
    """The first corner of a trilinear skeleton."""

    displacement: Lanes
    force: Lanes
    slope: Lanes  # from there to the yield point


NO_CRACK = Crack(0.0, 0.0, 1.0)


class Rule(NamedTuple):
    kind: int
    post_yield: Lanes  # the skeleton's slope after yield
    unloading: Lanes  # β: the unloading slope is the side's peak displacement to the power -β
    crack: Crack = NO_CRACK  # which only the trilinear rule reads


@inline
def crack_at(displacement: Lanes, force: Lanes) -> Crack:
    return Crack(displacement, force, (1.0 - force) / (1.0 - displacement))


@inline
def remembers_loops(kind: int) -> bool:
    """Whether a rule needs memory for its reversal points."""
    return kind >= TAKEDA


@inline
def degrades(rule: Rule) -> Mask:
    """Whether the slope of unloading depends on the peak."""
    return (rule.unloading > 0.0) | (rule.kind == TRILINEAR_TAKEDA)


@inline
def initial_slope(rule: Rule) -> Lanes:
    if rule.kind == TRILINEAR_TAKEDA:
        return rule.crack.force / rule.crack.displacement
    return filled(rule.crack.force, 1.0)


@inline
def skeleton(rule: Rule, x: Lanes) -> Lanes:
    """The force at a displacement beyond the first corner."""
    yielded = (1.0 - rule.post_yield) + rule.post_yield * x
    if rule.kind == TRILINEAR_TAKEDA:
        return minimum(yielded, rule.crack.force + rule.crack.slope * (x - rule.crack.displacement))
    return yielded


@inline
def skeleton_slope(rule: Rule, x: Lanes) -> Lanes:
    if rule.kind == TRILINEAR_TAKEDA:
        return select(x < 1.0, rule.crack.slope, rule.post_yield)
    return rule.post_yield


@inline
def toward_other_crack(rule: Rule, x: Lanes) -> Lanes:
    """The slope from a point of the skeleton to the crack point of the other side."""
    return (skeleton(rule, x) + rule.crack.force) / (x + rule.crack.displacement)
