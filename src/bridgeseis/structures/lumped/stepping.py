"""Running many lumped-mass cases at once: their steps, their grouping into lanes, and the slices of their time."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis_kernels.inelastic.hysteresis import MEMORY_SIZE
from bridgeseis_kernels.inelastic.rules import TAKEDA
from bridgeseis_kernels.inelastic.substeps import on_ladder
from bridgeseis_kernels.lanes import LANES, aligned_zeros
from bridgeseis_kernels.lumped import integrator, links
from bridgeseis_kernels.ranges import MOST_SUBSTEPS

from ...errors import InputError, warn
from ...support.arguments import Array, whole_number
from ...support.limits import MOST_STRUCTURE_STEPS, check_stepping
from ...support.threads import Progress, checkpoint, run_tasks
from ..support_motions import Motion, warn_unless_held
from .network import Network
from .resting import Instant, deformations_at_rest

#: The default sub-step is at most these fractions of the shortest period with gaps open and with them closed.
_STEPS_PER_PERIOD, _STEPS_PER_CONTACT, _LONGEST_STEP = 120, 50, 0.005
#: A run goes on for this many of the longest period after its record.
TAIL_PERIODS = 5
#: If it has not come to rest by then, it goes on for these, one after another, at a step this many times as long.
_FURTHER_PERIODS, _LONGER_STEP = (5, 10, 20, 40, 48, 32), 4.0
#: A mass that only dashpots hold is followed further still, for up to this many steps.
_MOST_STEPS_OF_COASTING = 1e6
#: A link is at rest when what is left of its motion is this fraction of its peak. Where springs hold every mass and
#: none has yielded, the place of rest is known exactly, and it is enough that the peak has passed.
_AT_REST, _PAST_THE_PEAK = 0.004, 0.3
_LINK_STEPS_PER_SLICE = 2e6


class Run(NamedTuple):
    network: Network
    motion: Motion
    substeps: int
    longer_step: float  # in s, for the last of the free vibration
    default_step: bool = True

    @property
    def samples(self) -> int:
        return len(self.motion) + math.ceil(TAIL_PERIODS * self.network.longest_period / self.motion.dt)


class Outcome(NamedTuple):
    """By mass, and from `deformation` on by link. All are peaks but the residual."""

    displacement: Array
    acceleration: Array
    deformation: Array
    spring_force: Array
    dashpot_force: Array
    total_force: Array
    residual: Array  # NaN for a link that never comes to rest
    still_growing: bool  # whether a peak rose in the last part of a free vibration that had to be cut short
    substeps: int
    step_decides: bool = False  # whether the peaks still changed at the finest step that was tried


def plan(network: Network, motions: Sequence[Motion], substeps: int | None) -> list[Run]:
    """A checked run for each motion. Its step does not depend on the other runs."""
    opened, closed = network.rates()
    per_second = max(opened * _STEPS_PER_PERIOD, closed * _STEPS_PER_CONTACT, 2.0 * math.pi / _LONGEST_STEP) / (
        2.0 * math.pi
    )
    warn_unless_held(motions, *network.periods)
    network.check_size(copies=min(len(motions), LANES))
    if substeps is not None:
        whole_number(substeps, "substeps", most=MOST_SUBSTEPS)
    runs, checked = [], set()
    for motion in motions:
        if motion.acc.ndim > 1 and motion.acc.shape[1] != network.supports:
            raise InputError(f"{motion.name}: has {motion.acc.shape[1]} records, for {network.supports} supports")
        needed = (per_second if substeps is None else 2.0 * closed) * motion.dt
        if (size := (len(motion), motion.dt)) not in checked:
            checked.add(size)
            steps = max(needed, substeps or 1) * Run(network, motion, 1, 0.0).samples
            what = (
                f"a model with periods from {2.0 * math.pi / max(closed, 1e-300):.3g} to {network.longest_period:.3g} s"
            )
            advice = "check the units of its masses and stiffnesses" + ", or take fewer substeps" * bool(substeps)
            check_stepping(what, *size, steps, LANES * len(network.ends), advice, MOST_STRUCTURE_STEPS)
        count = on_ladder(needed)
        if substeps is not None and needed > substeps:
            warn(
                f"substeps={substeps} is too few to be stable, so {count} were taken; leave it out for accurate results"
            )
        elif substeps is not None:
            count = int(substeps)
        runs.append(Run(network, motion, count, max(motion.dt / count, _LONGER_STEP / per_second), substeps is None))
    return runs


class Batch:
    """Up to LANES runs with one topology and one count of sub-steps."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        self._sample = 0
        lanes = [*runs, *[runs[-1]] * (LANES - len(runs))]
        network = runs[0].network
        # Under uniform motion all supports are one node.
        self.supports = network.supports if runs[0].motion.acc.ndim > 1 else 1
        remembers = network.kinds == TAKEDA
        joined = np.maximum(network.joined_nodes - (network.supports - self.supports), 0)
        blocks_of_memory = np.cumsum(remembers) * remembers
        self.topology = np.column_stack([joined, network.kinds, blocks_of_memory]).astype(np.int64, order="C")
        self.memory = np.zeros((1 + remembers.sum(), LANES * MEMORY_SIZE))
        self.nodes = aligned_zeros(self.supports + network.masses.size, integrator.NODE_ROWS, LANES)
        self.nodes[self.supports :, integrator.INVERSE_MASS] = 1.0 / np.transpose([run.network.masses for run in lanes])
        self.links = aligned_zeros(len(network.ends), links.LINK_ROWS, LANES)
        self.links[:, : links.DASHPOT + 1] = np.stack([run.network.properties for run in lanes], axis=-1)
        links.start_links(self.links)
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
            integrator.shake(
                self.topology, self.nodes, self.links, self.memory, ground, self.clock, first, substeps, rows
            )

    def _run_for(self, samples: Sequence[int]) -> None:
        """Each lane for its own count of samples.

        It then stands still for at least two, so that it ends in the same state whatever the others do.
        """
        self.clock[integrator.RUN_END] = 0.0
        self.clock[integrator.RUN_END, : len(samples)] = self._sample + np.array(samples)
        start, self._sample = self._sample, self._sample + max(samples) + 2
        self.advance(start, self._sample)

    def _of_links(self, row: int) -> Array:
        """Axes (run, link)."""
        return self.links[:, row, : len(self.runs)].T.copy()

    def _of_masses(self, row: int) -> Array:
        """Axes (run, mass)."""
        return self.nodes[self.supports :, row, : len(self.runs)].T.copy()

    def _rest(self) -> tuple[Array, NDArray[np.bool_]]:
        """Where each link is heading, and whether it is still too far from there. Axes (run, link)."""
        network, periods = self.runs[0].network, np.array([[run.network.longest_period] for run in self.runs])
        shape, is_gap = network.deformations(), network.kinds == links.GAP
        offsets, peaks = self._of_links(links.OFFSET), self._of_links(links.LINK_PEAK)
        now = Instant(
            1.0 / self._of_masses(integrator.INVERSE_MASS),
            self._of_masses(integrator.VELOCITY),
            self._of_links(links.DEFORMATION),
            self._of_links(links.SLOPE),
            self._of_links(links.DASHPOT),
            np.where(is_gap, self._of_links(links.LOWER_EDGE), offsets),
            np.where(is_gap, self._of_links(links.UPPER_EDGE), offsets),
        )
        sprung = network.held_by == "springs"
        at_rest = deformations_at_rest(shape, is_gap, now, 0.0 if sprung else 1e-4 / network.longest_period)
        motion_left = np.hypot(at_rest - now.deformations, now.velocities @ shape.T * periods / (2.0 * math.pi))
        yielded = np.any(peaks > self._of_links(links.YIELD_LENGTH) + self._of_links(links.CLEARANCE), axis=1)
        allowed = np.where(sprung & ~yielded, _PAST_THE_PEAK, _AT_REST)[:, None]
        # What is left of an exact zero after rounding is zero.
        rounding = 1e-12 * peaks.max(axis=1, keepdims=True)
        return at_rest * (np.abs(at_rest) > rounding), motion_left > allowed * peaks + 1e3 * rounding

    def outcomes(self) -> list[Outcome]:
        """Through the records, and then through the free vibration until each run is at rest or has to be cut short."""
        last_fifths = [(run.samples - len(run.motion)) // TAIL_PERIODS for run in self.runs]
        self._run_for([run.samples - fifth for run, fifth in zip(self.runs, last_fifths, strict=True)])
        stretches, further = last_fifths, [_further_stretches(run) for run in self.runs]
        outcomes: dict[int, Outcome] = {}
        while len(outcomes) < len(self.runs):
            earlier_peaks = self._of_links(links.LINK_PEAK)
            self._run_for(stretches)
            at_rest, moving = self._rest()
            growing = np.any(moving & (self._of_links(links.LINK_PEAK) > 1.01 * earlier_peaks), axis=1).tolist()
            if self.runs[0].network.held_by != "springs":
                at_rest[moving] = np.nan
            of_masses = map(self._of_masses, (integrator.NODE_PEAK, integrator.PEAK_ACCELERATION))
            of_links = map(self._of_links, (links.LINK_PEAK, links.PEAK_FORCE, links.PEAK_DRAG, links.PEAK_TOTAL))
            found = zip(*of_masses, *of_links, at_rest, growing, np.any(moving, axis=1).tolist(), strict=True)
            for k, (*values, unsettled) in enumerate(found):
                stretches[k] = next(further[k], 0) if unsettled and k not in outcomes else 0
                if not stretches[k] and k not in outcomes:
                    outcomes[k] = Outcome._make([*values, self.runs[k].substeps, False])
            self.clock[integrator.STEP, : len(self.runs)] = [run.longer_step for run in self.runs]
        return [outcomes[k] for k in range(len(self.runs))]


def _further_stretches(run: Run) -> Iterator[int]:
    """The lengths of the stretches for which a run that is not at rest may go on, in samples at its longer step."""
    if run.network.held_by == "nothing":  # it would coast for ever
        return
    steps_per_period = run.network.longest_period / run.longer_step
    for periods in _FURTHER_PERIODS:
        yield math.ceil(periods * steps_per_period / run.substeps)
    steps = sum(_FURTHER_PERIODS) * steps_per_period
    while run.network.held_by == "dashpots" and steps < _MOST_STEPS_OF_COASTING:
        yield math.ceil(steps / run.substeps)
        steps *= 2.0


def run_all(runs: Sequence[Run], workers: int | None, progress: Progress | None = None) -> list[Outcome]:
    alike = defaultdict(list)
    for k in sorted(range(len(runs)), key=lambda k: runs[k].samples):
        run, network = runs[k], runs[k].network
        layout = network.supports, network.masses.size, network.ends.tobytes(), run.substeps, run.motion.acc.ndim
        alike[layout].append(k)
    groups = [members[first : first + LANES] for members in alike.values() for first in range(0, len(members), LANES)]
    outcomes: dict[int, Outcome] = {}

    def compute(group: list[int]) -> None:
        outcomes.update(zip(group, Batch([runs[k] for k in group]).outcomes(), strict=True))

    run_tasks(compute, groups, workers, progress)
    return [outcomes[k] for k in range(len(runs))]


def stacked(outcomes: Sequence[Outcome]) -> Outcome:
    """With an axis for the runs in front."""
    fields: Any = map(np.array, zip(*outcomes, strict=True))
    return Outcome(*fields)


def warn_if_unsure(outcomes: Sequence[Outcome]) -> None:
    if count := sum(outcome.step_decides for outcome in outcomes):
        warn(
            f"in {count} of the runs the peaks still changed by over 2 % at the finest step, as repeated impacts "
            "magnify any small difference; sweep the gaps a little, and design for the range"
        )
    warn_if_growing(outcomes)


def warn_if_growing(outcomes: Sequence[Outcome]) -> None:
    if count := sum(outcome.still_growing for outcome in outcomes):
        warn(
            f"in {count} of the runs a peak was still growing when the free vibration after the record had to be "
            "cut short, so it may be too low; see that springs or dashpots hold every mass, and that there is damping"
        )
