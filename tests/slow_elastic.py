"""A slow reference for linear oscillators that shares nothing with the kernels.

The state (u, v, ground acceleration, its slope) is advanced by mpmath's matrix exponential, and peaks are read off
dense grids.
"""

import math

import mpmath
import numpy as np


def transition(period, damping, seconds):
    with mpmath.workdps(40):
        omega = 2 * mpmath.pi / period
        system = mpmath.matrix([[0, 1, 0, 0], [-(omega**2), -2 * damping * omega, -1, 0], [0, 0, 0, 1], [0, 0, 0, 0]])
        return np.array(mpmath.expm(system * seconds).tolist(), dtype=float)


def states(acc, dt, period, damping):
    """The state at each sample."""
    matrix = transition(period, damping, dt)[:2]
    out = np.zeros((len(acc), 4))
    out[:, 2] = acc
    out[:-1, 3] = np.diff(acc) / dt
    for i in range(1, len(acc)):
        out[i, :2] = matrix @ out[i - 1]
    return out


def outputs(period, damping):
    """Turns a state into displacement, velocity and absolute acceleration."""
    omega = 2 * math.pi / period
    return np.array([[1, 0, 0, 0], [0, 1, 0, 0], [-(omega**2), -2 * damping * omega, 0, 0]])


def _divided(starts, period, damping, seconds, parts):
    """The states at both ends of equal parts of the span that follows each start; shape (start, parts + 1, 4)."""
    powers, leap = np.eye(4)[None], transition(period, damping, seconds / parts)
    while len(powers) <= parts:
        powers, leap = np.concatenate([powers, powers @ leap]), leap @ leap
    return np.einsum("kij,sj->ski", powers[: parts + 1], starts, optimize=True)


def _dense_peaks(starts, period, damping, seconds):
    parts = max(64, math.ceil(2 * math.pi * seconds / period * (1 + 2 * damping) / 0.05))
    coarse = _divided(starts, period, damping, seconds, parts)
    peaks = []
    for row in outputs(period, damping):
        sizes = np.abs(coarse @ row)
        ends = np.maximum(sizes[:, 1:], sizes[:, :-1])
        best = np.argsort(ends, axis=None)[-2000:]
        fine = _divided(coarse[:, :-1].reshape(-1, 4)[best], period, damping, seconds / parts, 128)
        peaks.append(np.abs(fine @ row).max())
    return np.array(peaks)


def peaks(acc, dt, period, damping, rule):
    """SD, SV and SA."""
    if rule == "continuous":
        history = states(np.append(acc, 0.0), dt, period, damping)
        free = _dense_peaks(history[-1:], period, damping, 4 * period)
        return np.maximum(free, _dense_peaks(history[:-1], period, damping, dt))
    history = states(acc, dt, period, damping)
    if rule == "peer" and len(acc) > 1:
        history = _divided(history[:-1], period, damping, dt, math.ceil(10 * dt / period - 1e-9)).reshape(-1, 4)
    return np.abs(history @ outputs(period, damping).T).max(axis=0)
