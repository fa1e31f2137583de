"""Lanczos's method on √M K⁻¹ √M, whose eigenvalues are 1 / ω²: the lowest modes come first."""

import math

from .jit import Array, Indices, inline, kernel
from .lanes import LANES, load, splat, store, total
from .skyline import solve


@inline
def _dot(one: Array, other: Array) -> float:
    sums = splat(0.0)
    for row in range(one.size // LANES):
        sums += load(one, row) * load(other, row)
    return total(sums)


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
        for _ in range(2):  # against every earlier row, and twice, or rounding would bring back modes already found
            for k in range(j, -1, -1):
                share = _dot(new, basis[k])
                for row in range(roots.size // LANES):
                    store(new, row, load(new, row) - share * load(basis[k], row))
        length = tridiagonal[1, j] = math.sqrt(_dot(new, new))
        for i in range(roots.size):
            new[i] *= 1.0 / max(length, 1e-300)
