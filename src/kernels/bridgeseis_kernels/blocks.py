"""Jumping through a record a block of samples at a time. Symbols are those of `oscillator`.

The state at a block's end is linear in that at its start and in its samples: two multiply-adds a sample, with no chain
from one to the next.
"""

import numpy as np

from .bounds import BLOCK
from .jit import Array, inline, routine
from .lanes import LANES, Lanes, load, select, splat, store
from .oscillator import Step, advance

WEIGHT_ROWS = 2 * BLOCK + 2


@inline
def block_count(samples: int) -> int:
    """An even number of blocks that holds the record and a zero after it."""
    return 2 * (samples // (2 * BLOCK) + 1)


@inline
def first_aligned(space: Array) -> int:
    """Where a workspace's first cache line starts, from 0 to 7. Rows of lanes from there on never straddle two."""
    return int(-np.int64(space.ctypes.data) // 8) % 8


@inline
def take_rows(space: Array, rows: int) -> tuple[Array, Array]:
    return space[: rows * LANES].reshape((rows, LANES)), space[rows * LANES :]


@inline
def copy_padded(acc: Array, padded: Array) -> None:
    for i in range(acc.size):
        padded[i] = acc[i]
    for i in range(acc.size, padded.size):
        padded[i] = 0.0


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


@routine
def jump(acc: Array, weights: Array, ends: Array, step: Step, negligible: float) -> None:
    """Store the state at every block's end, for two blocks at a time so that they share the weights."""
    free = _block_step(step, weights)
    x = y = splat(0.0)
    store(ends, 0, x)
    store(ends, 1, y)
    for block in range(0, acc.size // BLOCK, 2):
        a = acc[block * BLOCK :]
        first_x = first_y = second_x = second_y = splat(0.0)
        for i in range(BLOCK + 1):
            for_x, for_y = state_at(weights, i)
            first_x += for_x * a[i]
            first_y += for_y * a[i]
            second_x += for_x * a[BLOCK + i]
            second_y += for_y * a[BLOCK + i]
        x, y = first_x + free.xy * y + free.xx * x, first_y + free.yx * x + free.yy * y
        store(ends, 2 * block + 2, x)
        store(ends, 2 * block + 3, y)
        x, y = second_x + free.xy * y + free.xx * x, second_y + free.yx * x + free.yy * y
        # Decay through a long run of zeros would reach denormal numbers, which are slow.
        alive = abs(x) + abs(y) > negligible
        x, y = select(alive, x, 0.0), select(alive, y, 0.0)
        store(ends, 2 * block + 4, x)
        store(ends, 2 * block + 5, y)
