"""Cheap runs of some oscillators under one record: over a window of it, and at their own step or a coarser one."""

import numpy as np
from numpy.typing import NDArray

from bridgeseis_kernels.inelastic import windows as kernel
from bridgeseis_kernels.inelastic.hysteresis import MEMORY_SIZE
from bridgeseis_kernels.inelastic.quiet import CHUNK, chunks_in
from bridgeseis_kernels.lanes import LANES

from ...support.arguments import Array
from ...support.threads import checkpoint
from .oscillators import Oscillators

Numbers = NDArray[np.int64]

#: The coarse step is at most this fraction of the motion's period, and at most so many seconds.
_STEPS_PER_PERIOD, _LONGEST_STEP = 14, 0.04


def _thinned(acc: Array, stride: int) -> Array:
    """Samples `stride` times as far apart, which load a slow oscillator as the record does.

    They are the record's means under a hat, sharpened by as much as the integrator is going to smooth them.
    """
    hat = (stride - np.abs(np.arange(1 - stride, stride))) / stride**2
    means = np.convolve(acc, hat)[stride - 1 : stride - 1 + acc.size : stride]
    return np.convolve(means, [-1.0 / 6.0, 8.0 / 6.0, -1.0 / 6.0])[1:-1]


def _with_coarse_step(oscillators: Oscillators) -> Array:
    """The kernel's rows."""
    dt, periods, dampings = oscillators.record.dt, oscillators.periods, oscillators.dampings
    # A slow oscillator under a quick motion moves as quickly as the ground.
    seen = 2.0 * np.pi * oscillators.elastic_displacements / oscillators.elastic_velocities
    quickest = np.minimum(periods / np.maximum(1.0, 2.0 * dampings), seen)
    samples = np.minimum(quickest / _STEPS_PER_PERIOD, _LONGEST_STEP) / dt * (1.0 + 1e-9)
    levels, substeps = np.floor(np.log2(np.clip(samples, 1.0, CHUNK))), np.ceil(1.0 / samples)
    # Central differences shorten the period by this factor, so it is lengthened beforehand.
    shortening = np.sinc(dt * 2.0**levels / substeps / periods)
    return np.array([periods / shortening, dampings, substeps, levels])


class Windows:
    """Oscillators are known by their places in the arrays. Runs are quickest if those are in order of period."""

    def __init__(self, oscillators: Oscillators) -> None:
        record = oscillators.record
        self.count = oscillators.periods.size
        #: The stop of a run through the whole record and its free vibration.
        self.end = chunks_in(len(record)) + 1
        self._dt, self._rule = record.dt, oscillators.integrator.hysteresis.kernel_rule
        self._elastic_strengths = oscillators.elastic_strengths

        self._own = np.array([oscillators.periods, oscillators.dampings, oscillators.substeps, np.zeros(self.count)])
        self._coarse = _with_coarse_step(oscillators)
        self._grounds = np.zeros((int(self._coarse[kernel.LEVEL].max()) + 1, len(record)))
        self._grounds[0] = record.acc
        for level in range(1, len(self._grounds)):
            thinned = _thinned(record.acc, 2**level)
            self._grounds[level, : thinned.size] = thinned
        self._memory = np.empty(LANES * MEMORY_SIZE)
        self._courses = np.empty((self.count, kernel.COURSE_ROWS, self.end - 1))
        kernel.elastic_course(record.acc, record.dt, self._own, np.empty((3, LANES)), self._courses)

    def run(self, which: Numbers, fractions: Array, stops: Numbers, *, coarse: bool) -> Array:
        """The kernel's rows, for runs that end before the chunks `stops`."""
        checkpoint()
        out = np.empty((kernel.WINDOW_ROWS, which.size))
        oscillators, strengths = self._coarse if coarse else self._own, fractions * self._elastic_strengths[which]
        kind, post_yield, unloading = self._rule
        runs = oscillators, self._courses, np.ascontiguousarray(which), strengths, stops
        kernel.window_peaks(self._grounds, self._dt, kind, post_yield, unloading, *runs, self._memory, out)
        return out
