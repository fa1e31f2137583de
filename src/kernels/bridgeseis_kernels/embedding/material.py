"""A hysteresis rule as a material for another program's solver. All that it knows is in one array, the caller's."""

import math

from numba.np.unsafe.ndarray import to_fixed_tuple

from .. import ranges
from ..inelastic.hysteresis import MEMORY_SIZE, State, new_spring, trial
from ..inelastic.rules import NO_CRACK, TAKEDA, TRILINEAR_TAKEDA, Rule, crack_at
from ..jit import Array, inline
from .arguments import SpringState, entry_point
from .status import Status, check_rule, check_trilinear

_STATE_SIZE = len(State._fields)
_TAG, _KIND, _POST_YIELD, _UNLOADING, _STIFFNESS, _YIELD_FORCE, _COMMITTED = range(7)
_TRIED, _MEMORY = _COMMITTED + _STATE_SIZE, _COMMITTED + 2 * _STATE_SIZE
#: The trilinear rule has its crack point after its memory.
_CRACK_DISPLACEMENT, _CRACK_FORCE, _TRILINEAR_SIZE = range(_MEMORY + MEMORY_SIZE, _MEMORY + MEMORY_SIZE + 3)
_OUR_TAG = 7.4e15


@inline
def _needed(hysteresis: float) -> int:
    if hysteresis == TRILINEAR_TAKEDA:
        return _TRILINEAR_SIZE
    return _MEMORY + (MEMORY_SIZE if hysteresis == TAKEDA else 0)


@inline
def _is_started(state: Array) -> bool:
    return bool(state.size >= _MEMORY and state[_TAG] == _OUR_TAG and state.size >= _needed(state[_KIND]))


@inline
def _keep(state: Array, place: int, values: State) -> None:
    for k, value in enumerate(values):
        state[place + k] = value


@inline
def _rule(state: Array) -> Rule:
    kind = int(state[_KIND])
    crack = crack_at(state[_CRACK_DISPLACEMENT], state[_CRACK_FORCE]) if kind == TRILINEAR_TAKEDA else NO_CRACK
    return Rule(kind, state[_POST_YIELD], state[_UNLOADING], crack)


@inline
def _start(
    state: Array, status: Status, hysteresis: int, post_yield: float, unloading: float, stiffness: float, force: float
) -> Status:
    """`status` is that of the checks so far. A state that is refused is no longer a started one."""
    least, most = ranges.LEAST_SPRING_VALUE, ranges.GREATEST_SPRING_VALUE
    if status == Status.OK and not (least <= stiffness <= most and least <= force <= most):
        status = Status.BAD_SPRING
    if status != Status.OK:
        if state.size:
            state[_TAG] = 0.0
        return status
    state[_TAG], state[_KIND], state[_POST_YIELD], state[_UNLOADING] = _OUR_TAG, hysteresis, post_yield, unloading
    state[_STIFFNESS], state[_YIELD_FORCE] = stiffness, force
    _keep(state, _COMMITTED, new_spring(_rule(state)))
    _keep(state, _TRIED, new_spring(_rule(state)))
    return Status.OK


@entry_point
def material_size(hysteresis: int) -> int:
    """Tell how large the state of one spring is.

    Args:
        hysteresis: Its rule.

    Returns:
        The count of doubles.
    """
    return _needed(hysteresis)


@entry_point
def material_start(
    state: SpringState, hysteresis: int, post_yield: float, unloading: float, stiffness: float, yield_force: float
) -> Status:
    """Put a spring at rest.

    Args:
        state: The doubles that hold it between calls, which only these functions may change.
        hysteresis: BILINEAR, CLOUGH, MODIFIED_CLOUGH or TAKEDA.
        post_yield: The stiffness after yield as a fraction of the initial one.
        unloading: The exponent β of the rule; 0 for BILINEAR.
        stiffness: In N/m.
        yield_force: In N.

    Returns:
        A `Status`.
    """
    status = check_rule(hysteresis, post_yield, unloading) if state.size >= _needed(hysteresis) else Status.BAD_SIZE
    return _start(state, status, hysteresis, post_yield, unloading, stiffness, yield_force)


@entry_point
def material_start_trilinear(
    state: SpringState,
    post_yield: float,
    unloading: float,
    crack_displacement: float,
    crack_force: float,
    stiffness: float,
    yield_force: float,
) -> Status:
    """Put a spring with the trilinear Takeda rule at rest.

    Args:
        state: Of the size `material_size(TRILINEAR_TAKEDA)`.
        crack_displacement: As a fraction of the yield displacement.
        crack_force: As a fraction of the yield force.
        stiffness: The secant to the yield point, in N/m.
        post_yield, unloading, yield_force: As for `material_start`.

    Returns:
        A `Status`.
    """
    status = Status.BAD_SIZE
    if state.size >= _TRILINEAR_SIZE:
        status = check_trilinear(post_yield, unloading, crack_displacement, crack_force)
        state[_CRACK_DISPLACEMENT], state[_CRACK_FORCE] = crack_displacement, crack_force
    return _start(state, status, TRILINEAR_TAKEDA, post_yield, unloading, stiffness, yield_force)


@entry_point
def material_trial(state: SpringState, displacement: float) -> tuple[Status, float, float]:
    """Move a spring straight from its committed point, on trial.

    Args:
        state: The doubles that hold it between calls, which only these functions may change.
        displacement: Where to, in m.

    Returns:
        The `Status`, the force in N and the tangent stiffness in N/m.
    """
    if not _is_started(state):
        return Status.BAD_STATE, math.nan, math.nan
    if not abs(displacement) <= ranges.FARTHEST_DISPLACEMENT:
        state[_TRIED] = math.nan  # so that an earlier trial is not committed in its place
        return Status.BAD_SAMPLE, math.nan, math.nan
    committed = State(*to_fixed_tuple(state[_COMMITTED:], _STATE_SIZE))
    tried = trial(_rule(state), committed, displacement * (state[_STIFFNESS] / state[_YIELD_FORCE]), state[_MEMORY:])
    _keep(state, _TRIED, tried)
    return Status.OK, tried.force * state[_YIELD_FORCE], tried.tangent * state[_STIFFNESS]


@entry_point
def material_commit(state: SpringState) -> Status:
    """Accept the last trial, unless that was refused. One that is not accepted leaves no trace.

    Args:
        state: The doubles that hold it between calls, which only these functions may change.

    Returns:
        A `Status`.
    """
    if not _is_started(state):
        return Status.BAD_STATE
    if math.isnan(state[_TRIED]):
        return Status.BAD_SAMPLE
    for k in range(_STATE_SIZE):
        state[_COMMITTED + k] = state[_TRIED + k]
    return Status.OK
