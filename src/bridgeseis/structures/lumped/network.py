"""A lumped-mass model as the solver takes it: numbered nodes, and a table of the links between them."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis_kernels.lumped import integrator, links

from ...support.arguments import Array
from ...support.limits import check_memory, check_work

#: Stands for a spring that never yields.
UNYIELDING = 1e100


class Connection(NamedTuple):
    """A link between two nodes, in the kernel's terms. The fields from `stiffness` on are its rows up to DASHPOT."""

    first: int
    second: int
    kind: int  # a hysteresis rule's, LINEAR or GAP
    stiffness: float
    strength: float = UNYIELDING
    post_yield: float = 0.0
    unloading: float = 0.0
    clearance: float = 0.0
    dashpot: float = 0.0


class Network(NamedTuple):
    """A checked model, as the kernel takes it. Supports are the first nodes."""

    supports: int
    masses: Array
    ends: NDArray[np.int64]  # by link: first node, second node, kind
    properties: Array  # by link: the kernel's rows up to DASHPOT
    longest_period: float
    #: What ties the most loosely tied mass to the ground, while the gaps are open.
    held_by: Literal["springs", "dashpots", "nothing"] = "springs"
    #: The shortest and the longest period that matter to its response, which the motions must hold.
    periods: tuple[float, float] = (math.inf, 0.0)

    @classmethod
    def joining(cls, supports: int, masses: Array, connections: Sequence[Connection]) -> "Network":
        """With its periods still to be filled in."""
        ends = [(each.first, each.second, each.kind) for each in connections]
        properties = [
            (each.stiffness, each.strength, each.post_yield, each.unloading, each.clearance, each.dashpot)
            for each in connections
        ]
        return cls(supports, masses, np.array(ends, dtype=np.int64), np.array(properties, dtype=np.float64), 0.0)

    @property
    def joined_nodes(self) -> NDArray[np.int64]:
        """Axes (link, end)."""
        return self.ends[:, [integrator.FIRST, integrator.SECOND]]

    @property
    def kinds(self) -> NDArray[np.int64]:
        return self.ends[:, integrator.KIND]

    def check_size(self, copies: int) -> None:
        """Refuse a model whose dense matrices, with so many `copies` of each, would be too large to hold or solve."""
        masses, count = self.masses.size, len(self.ends)
        what, advice = f"a model of {masses:,} masses and {count:,} links", "lump it into fewer"
        check_work(what, 0.1 * masses**2 * (masses + count), advice)
        check_memory(what, count * self.supports + copies * masses * (masses + count), advice)

    def deformations(self) -> Array:
        """Of each link, per displacement of each mass."""
        shape = np.zeros((len(self.ends), self.supports + self.masses.size))
        np.put_along_axis(shape, self.joined_nodes, np.array([-1.0, 1.0]), axis=1)
        return shape[:, self.supports :]

    def springs_at_rest(self) -> Array:
        return np.asarray(self.properties[:, links.STIFFNESS] * (self.properties[:, links.CLEARANCE] == 0.0))

    def stiffness_at_rest(self) -> Array:
        self.check_size(copies=3)
        shape = self.deformations()
        return np.asarray(shape.T @ (self.springs_at_rest()[:, None] * shape))

    def rates(self) -> tuple[float, float]:
        """Upper bounds (Gershgorin's) on the fastest motion in rad/s, with the gaps open and with them closed."""
        opened, closed, drag = ([0.0] * (self.supports + self.masses.size) for _ in range(3))
        for (first, second, kind), row in zip(self.ends.tolist(), self.properties.tolist(), strict=True):
            share = 1.0 if min(first, second) < self.supports else 2.0
            for node in (first, second):
                closed[node] += share * row[links.STIFFNESS]
                opened[node] += share * row[links.STIFFNESS] * (kind != links.GAP)
                drag[node] += share * row[links.DASHPOT]
        per_mass = np.array([opened, closed, drag])[:, self.supports :] / self.masses
        square_opened, square_closed, decay = per_mass.max(axis=1).tolist()
        return max(math.sqrt(square_opened), decay), max(math.sqrt(square_closed), decay)
