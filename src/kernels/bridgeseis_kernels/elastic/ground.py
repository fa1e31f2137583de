"""The ground's own motion."""

from ..jit import Array, unfused_kernel


@unfused_kernel
def integrate(acc: Array, dt: float, velocity: Array, displacement: Array) -> None:
    """Fill each row's integrals from rest, exactly for acceleration that is linear between samples."""
    for row in range(len(acc)):
        v = u = velocity[row, 0] = displacement[row, 0] = 0.0
        for i in range(1, acc.shape[1]):
            start, end = acc[row, i - 1], acc[row, i]
            u += dt * v + dt * dt / 6.0 * (2.0 * start + end)
            v += 0.5 * dt * (start + end)
            velocity[row, i], displacement[row, i] = v, u
