"""Hysteresis rules, as one pure function from a committed state and a trial displacement to a new state.

Displacement and force are in units of their yield values, so the secant stiffness to the yield point is 1. Only the
trilinear rule starts stiffer than that. A step of any size is exact. Everything here takes lanes or plain floats.

The peak-oriented rules work on the side where the force now lies, mirrored so that it is the positive one. There the
force is the lower of two: the elastic line through the committed point, and an envelope that runs from the last zero
crossing to the side's peak point and on along the skeleton. The rules differ in the points that the envelope visits on
its way. The trilinear one is Takeda's with a crack point, which it equals as that point tends to the origin.
"""

import math
from typing import NamedTuple

from ..few_lanes import deposit_pairs, fetch_pairs, power_where
from ..jit import Array, inline, kernel
from ..lanes import Lanes, Mask, any_of, filled, maximum, minimum, select
from .rules import (
    BILINEAR,
    CLOUGH,
    MODIFIED_CLOUGH,
    TRILINEAR_TAKEDA,
    Rule,
    crack_at,
    degrades,
    initial_slope,
    remembers_loops,
    skeleton,
    skeleton_slope,
    toward_other_crack,
)

#: How many nested reversal points Takeda's rule remembers. Beyond that it forgets the innermost loop.
TAKEDA_DEPTH = 510
#: The doubles of `memory` that one spring in one lane needs for them.
MEMORY_SIZE = 2 * (TAKEDA_DEPTH + 2)


class State(NamedTuple):
    """All but the first four are mirrored onto their own side."""

    displacement: Lanes
    force: Lanes
    tangent: Lanes
    side: Lanes  # 1 or -1
    reach: Lanes  # the farthest displacement since the force crossed zero
    peak: Lanes  # the peak point's displacement when the force crossed zero
    elastic: Lanes  # the slope of unloading
    slope: Lanes  # of the envelope's present straight part
    intercept: Lanes  # and its force at zero displacement
    knee: Lanes  # where that part ends, if before the peak point; else infinity
    other_peak: Lanes
    other_elastic: Lanes
    other_turn: Lanes  # where unloading last began on the other side; by Takeda's rule, the last point in memory
    other_turn_force: Lanes
    depth: Lanes  # how many reversal points are in Takeda's memory


@inline
def at_rest(like: Lanes) -> State:
    """The state of a new spring with a bilinear skeleton, in lanes or floats as `like` is."""
    zero, one = filled(like, 0.0), filled(like, 1.0)
    return State(zero, zero, one, one, zero, one, one, one, zero, filled(like, math.inf), one, one, one, one, zero)


@inline
def new_spring(rule: Rule) -> State:
    """The state in which a spring of any rule starts."""
    state = at_rest(rule.post_yield)
    if rule.kind != TRILINEAR_TAKEDA:
        return state
    peak, slope = filled(state.peak, rule.crack.displacement), filled(state.peak, initial_slope(rule))
    return State(*state[:2], slope, *state[3:5], peak, slope, slope, *state[8:10], peak, slope, *state[12:])


@inline
def placed(state: State, where: Mask, displacement: Lanes) -> State:
    """In some lanes, move a spring that is at rest to a displacement within its elastic range."""
    return State(
        select(where, displacement, state.displacement),
        select(where, displacement, state.force),
        state.tangent,
        select(where & (displacement < 0.0), -1.0, state.side),
        select(where, abs(displacement), state.reach),
        *state[5:],
    )


@inline
def _envelope(rule: Rule, state: State, x: Lanes) -> Lanes:
    return select(x > state.peak, skeleton(rule, x), state.intercept + state.slope * x)


@inline
def _softened(rule: Rule, state: State, where: Mask) -> Lanes:
    """The slope of unloading, renewed in lanes that have gone beyond their peak point.

    It never falls below the peak's secant, which would turn loops inside out. By the trilinear rule that secant goes to
    the other side's crack point, and is itself the slope until the side has yielded.
    """
    if rule.kind == TRILINEAR_TAKEDA:
        yielded, secant = where & (state.reach > 1.0), toward_other_crack(rule, state.reach)
        at_yield = toward_other_crack(rule, filled(secant, 1.0))
        degraded = select(yielded, at_yield * power_where(yielded, state.reach, -rule.unloading), 0.0)
        return select(where, maximum(degraded, secant), state.elastic)
    peak = maximum(state.reach, 1.0)
    return select(where, maximum(power_where(where, peak, -rule.unloading), skeleton(rule, peak) / peak), state.elastic)


@inline
def unloading_slope(rule: Rule, state: State) -> Lanes:
    """The slope from here to zero force."""
    beyond = (state.reach > state.peak) & degrades(rule)
    return _softened(rule, state, beyond) if any_of(beyond) else state.elastic


@inline
def _aimed(
    rule: Rule, state: State, where: Mask, x: Lanes, force: Lanes, goal: Lanes, goal_force: Lanes, knee: Lanes
) -> State:
    """In some lanes, start a new straight part of the envelope from a point to a goal."""
    slope = minimum(maximum(goal_force - force, 0.0) / maximum(goal - x, 1e-300), state.elastic)
    return State(
        *state[:7],
        select(where, slope, state.slope),
        select(where, force - slope * x, state.intercept),
        select(where & (rule.kind != CLOUGH), knee, state.knee),
        *state[10:],
    )


@inline
def _aimed_outward(rule: Rule, state: State, where: Mask, x: Lanes, force: Lanes, memory: Array) -> State:
    """Aim at the peak point or, by Takeda's rule, at the reversal point of the enclosing loop."""
    goal, goal_force, knee = state.peak, skeleton(rule, state.peak), filled(x, math.inf)
    if remembers_loops(rule.kind):
        enclosed = where & (state.depth >= 2.0)
        goal, goal_force = fetch_pairs(memory, enclosed, state.depth - 2.0, goal, goal_force)
        knee = select(enclosed, goal, knee)
        turn = fetch_pairs(memory, where & (state.depth >= 1.0), state.depth - 1.0, *state[12:14])
        state = State(*state[:12], *turn, state.depth)
    return _aimed(rule, state, where, x, force, goal, goal_force, knee)


@inline
def _overshoot(rule: Rule, state: State) -> Lanes:
    """How far past zero force unloading goes: to the crack force, while the other side has not cracked."""
    return select(state.other_peak > rule.crack.displacement, 0.0, rule.crack.force)


@inline
def _ends_unloading(rule: Rule, state: State, move: Lanes) -> Mask:
    if rule.kind == TRILINEAR_TAKEDA:
        return _elastic_force(state, move) < -_overshoot(rule, state)
    return _elastic_force(state, move) < 0.0


@inline
def _with_other_side_yielded(rule: Rule, state: State, where: Mask) -> State:
    """A spring that has yielded on one side aims at least at the yield point of the other."""
    lifts = where & (maximum(state.peak, state.reach) > 1.0) & (state.other_peak < 1.0)
    elastic = select(lifts, toward_other_crack(rule, filled(state.peak, 1.0)), state.other_elastic)
    return State(*state[:10], select(lifts, 1.0, state.other_peak), elastic, *state[12:])


@inline
def _crossed(rule: Rule, state: State, crosses: Mask, memory: Array) -> State:
    """In some lanes, unload to the end and enter the other side, at `origin` and with the force `start`."""
    origin = state.side * (state.force / state.elastic - state.displacement)
    start = filled(origin, 0.0)
    if rule.kind == TRILINEAR_TAKEDA:
        start = _overshoot(rule, state)
        origin += start / state.elastic
        state = _with_other_side_yielded(rule, state, crosses)
    turn_force = _envelope(rule, state, state.reach)
    depth, remembers = state.depth, rule.kind != CLOUGH
    if remembers_loops(rule.kind):
        # The rows written are above those that the committed state will read, so a rejected trial leaves no trace.
        below = select(state.reach >= state.peak, 0.0, depth)
        deposit_pairs(memory, crosses, below, state.reach, turn_force)
        depth = select(crosses, below + 1.0, depth)
    entered = State(
        state.displacement,
        select(crosses, state.side * -math.inf, state.force),  # so that the envelope is the lower line
        state.tangent,
        select(crosses, -state.side, state.side),
        select(crosses, origin, state.reach),
        select(crosses, state.other_peak, state.peak),
        select(crosses, state.other_elastic, state.elastic),
        state.slope,
        state.intercept,
        state.knee,
        select(crosses, maximum(state.peak, state.reach), state.other_peak),
        select(crosses, state.elastic, state.other_elastic),
        select(crosses & remembers, state.reach, state.other_turn),
        select(crosses & remembers, turn_force, state.other_turn_force),
        depth,
    )
    turn, force = state.other_turn, state.other_turn_force
    enclosed = (depth >= 2.0) & remembers_loops(rule.kind)
    goal, goal_force = select(enclosed, turn, entered.peak), select(enclosed, force, skeleton(rule, entered.peak))
    entered = _aimed(rule, entered, crosses, origin, start, goal, goal_force, select(enclosed, turn, math.inf))
    if rule.kind == MODIFIED_CLOUGH:
        detour = crosses & (turn > origin) & (turn < entered.peak) & (force > entered.slope * (turn - origin))
        entered = _aimed(rule, entered, detour, origin, start, turn, force, turn)
    if remembers_loops(rule.kind) and any_of(depth > TAKEDA_DEPTH):
        full = depth > TAKEDA_DEPTH
        entered = _aimed_outward(
            rule, State(*entered[:14], select(full, depth - 2.0, depth)), full, origin, start, memory
        )
    return entered


@inline
def rerouted(rule: Rule, state: State, displacement: Lanes, move: Lanes, memory: Array) -> State:
    """A state of a peak-oriented rule with the lines that hold at the displacement, so that `glide` can finish."""
    x, committed = state.side * displacement, state.side * state.displacement
    turns = (x < committed) & (committed >= state.reach)
    softens = turns & (committed > state.peak) & degrades(rule)
    if any_of(softens):
        # The softer unloading line could pass above the way in, so the skeleton replaces that as the envelope.
        elastic = _softened(rule, state, softens)
        slope = select(softens, rule.post_yield, state.slope)
        state = State(*state[:6], elastic, slope, select(softens, 1.0 - rule.post_yield, state.intercept), *state[9:])
    if rule.kind == MODIFIED_CLOUGH and any_of(turns & (state.knee < math.inf)):
        forgets = turns & (state.knee < math.inf)
        state = _aimed_outward(rule, state, forgets, committed, state.side * state.force, memory)

    crosses = _ends_unloading(rule, state, move)
    if any_of(crosses):
        state = _crossed(rule, state, crosses, memory)
        x = state.side * displacement
    while rule.kind != CLOUGH and any_of(x >= state.knee):
        passes, knee = x >= state.knee, state.knee
        state = State(*state[:14], select(passes, maximum(state.depth - 2.0, 0.0), state.depth))
        state = _aimed_outward(rule, state, passes, knee, state.intercept + state.slope * knee, memory)
    return state


@inline
def _elastic_force(state: State, move: Lanes) -> Lanes:
    return state.side * state.force + (state.elastic * state.side) * move


@inline
def _lower_line(rule: Rule, state: State, displacement: Lanes, elastic_force: Lanes) -> State:
    x = state.side * displacement
    envelope = _envelope(rule, state, x)
    outward = select(x > state.peak, skeleton_slope(rule, x), state.slope)
    tangent = select(elastic_force < envelope, state.elastic, outward)
    force = state.side * minimum(elastic_force, envelope)
    return State(displacement, force, tangent, state.side, maximum(state.reach, x), *state[5:])


@inline
def _bilinear(rule: Rule, state: State, displacement: Lanes, elastic_force: Lanes) -> State:
    centre, half = rule.post_yield * displacement, 1.0 - rule.post_yield
    force = minimum(maximum(elastic_force, centre - half), centre + half)
    return State(displacement, force, select(abs(elastic_force - centre) < half, 1.0, rule.post_yield), *state[3:])


@inline
def trial(rule: Rule, state: State, displacement: Lanes, memory: Array) -> State:
    """The state, with its force and tangent, after moving straight to a finite displacement. Keep it to commit.

    `memory` belongs to this spring and is used by Takeda's rules only: MEMORY_SIZE doubles a lane, with any content.
    """
    move = displacement - state.displacement
    if rule.kind != BILINEAR:
        state = rerouted(rule, state, displacement, move, memory)
    return glide(rule, state, displacement, move)


@inline
def stays_on_course(rule: Rule, state: State, displacement: Lanes, move: Lanes) -> bool:
    """Whether `glide` may stand in for `trial`: no lane crosses zero force, passes a knee, or turns where it matters.

    `move` is the change of displacement, which a caller may know sooner than the displacement.
    """
    if rule.kind == BILINEAR:
        return True
    x, committed = state.side * displacement, state.side * state.displacement
    turns = (x < committed) & (committed >= state.reach)
    events = _ends_unloading(rule, state, move) | (turns & (committed > state.peak) & degrades(rule))
    if rule.kind != CLOUGH:
        events |= (x >= state.knee) | (turns & (state.knee < math.inf) & (rule.kind == MODIFIED_CLOUGH))
    return not any_of(events)


@inline
def glide(rule: Rule, state: State, displacement: Lanes, move: Lanes) -> State:
    """Move along the present lines. It changes only the displacement, force, tangent and reach."""
    if rule.kind == BILINEAR:
        return _bilinear(rule, state, displacement, state.force + move)
    return _lower_line(rule, state, displacement, _elastic_force(state, move))


@kernel
def path_forces(
    kind: int, post_yield: float, unloading: float, crack: tuple[float, float], path: Array, memory: Array, out: Array
) -> None:
    """Fill out[i] with the force at each displacement of a path that starts from zero."""
    rule = Rule(kind, post_yield, unloading, crack_at(*crack))
    state = new_spring(rule)
    for i in range(path.size):
        state = trial(rule, state, path[i], memory)
        out[i] = state.force
