"""A bank of linear oscillators that is fed a record in pieces. All that it knows is in one array, the caller's.

With no sight of what is to come, it steps through every sample. The array holds no addresses, so it may be copied.
"""

from typing import NamedTuple

import numpy as np

from ..elastic.between import CONTINUOUS, SEARCH_ROWS, looks_between, plan_search, search_steps
from ..elastic.bounds import step_limits, under
from ..elastic.crests import settle
from ..elastic.loads import BLOCK, Load
from ..elastic.oscillator import Group, Step, advance, higher, load_peaks, raised, sizes_of, store_peaks
from ..elastic.spectrum import DAMPING, LAST_X, LAST_Y, OUTCOME_ROWS, PERIOD, report, take_group
from ..jit import Array, inline, routine
from ..lanes import LANES, all_of, any_of, load, select, store
from ..ranges import NEGLIGIBLE
from ..views import shaped
from .arguments import ByOscillator, Samples, Space, Table, entry_point
from .status import LARGEST_COUNT, Status, check_oscillators, check_samples, fits, refuse

# The head of a state. Rows of scratch follow it, and then the rows of each group.
_TAG, _COUNT, _RULE, _STARTED, _LAST_SAMPLE, _GROUND_PEAK, _WINDOW = range(7)
_HEAD = _WINDOW + BLOCK + 2
_OUR_TAG = 7.3e15 + LANES
_STEP, _ANGLE, _PER_ANGLE, _TILT, _GROUP_ROWS = (OUTCOME_ROWS + row for row in (0, 8, 9, 10, 11))


class _Bank(NamedTuple):
    rule: int
    window: Array  # the last sample fed, and up to BLOCK new ones
    search: Array
    spare: Array  # the rows of one more group
    groups: Array


@inline
def _needed(count: int) -> int:
    return _HEAD + LANES * (SEARCH_ROWS + _GROUP_ROWS * (1 + (count + LANES - 1) // LANES))


@inline
def _is_started(state: Array) -> bool:
    return bool(
        state.size > _HEAD
        and state[_TAG] == _OUR_TAG
        and 0 < state[_COUNT] < state.size
        and state.size >= _needed(int(state[_COUNT]))
    )


@routine
def _bank(state: Array) -> _Bank:
    rows = state[_HEAD + LANES * SEARCH_ROWS :]
    return _Bank(
        int(state[_RULE]),
        state[_WINDOW : _WINDOW + BLOCK + 1],
        shaped(state[_HEAD:], (SEARCH_ROWS, LANES)),
        shaped(rows, (_GROUP_ROWS, LANES)),
        shaped(rows[_GROUP_ROWS * LANES :], ((int(state[_COUNT]) + LANES - 1) // LANES, _GROUP_ROWS, LANES)),
    )


@inline
def _group(rows: Array) -> Group:
    free = load(rows, _STEP), load(rows, _STEP + 1), load(rows, _STEP + 2), load(rows, _STEP + 3)
    forced = load(rows, _STEP + 4), load(rows, _STEP + 5), load(rows, _STEP + 6), load(rows, _STEP + 7)
    return Group(
        Step(*free, *forced), load(rows, _ANGLE), load(rows, DAMPING), load(rows, _PER_ANGLE), load(rows, _TILT)
    )


@routine
def _shake(bank: _Bank, groups: Array, steps: int, ground_peak: float) -> None:
    """Take some groups through the first steps of the window."""
    a, height, slope = bank.window[: steps + 1], abs(bank.window[0]), 0.0
    for i in range(steps):
        height, slope = max(height, abs(a[i + 1])), max(slope, abs(a[i + 1] - a[i]))
    for number in range(len(groups)):
        rows = groups[number]
        group, first_x, first_y = _group(rows), load(rows, LAST_X), load(rows, LAST_Y)
        x, y, top = first_x, first_y, sizes_of(first_x, first_y, group.damping)
        for i in range(steps):
            x, y = advance(group.step, x, y, a[i], a[i + 1])
            top = raised(top, x, y, group.damping)
        peaks = higher(load_peaks(rows, 0), top)
        store_peaks(rows, 0, peaks)
        alive = abs(x) + abs(y) > NEGLIGIBLE * ground_peak
        store(rows, LAST_X, select(alive, x, 0.0))
        store(rows, LAST_Y, select(alive, y, 0.0))
        if any_of(looks_between(bank.rule, group.angle)) and not all_of(
            under(top, step_limits(peaks, group, height, slope))
        ):
            search, own = plan_search(group, bank.rule, bank.search, rows), Load(height, 0.0, slope, 0.0, 0.0, 0.0)
            settle(search.crests, search_steps(group, search, 0, a, own, first_x, first_y))


@entry_point
def stream_size(oscillators: int) -> int:
    """Tell how large the state of a bank of linear oscillators is.

    Args:
        oscillators: How many it has.

    Returns:
        The count of doubles.
    """
    return _needed(int(oscillators)) if 0 < oscillators <= LARGEST_COUNT else 0


@entry_point
def stream_start(state: Space, dt: float, periods: ByOscillator, dampings: ByOscillator, peaks: int) -> Status:
    """Put a bank of linear oscillators at rest.

    Args:
        state: The doubles that hold it between calls, which only these functions may change.
        dt: The time step in s.
        periods, dampings, peaks: As for `response_spectrum`.

    Returns:
        A `Status`.
    """
    if state.size:
        state[_TAG] = 0.0
    status = check_oscillators(dt, periods, dampings, peaks) if state.size >= _needed(periods.size) else Status.BAD_SIZE
    if status != Status.OK:
        return status
    for i in range(_needed(periods.size)):
        state[i] = 0.0
    state[_TAG], state[_COUNT], state[_RULE] = _OUR_TAG, periods.size, peaks
    groups = _bank(state).groups
    for number in range(len(groups)):
        rows = groups[number]
        for lane in range(LANES):
            k = min(number * LANES + lane, periods.size - 1)
            rows[PERIOD, lane], rows[DAMPING, lane] = periods[k], dampings[k]
        group = take_group(rows, np.float64(dt))
        for row, value in enumerate(group.step):
            store(rows, _STEP + row, value)
        store(rows, _ANGLE, group.angle)
        store(rows, _PER_ANGLE, group.per_angle)
        store(rows, _TILT, group.tilt)
    return Status.OK


@entry_point
def stream_feed(state: Space, acc: Samples) -> Status:
    """Take in the next samples, however many. A piece that is refused changes nothing.

    Args:
        state: The doubles that hold it between calls, which only these functions may change.
        acc: The ground acceleration in m/s².

    Returns:
        A `Status`.
    """
    status = check_samples(acc) if _is_started(state) else Status.BAD_STATE
    if status != Status.OK or acc.size == 0:
        return status
    bank, first = _bank(state), 0
    if not state[_STARTED]:  # the oscillators are at rest at the first sample
        state[_STARTED], state[_LAST_SAMPLE], state[_GROUND_PEAK], first = 1.0, acc[0], abs(np.float64(acc[0])), 1
    for start in range(first, acc.size, BLOCK):
        steps = min(BLOCK, acc.size - start)
        bank.window[0] = state[_LAST_SAMPLE]
        for i in range(steps):
            bank.window[i + 1] = state[_LAST_SAMPLE] = acc[start + i]
            state[_GROUND_PEAK] = max(state[_GROUND_PEAK], abs(bank.window[i + 1]))
        _shake(bank, bank.groups, steps, state[_GROUND_PEAK])
    return Status.OK


@entry_point
def stream_peaks(state: Space, out: Table) -> Status:
    """Give the spectrum of the samples so far. Feeding may go on afterwards.

    Args:
        state: The doubles that hold it between calls, which only these functions may change.
        out: As for `response_spectrum`.

    Returns:
        A `Status`.
    """
    if not _is_started(state):
        return refuse(out, Status.BAD_STATE)
    if not fits(out, int(state[_COUNT])):
        return refuse(out, Status.BAD_SIZE)
    bank = _bank(state)
    for number in range(len(bank.groups)):
        for row in range(_GROUP_ROWS):
            store(bank.spare, row, load(bank.groups[number], row))
        if bank.rule == CONTINUOUS:  # one more step takes the load to zero
            bank.window[0], bank.window[1] = state[_LAST_SAMPLE], 0.0
            _shake(bank, shaped(bank.spare, (1, _GROUP_ROWS, LANES)), 1, state[_GROUND_PEAK])
        for k in range(number * LANES, min((number + 1) * LANES, out.shape[1])):
            report(bank.spare, k % LANES, bank.rule, state[_GROUND_PEAK], out, k)
    return Status.OK
