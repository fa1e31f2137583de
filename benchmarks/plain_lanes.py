"""What the lanes give without jumps and bounds, and the most that they could give."""

import math

import numba

from bridgeseis_kernels import jit
from bridgeseis_kernels.elastic.oscillator import Peaks, advance, exact_step, raised
from bridgeseis_kernels.lanes import LANES, load, splat, store


@numba.njit(**jit.OPTIONS)
def elastic(acc, dt, periods, damping, out):
    """Fills out with PSA, ω SV and SA, stepping through every sample. The periods fill whole rows of lanes."""
    for row in range(periods.size // LANES):
        step = exact_step(2.0 * math.pi * dt / load(periods, row), splat(damping))
        x = y = splat(0.0)
        peaks = Peaks(x, x, x)
        for i in range(acc.size - 1):
            x, y = advance(step, x, y, acc[i], acc[i + 1])
            peaks = raised(peaks, x, y, splat(damping))
        for quantity, peak in enumerate((peaks.x, peaks.y, peaks.absolute)):
            store(out[quantity], row, peak)


@numba.njit(**jit.OPTIONS)
def multiply_adds(rows, repeats):
    """6 * LANES * repeats of them, in independent chains."""
    half = load(rows, 6)
    a, b, c, d, e, f = load(rows, 0), load(rows, 1), load(rows, 2), load(rows, 3), load(rows, 4), load(rows, 5)
    for _ in range(repeats):
        a, b, c = a * half + half, b * half + half, c * half + half
        d, e, f = d * half + half, e * half + half, f * half + half
    store(rows, 0, a + b + c + d + e + f)
