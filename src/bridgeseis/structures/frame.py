"""Plane frames of beams, stays and springs, and their linear behaviour about a state of axial force."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arguments import Array, number, whole_number
from ..errors import InputError
from .modes import Modes, modes_from

Indices = NDArray[np.int64]
X, Y, ROTATION = range(3)
_FIRST_TRY = 24
_MOST_FOR_DENSE = 6000


class Members(NamedTuple):
    """One value for each member. A stay has no bending stiffness."""

    nodes: Indices  # (member, 2)
    axial_stiffness: Array
    bending_stiffness: Array
    tension: Array  # that which stiffens or softens it


class Springs(NamedTuple):
    """Along x, between two nodes; a second node of -1 is the ground."""

    nodes: Indices
    stiffness: Array


@dataclass(frozen=True, eq=False)
class Frame:
    """Nodes are numbered so that joined ones are near each other, which keeps the matrices' band narrow."""

    points: Array  # (node, 2)
    fixed: NDArray[np.bool_]  # (node, 3): x, y and rotation
    masses: Array  # by node, in both translations
    members: Members
    springs: Springs

    @functools.cached_property
    def size(self) -> int:
        return int(np.count_nonzero(~self.fixed))

    @functools.cached_property
    def equations(self) -> Indices:
        """Axes (node, direction), with a last row for the ground. What is fixed has the spare number `size`."""
        numbers = np.full((len(self.points) + 1, 3), self.size, dtype=np.int64)
        numbers[:-1][~self.fixed] = np.arange(self.size)
        return numbers

    @property
    def member_equations(self) -> Indices:
        return self.equations[self.members.nodes].reshape(-1, 6)

    @property
    def chords(self) -> Array:
        return np.asarray(self.points[self.members.nodes[:, 1]] - self.points[self.members.nodes[:, 0]])

    def at_nodes(self, vectors: Array) -> Array:
        """From axes (equation, ...) to (node, direction, ...)."""
        return np.concatenate([vectors[: self.size], np.zeros((1, *vectors.shape[1:]))])[self.equations[:-1]]

    @functools.cached_property
    def _strains(self) -> tuple[Array, Array]:
        """Each member's extension, end rotations and chord rotation per end displacement, and their stiffness."""
        length = np.hypot(*self.chords.T)
        (cos, sin), zero = self.chords.T / length, np.zeros(length.size)
        chord = np.array([sin, -cos, zero, -sin, cos, zero]).T / length[:, None]
        shape = np.stack(
            [np.array([-cos, -sin, zero, cos, sin, zero]).T, np.eye(6)[2] - chord, np.eye(6)[5] - chord, chord], axis=1
        )
        stiffness = np.zeros((length.size, 4, 4))
        stiffness[:, 0, 0], stiffness[:, 3, 3] = self.members.axial_stiffness / length, self.members.tension * length
        stiffness[:, 1:3, 1:3] = np.multiply.outer(self.members.bending_stiffness / length, [[4.0, 2.0], [2.0, 4.0]])
        return shape, stiffness

    def member_forces(self, vectors: Array) -> Array:
        """The axial force and the two anticlockwise end moments, with axes (member, 3, vector)."""
        shape, stiffness = self._strains
        ends = self.at_nodes(vectors)[self.members.nodes].reshape(len(shape), 6, -1)
        return np.asarray((stiffness @ shape)[:, :3] @ ends)

    def _band(self) -> Array:
        """The stiffness matrix's diagonal and those below it, as LAPACK stores them."""
        shape, stiffness = self._strains
        pairs = [
            (self.member_equations, shape.swapaxes(1, 2) @ stiffness @ shape),
            (
                self.equations[self.springs.nodes, X],
                np.multiply.outer(self.springs.stiffness, [[1.0, -1.0], [-1.0, 1.0]]),
            ),
        ]
        places, values = [], []
        for equations, matrices in pairs:
            row, column = equations[:, :, None], equations[:, None, :]
            kept = (row >= column) & (row < self.size)
            places.append(((row - column) * self.size + column)[kept])
            values.append(matrices[kept])
        place = np.concatenate(places)
        return (
            np.bincount(place, np.concatenate(values), (place.max() // self.size + 1) * self.size)
            .reshape(-1, self.size)
            .astype(np.float64)
        )

    def modes(self, count: int | None = None, *, mass_fraction: float | None = None) -> Modes:
        """The first `count` modes, or enough for a fraction of the mass along x; with both, whichever are more."""
        from scipy.linalg.lapack import dpbtrf, dpbtrs
        from scipy.sparse.linalg import LinearOperator, eigsh

        factor, failed = dpbtrf(self._band(), lower=1)
        if failed:
            raise InputError("the frame buckles under its dead load, or is a mechanism; stiffen its towers or girder")
        masses, influence = (
            np.multiply.outer(values, along)[~self.fixed]
            for values, along in ((self.masses, [1.0, 1.0, 0.0]), (np.ones(self.masses.size), [1.0, 0.0, 0.0]))
        )
        moving = np.flatnonzero(masses)
        root = np.sqrt(masses[moving])

        def displaced(vectors: Array) -> Array:
            loads = np.zeros((self.size, *vectors.shape[1:]), order="F")
            loads[moving] = (root * vectors.T).T
            return np.asarray(dpbtrs(factor, loads, lower=1, overwrite_b=1)[0])

        # The eigenvalues of √M K⁻¹ √M are 1 / ω², so the lowest modes converge first and massless rotations drop out.
        flexibility = LinearOperator(
            (root.size, root.size), lambda vector: root * displaced(vector.ravel())[moving], dtype=float
        )
        fraction = 0.0 if mass_fraction is None else number(mass_fraction, "mass_fraction", above=0.0, most=1.0)
        wanted = max(_FIRST_TRY * (fraction > 0.0), 1 if count is None else whole_number(count, "count of modes"))
        while True:
            if wanted < root.size // 4 and (count or mass_fraction):
                start = np.cos(np.arange(root.size) ** 2.0)  # of no symmetry, and the same every time
                values, vectors = eigsh(flexibility, wanted, v0=start, tol=1e-9)
            elif root.size > _MOST_FOR_DENSE:
                raise InputError("that many modes of so fine a frame are too many; ask for fewer, or a coarser mesh")
            else:
                values, vectors = np.linalg.eigh(root[:, None] * displaced(np.eye(root.size))[moving])
            values = np.maximum(values[::-1], 1e-16 * values[-1])
            found = modes_from(1.0 / values, displaced(vectors[:, ::-1]), masses, influence)
            if values.size == root.size or found.cumulative_fraction[-1] >= fraction:
                return found.first(count, mass_fraction)
            wanted *= 2
