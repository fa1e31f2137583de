"""Lanczos's method on √M K⁻¹ √M, whose eigenvalues are 1 / ω²: the lowest modes come first."""

import math

from ..jit import Array, Indices, inline, kernel
from ..lanes import LANES, load, splat, store, total
from .skyline import solve


@inline
def _dot(one: Array, other: Array) -> float:
    sums = splat(0.0)
    for row in range(one.size // LANES):
        sums += load(one, row) * load(other, row)
    return total(sums)


@inline
def _orthogonalise(vector: Array, rows: Array) -> float:
    """Take out the vector's share of each row, and return its length."""
    for k in range(len(rows) - 1, -1, -1):
        share = _dot(vector, rows[k])
        for row in range(vector.size // LANES):
            store(vector, row, load(vector, row) - share * load(rows[k], row))
    return math.sqrt(_dot(vector, vector))


@kernel
def extend_basis(factors: Array, starts: Indices, roots: Array, basis: Array, tridiagonal: Array, done: int) -> None:
    """Fill the orthonormal rows of `basis` after row `done`, and the diagonal and the one beside it in `tridiagonal`.

    `roots` holds √M. Like the rows, it is padded with zeros to whole lanes.
    """
    for j in range(done, len(basis) - 1):
        new = basis[j + 1]
        for i in range(roots.size):
            new[i] = roots[i] * basis[j, i]
        solve(factors, starts, new)
        for i in range(roots.size):
            new[i] *= roots[i]
        tridiagonal[0, j] = _dot(new, basis[j])
        # In exact arithmetic the last two rows would do, but rounding brings back modes already found. A sweep that
        # takes much away leaves rounding of its own, and is repeated.
        length = _orthogonalise(new, basis[max(j - 1, 0) : j + 1])
        for _ in range(2):
            before, length = length, _orthogonalise(new, basis[: j + 1])
            if length > 0.9 * before:
                break
        tridiagonal[1, j] = length
        for i in range(roots.size):
            new[i] *= 1.0 / max(length, 1e-300)
