"""Symmetric systems of variable bandwidth, as L D Lᵀ without pivoting.

Row i is stored from its first non-zero column up to the diagonal, at values[starts[i] : starts[i + 1]].
"""

import numpy as np

from ..jit import Array, Indices, inline, kernel


@inline
def _dot(one: Array, at: int, other: Array, other_at: int, count: int) -> float:
    total = 0.0
    for k in range(count):
        total += one[np.uint64(at + k)] * other[np.uint64(other_at + k)]  # unsigned, so that no index can wrap round
    return total


@kernel
def factorise(values: Array, starts: Indices) -> int:
    """In place, keeping 1 / D on the diagonal. Returns how many pivots, and so eigenvalues, are not positive."""
    negative = 0
    for i in range(starts.size - 1):
        diagonal = starts[i + 1] - 1
        first = i - (diagonal - starts[i])
        for j in range(first + 1, i):
            count = min(j - first, starts[j + 1] - 1 - starts[j])
            values[diagonal - i + j] -= _dot(values, diagonal - i + j - count, values, starts[j + 1] - 1 - count, count)
        pivot = values[diagonal]
        for j in range(first, i):
            entry = values[diagonal - i + j]
            values[diagonal - i + j] = entry * values[starts[j + 1] - 1]
            pivot -= entry * values[diagonal - i + j]
        negative += not pivot > 0.0
        values[diagonal] = 1.0 / pivot
    return negative


@kernel
def solve(factors: Array, starts: Indices, vector: Array) -> None:
    """In place."""
    size = starts.size - 1
    for i in range(size):
        count = starts[i + 1] - 1 - starts[i]
        vector[i] -= _dot(factors, starts[i], vector, i - count, count)
    for i in range(size):
        vector[i] *= factors[starts[i + 1] - 1]
    for i in range(size - 1, 0, -1):
        count, known = starts[i + 1] - 1 - starts[i], vector[i]
        for k in range(count):
            vector[np.uint64(i - count + k)] -= known * factors[np.uint64(starts[i] + k)]
