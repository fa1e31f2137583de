"""A record at twice its step, four times, and so on, made to load a slow oscillator as the record itself does."""

from ..jit import Array, inline, kernel, routine
from .quiet import CHUNK


@inline
def _at(values: Array, i: int) -> float:
    """Beyond either end, the value there."""
    return float(values[min(max(i, 0), values.size - 1)])


@routine
def _halve(means: Array) -> int:
    """Keep every other value, averaged under a hat twice over lest quick motion pass for slow; and count them."""
    count, before, last = (means.size + 1) // 2, means[0], means[0]
    for j in range(count):
        here, after = means[2 * j], _at(means, 2 * j + 1)
        means[j] = (before + 4.0 * (last + after) + 6.0 * here + _at(means, 2 * j + 2)) * (1.0 / 16.0)
        before, last = here, after
    return count


@inline
def _sharpened(means: Array, j: int) -> float:
    """By as much as the second hat, and the integrator itself, smooth it."""
    return 1.5 * _at(means, j) - 0.25 * (_at(means, j - 1) + _at(means, j + 1))


@kernel
def thin_out(velocity: Array, scratch: Array, grounds: Array, jitters: Array, greatest: Array) -> None:
    """From the record in grounds[0], fill the start of grounds[k] with it at 2**k times its step, where 2**k ≤ CHUNK.

    A jitter is the part of the ground's `velocity` that such a level lacks. jitters[k] gets it at the start of each
    chunk, and greatest[k] its peak in this level or a lower one. `scratch` has two rows as long as the record.
    """
    acc_means, velocity_means = scratch[0], scratch[1]
    for i in range(velocity.size):
        acc_means[i], velocity_means[i] = grounds[0, i], velocity[i]
    peak = 0.0
    for level in range(1, len(grounds)):
        acc_means, velocity_means = acc_means[: _halve(acc_means)], velocity_means[: _halve(velocity_means)]
        for j in range(acc_means.size):
            grounds[level, j] = _sharpened(acc_means, j)
            peak = max(peak, abs(velocity[j << level] - _sharpened(velocity_means, j)))
        for chunk in range(jitters.shape[1]):
            jitters[level, chunk] = velocity[chunk * CHUNK] - _sharpened(velocity_means, chunk * CHUNK >> level)
        greatest[level] = peak
