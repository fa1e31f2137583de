"""How many steps of integration a yielding oscillator takes for each step of a record."""

import math

from ..jit import Array, Indices, inline, kernel

#: The default sub-step is at most this fraction of the period, and at most this many seconds.
_STEPS_PER_PERIOD, _LONGEST_STEP = 100, 0.01


@inline
def on_ladder(needed: float) -> int:
    """Round a count up to 1, 2, 3, 4, 6, 8, 12, ... so that neighbouring periods can share lanes."""
    needed *= 1.0 - 1e-9
    count = 1
    while count < needed:
        count *= 2
    return 3 * (count // 4) if count >= 4 and 3 * (count // 4) >= needed else count


@kernel
def fill_substeps(dt: float, periods: Array, dampings: Array, asked: int, out: Indices) -> None:
    """Each oscillator's own count: the one asked for if that is stable, or with 0 one that is accurate."""
    for k in range(periods.size):
        cycles = dt / periods[k] * max(1.0, 2.0 * dampings[k])  # of the oscillator's quickest motion, in one step
        stable = 2.0 * math.pi * cycles  # half the limit of stability
        if asked == 0:
            out[k] = on_ladder(max(_STEPS_PER_PERIOD * cycles, dt / _LONGEST_STEP))
        else:
            out[k] = on_ladder(stable) if stable > asked else asked
