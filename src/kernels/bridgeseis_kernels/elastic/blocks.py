"""Jumping through a record a block of samples at a time. Symbols are those of `oscillator`.

The state at a block's end is linear in that at its start and in its samples: two multiply-adds a sample, with no chain
from one to the next.
"""

import numpy as np

from ..jit import Array, inline, routine
from ..lanes import LANES, Lanes, load, select, splat, store
from ..ranges import NEGLIGIBLE
from ..views import shaped
from .loads import BLOCK, STRETCH, blocks_in
from .oscillator import Group, Step, advance, raised, sizes_of, store_peaks

assert STRETCH == 6, "`_own_response` and `block_count` are written for six"
WEIGHT_ROWS = 2 * BLOCK + 2


@inline
def first_aligned(space: Array) -> int:
    """Where a workspace's first cache line starts, from 0 to 7. Rows of lanes from there on never straddle two."""
    return int(-np.int64(space.ctypes.data) // 8) % 8


@inline
def take_rows(space: Array, rows: int) -> tuple[Array, Array]:
    return shaped(space, (rows, LANES)), space[rows * LANES :]


@inline
def state_at(ends: Array, block: int) -> tuple[Lanes, Lanes]:
    return load(ends, 2 * block), load(ends, 2 * block + 1)


@inline
def state_after(acc: Array, ends: Array, step: Step, steps: int) -> tuple[Lanes, Lanes]:
    x, y = state_at(ends, steps // BLOCK)
    for i in range(steps - steps % BLOCK, steps):
        x, y = advance(step, x, y, acc[i], acc[i + 1])
    return x, y


@inline
def _block_step(step: Step, weights: Array) -> Step:
    """Fill the weights, and return the step of a free vibration over a whole block."""
    zero, one = splat(0.0), splat(1.0)
    xx, xy, yx, yy = one, zero, zero, one
    x_start, y_start = zero, zero
    for i in range(BLOCK, 0, -1):
        store(weights, 2 * i, x_start + xx * step.x_end + xy * step.y_end)
        store(weights, 2 * i + 1, y_start + yx * step.x_end + yy * step.y_end)
        x_start, y_start = xx * step.x_start + xy * step.y_start, yx * step.x_start + yy * step.y_start
        xx, xy = xx * step.xx + xy * step.yx, xx * step.xy + xy * step.yy
        yx, yy = yx * step.xx + yy * step.yx, yx * step.xy + yy * step.yy
    store(weights, 0, x_start)
    store(weights, 1, y_start)
    return Step(xx, xy, yx, yy, zero, zero, zero, zero)


@inline
def _own_response(a: Array, weights: Array, ends: Array, row: int) -> None:
    """Store x (row 0) or y (row 1) at the ends of the six blocks of a stretch, each started from rest.

    Six sums share each weight. They keep the multipliers busy, and just fit the sixteen registers of AVX2.
    """
    one = two = three = four = five = six = splat(0.0)
    for i in range(BLOCK + 1):
        weight = load(weights, 2 * i + row)
        one += weight * a[i]
        two += weight * a[BLOCK + i]
        three += weight * a[2 * BLOCK + i]
        four += weight * a[3 * BLOCK + i]
        five += weight * a[4 * BLOCK + i]
        six += weight * a[5 * BLOCK + i]
    for k, response in enumerate((one, two, three, four, five, six)):
        store(ends, 2 * k + 2 + row, response)


@routine
def jump(acc: Array, steps: int, weights: Array, ends: Array, tops: Array, group: Group, peak: float) -> None:
    """For each stretch that holds any of the steps, store the states at its blocks' ends, and the peaks among them."""
    free = _block_step(group.step, weights)
    x = y = splat(0.0)
    store(ends, 0, x)
    store(ends, 1, y)
    for first in range(0, blocks_in(steps), STRETCH):
        states = ends[2 * first :]
        for row in range(2):
            _own_response(acc[first * BLOCK :], weights, states, row)
        top = sizes_of(x, y, group.damping)
        for k in range(1, STRETCH + 1):
            own_x, own_y = state_at(states, k)
            x, y = own_x + free.xy * y + free.xx * x, own_y + free.yx * x + free.yy * y
            store(states, 2 * k, x)
            store(states, 2 * k + 1, y)
            top = raised(top, x, y, group.damping)
        store_peaks(tops, first // STRETCH, top)
        alive = abs(x) + abs(y) > NEGLIGIBLE * peak
        x, y = select(alive, x, 0.0), select(alive, y, 0.0)
