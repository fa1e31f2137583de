"""Plain compiled loops, to measure the kernels against where no other program is installed.

Each does one oscillator or one bridge at a time, as a textbook would, and shares no code with the kernels.
"""

import numba
import numpy as np
from scipy.linalg import expm

compiled = numba.njit(error_model="numpy")


def exact_steps(dt, periods, damping):
    """For each period, the matrix from (u, v, ground acceleration, its slope) to the next (u, v)."""
    systems = np.zeros((periods.size, 4, 4))
    omega = 2 * np.pi / periods
    systems[:, 0, 1], systems[:, 1, 2], systems[:, 2, 3] = 1, -1, 1
    systems[:, 1, 0], systems[:, 1, 1] = -(omega**2), -2 * damping * omega
    return expm(systems * dt)[:, :2].copy()


@numba.njit(inline="always")
def _advance(step, u, v, acc, slope):
    return (
        step[0, 2] * acc + step[0, 3] * slope + step[0, 0] * u + step[0, 1] * v,
        step[1, 2] * acc + step[1, 3] * slope + step[1, 0] * u + step[1, 1] * v,
    )


@compiled
def elastic(acc, dt, periods, damping, steps):
    """SD, SV and SA at the samples."""
    peaks, rate = np.zeros((3, periods.size)), 1 / dt
    for k, step in enumerate(steps):
        omega = 2 * np.pi / periods[k]
        u = v = sd = sv = sa = 0.0
        for i in range(acc.size - 1):
            u, v = _advance(step, u, v, acc[i], (acc[i + 1] - acc[i]) * rate)
            sd, sv, sa = max(sd, abs(u)), max(sv, abs(v)), max(sa, abs(omega * omega * u + 2 * damping * omega * v))
        peaks[:, k] = sd, sv, sa
    return peaks


@compiled
def rotated(first, second, dt, steps):
    """SD in each of 180 directions."""
    peaks, cos, sin = (
        np.zeros((len(steps), 180)),
        np.cos(np.radians(np.arange(180))),
        np.sin(np.radians(np.arange(180))),
    )
    for k, step in enumerate(steps):
        u = v = other_u = other_v = 0.0
        for i in range(first.size - 1):
            u, v = _advance(step, u, v, first[i], (first[i + 1] - first[i]) / dt)
            other_u, other_v = _advance(step, other_u, other_v, second[i], (second[i + 1] - second[i]) / dt)
            for angle in range(180):
                peaks[k, angle] = max(peaks[k, angle], abs(cos[angle] * u + sin[angle] * other_u))
    return peaks


SPRING = np.dtype([(name, "f8") for name in ("displacement", "force", "side", "origin", "positive", "negative")])


@numba.njit(inline="always")
def _clough(spring, displacement, post_yield):
    """Move a spring of unit stiffness and strength, which starts with side, positive and negative at 1."""
    force = spring.force + displacement - spring.displacement
    if force * spring.side < 0:
        spring.side, spring.origin = -spring.side, spring.displacement - spring.force
    x, origin = spring.side * displacement, spring.side * spring.origin
    peak = spring.positive if spring.side > 0 else spring.negative
    if x > peak:
        limit = 1 + post_yield * (x - 1)
        if spring.side > 0:
            spring.positive = x
        else:
            spring.negative = x
    else:
        limit = (1 + post_yield * (peak - 1)) * (x - origin) / (peak - origin)
    spring.displacement, spring.force = displacement, spring.side * min(spring.side * force, limit)
    return spring.force


@compiled
def _at_rest(count):
    springs = np.zeros(count, SPRING)
    for spring in springs:
        spring.side = spring.positive = spring.negative = 1.0
    return springs


@compiled
def clough(acc, dt, periods, damping, strengths, post_yield):
    """Peak displacements by central differences, at one step a sample."""
    peaks, springs = np.zeros(periods.size), _at_rest(periods.size)
    for k in range(periods.size):
        angle = 2 * np.pi * dt / periods[k]
        drag, scale = damping * angle, 1 / strengths[k]
        keep, gain = (1 - drag) / (1 + drag), angle * angle / (1 + drag)
        displacement = move = force = peak = 0.0
        for a in acc:
            move = keep * move - gain * (a * scale + force)
            displacement += move
            force = _clough(springs[k], displacement, post_yield)
            peak = max(peak, abs(displacement))
        peaks[k] = peak * strengths[k] * (dt / angle) ** 2
    return peaks


@compiled
def girder(acc, dt, substeps, masses, stiffnesses, strengths, damping, post_yield, gap, contact, contact_strength):
    """The peak displacements of Clough piers in a row, with a yielding stopper between each two."""
    count, step = masses.size, dt / substeps
    springs, dashpots, yields = _at_rest(count), 2 * damping * np.sqrt(masses * stiffnesses), strengths / stiffnesses
    u, v, forces, peaks = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)
    upper, lower, give = np.full(count, gap), np.full(count, -gap), contact_strength / contact
    for i in range(acc.size - 1):
        for part in range(substeps):
            ground = acc[i] + (acc[i + 1] - acc[i]) * part / substeps
            for k in range(count):
                forces[k] = strengths[k] * _clough(springs[k], u[k] / yields[k], post_yield) + dashpots[k] * v[k]
            for k in range(1, count):
                opening = u[k] - u[k - 1]
                upper[k], lower[k] = max(upper[k], opening - give), min(lower[k], opening + give)
                force = contact * (max(opening - upper[k], 0.0) + min(opening - lower[k], 0.0))
                forces[k] += force
                forces[k - 1] -= force
            for k in range(count):
                v[k] -= step * (forces[k] / masses[k] + ground)
                u[k] += step * v[k]
                peaks[k] = max(peaks[k], abs(u[k]))
    return peaks
