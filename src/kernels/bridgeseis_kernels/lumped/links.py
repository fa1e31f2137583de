"""Links: the rows of lanes that describe one and hold its state, and the force in its spring."""

from ..inelastic.hysteresis import State, at_rest, glide, stays_on_course, trial, unloading_slope
from ..inelastic.rules import KINDS, NO_CRACK, Rule
from ..jit import Array, inline, kernel, routine
from ..lanes import Lanes, any_of, load, maximum, minimum, splat, store

#: Kinds of link, besides the hysteresis rules.
LINEAR, GAP = KINDS, KINDS + 1
#: Rows of a link's block: what describes it, then what it has done, then its state.
STIFFNESS, STRENGTH, POST_YIELD, UNLOADING, CLEARANCE, DASHPOT, YIELD_LENGTH, PER_LENGTH = range(8)
LINK_PEAK, PEAK_FORCE, PEAK_DRAG, PEAK_TOTAL, DEFORMATION, FORCE, DRAG, WORK = range(8, 16)
#: SLOPE is the stiffness with which the spring would unload, and OFFSET its deformation when it had.
SLOPE, OFFSET, UPPER_EDGE, LOWER_EDGE, STATE = range(16, 21)
LINK_ROWS = STATE + len(State._fields)


@inline
def _state(link: Array) -> State:
    return State(
        load(link, STATE), load(link, STATE + 1), load(link, STATE + 2), load(link, STATE + 3), load(link, STATE + 4),
        load(link, STATE + 5), load(link, STATE + 6), load(link, STATE + 7), load(link, STATE + 8),
        load(link, STATE + 9), load(link, STATE + 10), load(link, STATE + 11), load(link, STATE + 12),
        load(link, STATE + 13), load(link, STATE + 14),
    )  # fmt: skip


@inline
def _keep(link: Array, state: State) -> None:
    for k, value in enumerate(state):
        store(link, STATE + k, value)


@inline
def _rule(kind: int, link: Array) -> Rule:
    return Rule(kind, load(link, POST_YIELD), load(link, UNLOADING), NO_CRACK)


@routine
def _turn(kind: int, link: Array, displacement: Lanes, memory: Array) -> Lanes:
    """The rare step that changes more of the state. Merged into its caller, it would crowd the registers there."""
    state = trial(_rule(kind, link), _state(link), displacement, memory)
    _keep(link, state)
    return state.force


@inline
def spring_force(kind: int, link: Array, deformation: Lanes, memory: Array, block: int) -> Lanes:
    """Move a link's spring, and commit."""
    stiffness, strength = load(link, STIFFNESS), load(link, STRENGTH)
    if kind == LINEAR:
        return stiffness * deformation
    if kind == GAP:
        if not any_of((deformation > load(link, UPPER_EDGE)) | (deformation < load(link, LOWER_EDGE))):
            return splat(0.0)
        # Yielding pushes that edge of the gap outward for good.
        give = load(link, YIELD_LENGTH)
        upper = maximum(load(link, UPPER_EDGE), deformation - give)
        lower = minimum(load(link, LOWER_EDGE), deformation + give)
        store(link, UPPER_EDGE, upper)
        store(link, LOWER_EDGE, lower)
        return stiffness * (maximum(deformation - upper, 0.0) + minimum(deformation - lower, 0.0))
    rule, state, displacement = _rule(kind, link), _state(link), deformation * load(link, PER_LENGTH)
    move = displacement - state.displacement
    if not stays_on_course(rule, state, displacement, move):
        return strength * _turn(kind, link, displacement, memory[block])
    state = glide(rule, state, displacement, move)
    store(link, STATE, state.displacement)
    store(link, STATE + 1, state.force)
    store(link, STATE + 4, state.reach)
    return strength * state.force


@routine
def unloading_stiffness(kind: int, link: Array) -> Lanes:
    slope = load(link, STIFFNESS)
    if kind < KINDS:
        slope *= unloading_slope(_rule(kind, link), _state(link))
    return slope


@inline
def rebound(kind: int, link: Array) -> Lanes:
    """How far a link's spring would move if it were unloaded."""
    return load(link, FORCE) / maximum(unloading_stiffness(kind, link), 1e-300)


@kernel
def start_links(links: Array) -> None:
    """Put links, whose rows up to DASHPOT are filled and whose others are zero, at rest."""
    for k in range(len(links)):
        link = links[k]
        store(link, YIELD_LENGTH, load(link, STRENGTH) / maximum(load(link, STIFFNESS), 1e-100))
        store(link, PER_LENGTH, load(link, STIFFNESS) / load(link, STRENGTH))
        store(link, UPPER_EDGE, load(link, CLEARANCE))
        store(link, LOWER_EDGE, -load(link, CLEARANCE))
        _keep(link, at_rest(splat(0.0)))
