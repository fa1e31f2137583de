"""A hysteresis rule as a material for another program's solver. All that it knows is in one array, the caller's."""

import math

from numba.np.unsafe.ndarray import to_fixed_tuple

from .. import ranges
from ..inelastic.hysteresis import MEMORY_SIZE, TAKEDA, Rule, State, at_rest, trial
from ..jit import Array, inline
from .arguments import SpringState, entry_point
from .status import Status, check_rule

_STATE_SIZE = len(State._fields)
_TAG, _KIND, _POST_YIELD, _UNLOADING, _STIFFNESS, _YIELD_FORCE, _COMMITTED = range(7)
_TRIED, _MEMORY = _COMMITTED + _STATE_SIZE, _COMMITTED + 2 * _STATE_SIZE
_OUR_TAG = 7.4e15


@inline
def _needed(hysteresis: float) -> int:
    return _MEMORY + (MEMORY_SIZE if hysteresis == TAKEDA else 0)


@inline
def _is_started(state: Array) -> bool:
    return bool(state.size >= _MEMORY and state[_TAG] == _OUR_TAG and state.size >= _needed(state[_KIND]))


@inline
def _keep(state: Array, place: int, values: State) -> None:
    for k, value in enumerate(values):
        state[place + k] = value


@entry_point
def material_size(hysteresis: int) -> int:
    """How many doubles the state of one spring with that rule needs."""
    return _needed(hysteresis)


@entry_point
def material_start(
    state: SpringState, hysteresis: int, post_yield: float, unloading: float, stiffness: float, yield_force: float
) -> Status:
    """Put a spring at rest. `hysteresis` is BILINEAR, CLOUGH, MODIFIED_CLOUGH or TAKEDA."""
    if state.size:
        state[_TAG] = 0.0
    status = check_rule(hysteresis, post_yield, unloading) if state.size >= _needed(hysteresis) else Status.BAD_SIZE
    if status != Status.OK:
        return status
    least, most = ranges.LEAST_SPRING_VALUE, ranges.GREATEST_SPRING_VALUE
    if not (least <= stiffness <= most and least <= yield_force <= most):
        return Status.BAD_SPRING
    state[_TAG], state[_KIND], state[_POST_YIELD], state[_UNLOADING] = _OUR_TAG, hysteresis, post_yield, unloading
    state[_STIFFNESS], state[_YIELD_FORCE] = stiffness, yield_force
    _keep(state, _COMMITTED, at_rest(0.0))
    _keep(state, _TRIED, at_rest(0.0))
    return Status.OK


@entry_point
def material_trial(state: SpringState, displacement: float) -> tuple[Status, float, float]:
    """The status, force and tangent stiffness after moving straight from the committed point to a displacement."""
    if not _is_started(state):
        return Status.BAD_STATE, math.nan, math.nan
    if not abs(displacement) <= ranges.FARTHEST_DISPLACEMENT:
        state[_TRIED] = math.nan  # so that an earlier trial is not committed in its place
        return Status.BAD_SAMPLE, math.nan, math.nan
    rule = Rule(int(state[_KIND]), state[_POST_YIELD], state[_UNLOADING])
    committed = State(*to_fixed_tuple(state[_COMMITTED:], _STATE_SIZE))
    tried = trial(rule, committed, displacement * (state[_STIFFNESS] / state[_YIELD_FORCE]), state[_MEMORY:])
    _keep(state, _TRIED, tried)
    return Status.OK, tried.force * state[_YIELD_FORCE], tried.tangent * state[_STIFFNESS]


@entry_point
def material_commit(state: SpringState) -> Status:
    """Accept the last trial, unless that was refused. One that is not accepted leaves no trace."""
    if not _is_started(state):
        return Status.BAD_STATE
    if math.isnan(state[_TRIED]):
        return Status.BAD_SAMPLE
    for k in range(_STATE_SIZE):
        state[_COMMITTED + k] = state[_TRIED + k]
    return Status.OK
