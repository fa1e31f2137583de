"""Running many lumped-mass cases at once: their steps, their grouping into lanes, and the slices of their time."""

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis_kernels import lumped
from bridgeseis_kernels.hysteresis import MEMORY_SIZE, TAKEDA
from bridgeseis_kernels.lanes import LANES, aligned_zeros
from bridgeseis_kernels.ranges import MOST_SUBSTEPS
from bridgeseis_kernels.substeps import on_ladder

from ..arguments import Array, whole_number
from ..errors import InputError, warn
from ..threads import Progress, checkpoint, run_tasks
from .motions import Motion

#: Stands for a spring that never yields.
UNYIELDING = 1e100
#: The default sub-step is at most these fractions of the shortest period with gaps open and with them closed.
_STEPS_PER_PERIOD, _STEPS_PER_CONTACT, _LONGEST_STEP = 120, 50, 0.005
#: A run goes on for this many of the longest period after its record.
TAIL_PERIODS = 5
_MOST_STEPS = 1e9
_LINK_STEPS_PER_SLICE = 2e6


class Network(NamedTuple):
    """A checked model, as the kernel takes it. Supports are the first nodes."""

    supports: int
    masses: Array
    ends: NDArray[np.int64]  # by link: first node, second node, kind
    properties: Array  # by link: the kernel's rows up to DASHPOT
    longest_period: float

    def deformations(self) -> Array:
        """Of each link, per displacement of each mass."""
        shape = np.zeros((len(self.ends), self.supports + self.masses.size))
        np.put_along_axis(shape, self.ends[:, :2], np.array([-1.0, 1.0]), axis=1)
        return shape[:, self.supports :]

    def springs_at_rest(self) -> Array:
        return np.asarray(self.properties[:, lumped.STIFFNESS] * (self.properties[:, lumped.CLEARANCE] == 0.0))

    def stiffness_at_rest(self) -> Array:
        shape = self.deformations()
        return np.asarray(shape.T @ (self.springs_at_rest()[:, None] * shape))

    def rates(self) -> tuple[float, float]:
        """Upper bounds (Gershgorin's) on the fastest motion in rad/s, with the gaps open and with them closed."""
        opened, closed, drag = ([0.0] * (self.supports + self.masses.size) for _ in range(3))
        for (first, second, kind), row in zip(self.ends.tolist(), self.properties.tolist(), strict=True):
            share = 1.0 if min(first, second) < self.supports else 2.0
            for node in (first, second):
                closed[node] += share * row[lumped.STIFFNESS]
                opened[node] += share * row[lumped.STIFFNESS] * (kind != lumped.GAP)
                drag[node] += share * row[lumped.DASHPOT]
        most = (np.array([opened, closed, drag])[:, self.supports :] / self.masses).max(axis=1).tolist()
        return max(math.sqrt(most[0]), most[2]), max(math.sqrt(most[1]), most[2])


class Run(NamedTuple):
    network: Network
    motion: Motion
    substeps: int

    @property
    def samples(self) -> int:
        return len(self.motion) + math.ceil(TAIL_PERIODS * self.network.longest_period / self.motion.dt)


class Outcome(NamedTuple):
    nodes: Array  # by mass: peak displacement, peak absolute acceleration
    links: Array  # by link: peak deformation, peak spring force, offset at zero force
    still_growing: bool  # whether a peak rose in the last fifth of the free vibration


def plan(network: Network, motions: Sequence[Motion], substeps: int | None) -> list[Run]:
    """A checked run for each motion. Its step does not depend on the other runs."""
    opened, closed = network.rates()
    per_second = max(opened * _STEPS_PER_PERIOD, closed * _STEPS_PER_CONTACT, 2.0 * math.pi / _LONGEST_STEP) / (
        2.0 * math.pi
    )
    runs = []
    for motion in motions:
        if motion.acc.ndim > 1 and motion.acc.shape[1] != network.supports:
            raise InputError(f"{motion.name}: has {motion.acc.shape[1]} records, for {network.supports} supports")
        needed = (per_second if substeps is None else 2.0 * closed) * motion.dt
        if needed * Run(network, motion, 1).samples > _MOST_STEPS:
            raise InputError(
                f"the model's periods, from {2.0 * math.pi / max(closed, 1e-300):.3g} to "
                f"{network.longest_period:.3g} s, "
                "would need more than 1e9 steps; check the units of its masses and stiffnesses"
            )
        count = on_ladder(needed)
        if substeps is not None and needed > whole_number(substeps, "substeps", most=MOST_SUBSTEPS):
            warn(
                f"substeps={substeps} is too few to be stable, so {count} were taken; leave it out for accurate results"
            )
        elif substeps is not None:
            count = int(substeps)
        runs.append(Run(network, motion, count))
    return runs


class Batch:
    """Up to LANES runs with one topology and one count of sub-steps."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        lanes = [*runs, *[runs[-1]] * (LANES - len(runs))]
        network = runs[0].network
        # Under uniform motion all supports are one node.
        self.supports = network.supports if runs[0].motion.acc.ndim > 1 else 1
        remembers = network.ends[:, lumped.KIND] == TAKEDA
        self.topology = np.column_stack([network.ends, np.cumsum(remembers) * remembers]).astype(np.int64)
        self.topology[:, :2] = np.maximum(self.topology[:, :2] - (network.supports - self.supports), 0)
        self.memory = np.zeros((1 + remembers.sum(), LANES * MEMORY_SIZE))
        self.nodes = aligned_zeros(self.supports + network.masses.size, lumped.NODE_ROWS, LANES)
        self.nodes[self.supports :, lumped.INVERSE_MASS] = 1.0 / np.transpose([run.network.masses for run in lanes])
        self.links = aligned_zeros(len(network.ends), lumped.LINK_ROWS, LANES)
        self.links[:, : lumped.DASHPOT + 1] = np.stack([run.network.properties for run in lanes], axis=-1)
        lumped.start_links(self.links)
        times = [(run.motion.dt / run.substeps, len(run.motion), run.samples) for run in lanes]
        self.clock = np.ascontiguousarray(np.transpose(times))

    def advance(self, start: int, stop: int, history: Array | None = None) -> None:
        """From one sample to another, in slices short enough for Ctrl-C."""
        substeps = self.runs[0].substeps
        length = max(1, min(4096, int(_LINK_STEPS_PER_SLICE / (substeps * len(self.links)))))
        for first in range(start, stop, length):
            checkpoint()
            last = min(first + length, stop)
            ground = np.zeros((last + 1 - first, self.supports, LANES))
            shared = all(run.motion is self.runs[0].motion for run in self.runs)
            for lane, run in enumerate(self.runs[:1] if shared else self.runs):
                part = run.motion.acc[first : last + 1].reshape(-1, self.supports, 1)
                ground[: len(part), :, slice(None) if shared else slice(lane, lane + 1)] = part
            rows = np.empty((0, 0)) if history is None else history[first : last + 1]
            lumped.shake(self.topology, self.nodes, self.links, self.memory, ground, self.clock, first, substeps, rows)

    def outcomes(self) -> list[Outcome]:
        late = [run.samples - (run.samples - len(run.motion)) // 5 for run in self.runs]
        marks = sorted({0, *late, max(run.samples for run in self.runs)})
        earlier = np.empty((len(self.runs), len(self.links)))
        for start, stop in itertools.pairwise(marks):
            self.advance(start, stop)
            reached = np.flatnonzero(np.equal(late, stop))
            earlier[reached] = self.links[:, lumped.LINK_PEAK, reached].T
        nodes = self.nodes[self.supports :, [lumped.NODE_PEAK, lumped.PEAK_ACCELERATION]].T
        links = self.links[:, [lumped.LINK_PEAK, lumped.PEAK_FORCE, lumped.OFFSET]].T
        return [
            Outcome(nodes[k], links[k], bool(np.any(links[k, 0] > 1.01 * earlier[k]))) for k in range(len(self.runs))
        ]


def run_all(runs: Sequence[Run], workers: int | None, progress: Progress | None = None) -> list[Outcome]:
    alike = defaultdict(list)
    for k, run in sorted(enumerate(runs), key=lambda pair: pair[1].samples):
        network = run.network
        alike[network.supports, network.masses.size, network.ends.tobytes(), run.substeps, run.motion.acc.ndim].append(
            k
        )
    groups = [members[first : first + LANES] for members in alike.values() for first in range(0, len(members), LANES)]
    outcomes: dict[int, Outcome] = {}

    def compute(group: list[int]) -> None:
        outcomes.update(zip(group, Batch([runs[k] for k in group]).outcomes(), strict=True))

    run_tasks(compute, groups, workers, progress)
    return [outcomes[k] for k in range(len(runs))]


def warn_if_growing(outcomes: Sequence[Outcome]) -> None:
    if count := sum(outcome.still_growing for outcome in outcomes):
        warn(
            f"in {count} runs a peak was still growing {TAIL_PERIODS} periods after the record ended, so it may "
            f"be too low"
        )
