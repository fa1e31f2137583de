"""Links: the rows that describe one and hold its state, and the force in its spring.

A link's block holds lanes, or plain floats for one case alone; see `rows`.
"""

from typing import NamedTuple

from ..devices import NEVER, Damper, Gap, bilinear_force, damper_after, dragged, overlap, widened
from ..inelastic.hysteresis import State, glide, new_spring, stays_on_course, trial, unloading_slope
from ..inelastic.rules import BILINEAR, CLOUGH, KINDS, TRILINEAR_TAKEDA, Crack, Rule, crack_at
from ..jit import Array, inline, routine
from ..lanes import Lanes, any_of, filled, maximum, minimum, select
from ..rows import get, put
from ..views import as_int

#: Kinds of link, besides the hysteresis rules.
LINEAR, GAP, CONTACT, DAMPER = range(KINDS, KINDS + 4)

#: The rows that describe a link. A gap closes at CLEARANCE and at minus BACK_CLEARANCE, and contact at the latter. At
#: a deformation of LIMIT either way a gap's spring breaks, and a linear link ends its run. A damper's STRENGTH is its
#: force at 1 m/s.
STIFFNESS, STRENGTH, POST_YIELD, UNLOADING, CRACK_DISPLACEMENT, CRACK_FORCE, EXPONENT = range(7)
CLEARANCE, BACK_CLEARANCE, LIMIT, FIRST_WEIGHT, SECOND_WEIGHT, THIRD_WEIGHT, DASHPOT, DESCRIBING_ROWS = range(7, 15)
#: What follows from those.
YIELD_LENGTH, PER_LENGTH, HARDENING, CRACKED_SLOPE = range(14, 18)
#: Its peaks. The first two are the greatest and the least deformation.
LINK_PEAK, LINK_TROUGH, PEAK_FORCE, PEAK_DRAG, PEAK_TOTAL = range(18, 23)
#: How often its gap has closed, the time at which it last was closed, and the energy that this has taken.
STRIKES, LAST_TOUCH, LOST = range(23, 26)
#: What is noted only at some steps. SLOPE is the stiffness with which the spring would unload, and OFFSET its
#: deformation when it had.
DEFORMATION, FORCE, DRAG, WORK, DRAG_WORK, SLOPE, OFFSET = range(26, 33)
#: Its state. From STATE on it is a hysteresis rule's or a damper's.
UPPER_EDGE, LOWER_EDGE, ANCHOR, STATE = range(33, 37)
#: An odd count spreads the same row of all links over the sets of the processor's cache.
LINK_ROWS = (STATE + len(State._fields)) | 1


class Now(NamedTuple):
    """The end of a step, in s."""

    time: Lanes
    step: Lanes  # 0 in a lane that stands still


@inline
def _state(link: Array) -> State:
    return State(
        get(link, STATE), get(link, STATE + 1), get(link, STATE + 2), get(link, STATE + 3), get(link, STATE + 4),
        get(link, STATE + 5), get(link, STATE + 6), get(link, STATE + 7), get(link, STATE + 8),
        get(link, STATE + 9), get(link, STATE + 10), get(link, STATE + 11), get(link, STATE + 12),
        get(link, STATE + 13), get(link, STATE + 14),
    )  # fmt: skip


@inline
def _keep(link: Array, state: State | Damper) -> None:
    for k, value in enumerate(state):
        put(link, STATE + k, value)


@inline
def _rule(kind: int, link: Array) -> Rule:
    crack = Crack(get(link, CRACK_DISPLACEMENT), get(link, CRACK_FORCE), get(link, CRACKED_SLOPE))
    return Rule(kind, get(link, POST_YIELD), get(link, UNLOADING), crack)


@inline
def is_peak_oriented(kind: int) -> bool:
    return BILINEAR < kind < KINDS


@routine
def _turn(kind: int, link: Array, displacement: Lanes, memory: Array) -> Lanes:
    """The rare step that changes more of the state. Merged into its caller, it would crowd the registers there."""
    state = trial(_rule(kind, link), _state(link), displacement, memory)
    _keep(link, state)
    return state.force


@inline
def _peak_oriented(kind: int, link: Array, deformation: Lanes, memory: Array, block: int) -> Lanes:
    rule, state, displacement = _rule(kind, link), _state(link), deformation * get(link, PER_LENGTH)
    move = displacement - state.displacement
    if not stays_on_course(rule, state, displacement, move):
        return get(link, STRENGTH) * _turn(kind, link, displacement, memory[block])
    state = glide(rule, state, displacement, move)
    put(link, STATE, state.displacement)
    put(link, STATE + 1, state.force)
    put(link, STATE + 4, state.reach)
    return get(link, STRENGTH) * state.force


@inline
def _bilinear(link: Array, deformation: Lanes) -> Lanes:
    anchor = dragged(get(link, ANCHOR), deformation, get(link, YIELD_LENGTH), get(link, YIELD_LENGTH))
    put(link, ANCHOR, anchor)
    return bilinear_force(get(link, STIFFNESS), get(link, HARDENING), anchor, deformation)


@inline
def _count_strikes(link: Array, force: Lanes, now: Now) -> None:
    touches, was_open = abs(force) > 0.0, get(link, LAST_TOUCH) < now.time - 1.5 * now.step
    put(link, STRIKES, get(link, STRIKES) + select(touches & was_open, 1.0, 0.0))
    put(link, LAST_TOUCH, select(touches, now.time, get(link, LAST_TOUCH)))


@inline
def _gap(link: Array, deformation: Lanes, now: Now) -> Lanes:
    before = Gap(get(link, LOWER_EDGE), get(link, UPPER_EDGE))
    if not any_of((deformation > before.upper) | (deformation < before.lower)):
        return filled(deformation, 0.0)
    limit = get(link, LIMIT)
    unbroken = minimum(maximum(deformation, -limit), limit)
    gap = widened(before, unbroken, get(link, YIELD_LENGTH))
    force = get(link, STIFFNESS) * overlap(gap, unbroken)
    put(link, LOST, get(link, LOST) + get(link, STRENGTH) * ((gap.upper - before.upper) + (before.lower - gap.lower)))
    _count_strikes(link, force, now)
    breaks = abs(deformation) >= limit
    if any_of(breaks):  # the energy that it held is lost with it
        last_force = select(breaks, abs(force), 0.0)
        put(link, PEAK_FORCE, maximum(get(link, PEAK_FORCE), last_force))
        put(link, LOST, get(link, LOST) + 0.5 * last_force * abs(overlap(gap, unbroken)))
        gap, force = (
            Gap(select(breaks, -NEVER, gap.lower), select(breaks, NEVER, gap.upper)),
            select(breaks, 0.0, force),
        )
    put(link, LOWER_EDGE, gap.lower)
    put(link, UPPER_EDGE, gap.upper)
    return force


@inline
def _contact(link: Array, deformation: Lanes, now: Now) -> Lanes:
    """A bilinear spring on the penetration, whose anchor cannot lead: it pushes, and never pulls."""
    penetration, before = maximum(get(link, LOWER_EDGE) - deformation, 0.0), get(link, ANCHOR)
    if not any_of((penetration > 0.0) | (before > 0.0)):
        return filled(deformation, 0.0)
    stiffness, hardening, give = get(link, STIFFNESS), get(link, HARDENING), get(link, YIELD_LENGTH)
    anchor = dragged(before, penetration, give, 0.0)
    force = bilinear_force(stiffness, hardening, anchor, penetration)
    put(link, ANCHOR, anchor)
    put(link, LOST, get(link, LOST) + (stiffness - hardening) * give * maximum(anchor - before, 0.0))
    _count_strikes(link, force, now)
    return -force


@routine
def _damper(link: Array, deformation: Lanes, step: Lanes) -> Lanes:
    """Its anchor is the deformation of the step before. A lane that stands still keeps its state."""
    before, moves = Damper(get(link, STATE), get(link, STATE + 1), get(link, STATE + 2)), step > 0.0
    stretch = get(link, PER_LENGTH) * (deformation - get(link, ANCHOR))
    after = damper_after(before, stretch, 0.5 * get(link, PER_LENGTH) * select(moves, step, 1.0), get(link, EXPONENT))
    for k in range(len(after)):
        put(link, STATE + k, select(moves, after[k], before[k]))
    put(link, ANCHOR, deformation)
    force = get(link, STRENGTH) * get(link, STATE)
    put(link, PEAK_FORCE, maximum(get(link, PEAK_FORCE), abs(force)))
    return force


@inline
def spring_force(kind: int, link: Array, deformation: Lanes, now: Now, memory: Array, block: int) -> Lanes:
    """Move a link's spring, and commit."""
    if kind == LINEAR:
        return get(link, STIFFNESS) * deformation
    if kind == BILINEAR:
        return _bilinear(link, deformation)
    if kind == GAP:
        return _gap(link, deformation, now)
    # The commonest rules are spelt out as constants, so that the compiler drops what each does not use.
    if kind == CLOUGH:
        return _peak_oriented(as_int(CLOUGH), link, deformation, memory, block)
    if kind == TRILINEAR_TAKEDA:
        return _peak_oriented(as_int(TRILINEAR_TAKEDA), link, deformation, memory, block)
    if kind < KINDS:
        return _peak_oriented(kind, link, deformation, memory, block)
    if kind == CONTACT:
        return _contact(link, deformation, now)
    return _damper(link, deformation, now.step)


@routine
def unloading_stiffness(kind: int, link: Array) -> Lanes:
    slope = get(link, STIFFNESS)
    if is_peak_oriented(kind):
        slope *= unloading_slope(_rule(kind, link), _state(link))
    return slope


@inline
def rebound(kind: int, link: Array) -> Lanes:
    """How far a link's spring would move if it were unloaded."""
    return get(link, DEFORMATION) if kind == LINEAR else get(link, FORCE) / unloading_stiffness(kind, link)


@routine
def start_link(kind: int, link: Array) -> None:
    """Put a link, whose DESCRIBING_ROWS are filled and whose others are zero, at rest."""
    stiffness, strength = get(link, STIFFNESS), get(link, STRENGTH)
    put(link, YIELD_LENGTH, strength / maximum(stiffness, 1e-100))
    put(link, PER_LENGTH, stiffness / strength)
    put(link, HARDENING, stiffness * get(link, POST_YIELD))
    put(link, CRACKED_SLOPE, crack_at(get(link, CRACK_DISPLACEMENT), get(link, CRACK_FORCE)).slope)
    put(link, UPPER_EDGE, get(link, CLEARANCE))
    put(link, LOWER_EDGE, -get(link, BACK_CLEARANCE))
    put(link, LAST_TOUCH, -NEVER)
    if is_peak_oriented(kind):
        _keep(link, new_spring(_rule(kind, link)))
