"""Changing a motion until its spectrum meets a target.

First its Fourier amplitudes are scaled, which leaves the phases alone. Then, after Lilhanand and Tseng, reversed
impulse responses are added that end where the oscillators peak: to first order, the least change that moves the peaks.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgeseis_kernels.oscillator import elastic_history

from ..arguments import Array
from ..records import Record
from ..records.integrals import DriftRemover
from ..spectra import response_spectrum

_FOURIER_ROUNDS, _WAVELET_ROUNDS = 10, 25
#: Lesser peaks near the target are held down too, or each would take over as soon as the highest was lowered.
_RIVALS, _RIVALS_FROM = 4, 0.93


class _Peaks(NamedTuple):
    misfit: Array
    highest: NDArray[np.bool_]  # whether it is its oscillator's highest
    influence: NDArray[Any]  # the change of each peak's misfit with each sample of `span`
    span: slice


class Adjuster:
    """For one record, and target values at rising periods."""

    def __init__(self, record: Record, periods: Array, wanted: Array, damping: float, quantity: str) -> None:
        self.dt, self.periods, self.wanted, self.damping, self.quantity = record.dt, periods, wanted, damping, quantity
        time = record.time
        edge = np.minimum(time / min(0.5, 0.02 * record.duration), time[::-1] / (0.05 * record.duration))
        self.taper = np.sin(0.5 * np.pi * np.minimum(edge, 1.0)) ** 2
        self.at_rest = DriftRemover(self.taper, record.dt, 1.2 * periods[-1])
        self._history = np.empty((3, time.size))

    def misfit(self, acc: Array) -> Array:
        """The spectrum over the target, less 1."""
        spectrum = response_spectrum(acc, self.periods, self.damping, dt=self.dt, workers=1)
        return np.asarray(spectrum[self.quantity] / self.wanted - 1.0)

    def by_fourier(self, acc: Array) -> Array:
        from scipy.fft import irfft, next_fast_len, rfft, rfftfreq

        size = next_fast_len(acc.size + round(4.0 * self.periods[-1] / self.dt), real=True)
        log_periods = -np.log(np.maximum(rfftfreq(size, self.dt), 1e-9))
        acc = self.at_rest((acc - acc.mean()) * self.taper)
        original = rfft(acc, size)
        excess = np.log1p(self.misfit(acc))
        gain, excess = np.full(excess.size, -excess.mean()), excess - excess.mean()
        window = np.hanning(13)  # a gain that is rough in frequency would smear the motion in time
        # A stiff oscillator feels the ground's own peak, which no filter can lower without harm elsewhere.
        ceiling = 0.92 * self.wanted[0] if self.periods[0] <= 0.2 else np.inf
        for turn in range(3 * _FOURIER_ROUNDS):
            too_high = turn > 2 and np.abs(acc).max() > 1.05 * ceiling
            if turn >= _FOURIER_ROUNDS and not too_high:
                break
            if too_high:
                original, gain = rfft(acc.clip(-ceiling, ceiling), size), np.zeros(gain.size)
                excess = np.log1p(self.misfit(acc.clip(-ceiling, ceiling)))
            gain -= np.convolve(np.pad(excess, 6, mode="edge"), window / window.sum(), "valid")
            scaled = original * np.exp(np.interp(log_periods, np.log(self.periods), gain))
            acc = self.at_rest(irfft(scaled, size)[: acc.size] * self.taper)
            excess = np.log1p(self.misfit(acc))
        return acc

    def _response(self, acc: Array, k: int) -> Array:
        """The history of oscillator k's acceleration, over its target."""
        period = float(self.periods[k])
        elastic_history(acc, self.dt, period, self.damping, self._history)
        row, factor = (2, 1.0) if self.quantity == "sa" else (0, -((2.0 * np.pi / period) ** 2))
        return np.asarray(self._history[row, : acc.size] * (factor / self.wanted[k]))

    def _impulse_responses(self) -> list[Array]:
        """Each oscillator's response to one sample, reversed in time and cut where it has died away."""
        pulse = np.zeros(self.taper.size)
        pulse[1] = 1.0
        lengths = (0.8 * self.periods / (self.dt * max(self.damping, 1e-3))).astype(int) + 3
        return [self._response(pulse[:length], k)[:0:-1] for k, length in enumerate(lengths)]

    def _peaks(self, acc: Array, misfit: Array, impulses: list[Array]) -> _Peaks:
        found = []
        for k in range(misfit.size):
            response = self._response(acc, k)
            size = np.abs(response)
            top = size.max()
            near = np.flatnonzero(size >= min(top, _RIVALS_FROM))
            near = near[(size[near] >= size[near - 1]) & (size[near] >= size[(near + 1) % size.size])]
            for rank, i in enumerate(near[np.argsort(-size[near])][: 1 + _RIVALS].tolist()):
                found.append((k, i, np.sign(response[i]), misfit[k] + size[i] - top, rank == 0))
        last = max(row[1] for row in found) + round(3.0 * self.periods[-1] / self.dt)  # where the removal of drift ends
        span = slice(min(max(i + 1 - impulses[k].size, 0) for k, i, *_ in found), min(last, acc.size))
        influence = np.zeros((len(found), span.stop - span.start), dtype=np.float32)
        for row, (k, i, sign, *_) in zip(influence, found, strict=True):
            count, end = min(impulses[k].size, i + 1), i + 1 - span.start
            row[end - count : end] = sign * impulses[k][-count:]
        return _Peaks(np.array([row[3] for row in found]), np.array([row[4] for row in found]), influence, span)

    def by_wavelets(self, acc: Array, good_enough: tuple[float, float]) -> Array:
        """The best motion found. The search ends once the largest and the rms misfit are good enough."""
        from scipy.ndimage import uniform_filter1d

        def shortfall(misfit: Array) -> float:
            return float(max(np.abs(misfit).max() / good_enough[0], np.sqrt(np.mean(misfit**2)) / good_enough[1]))

        # Changes go where the motion is strong, so that its quiet parts stay quiet.
        strength = np.sqrt(uniform_filter1d(np.abs(acc), 1 + round(self.periods[-1] / self.dt)).clip(0.0))
        leave = (strength / strength.max() * self.taper).astype(np.float32)
        impulses, misfit = self._impulse_responses(), self.misfit(acc)
        best, restraint = (shortfall(misfit), acc), 0.1
        for _ in range(_WAVELET_ROUNDS):
            if best[0] <= 1.0:
                break
            peaks = self._peaks(acc, misfit, impulses)
            weighted = self.at_rest.through(peaks.influence, peaks.span) * leave[peaks.span]
            effect = (weighted @ weighted.T).astype(np.float64)
            tries = []
            for trial in (0.3 * restraint, 2.0 * restraint):
                changed = acc.copy()
                changed[peaks.span] -= leave[peaks.span] * (_sizes(effect, peaks, trial).astype(np.float32) @ weighted)
                changed = self.at_rest(changed)
                tries.append((self.misfit(changed), changed, trial))
            misfit, acc, restraint = min(tries, key=lambda each: float(np.sum(np.abs(each[0]) ** 3)))
            restraint = min(max(restraint, 3e-3), 1.0)
            best = min(best, (shortfall(misfit), acc), key=lambda each: each[0])
        return best[1]


def _sizes(effect: Array, peaks: _Peaks, restraint: float) -> Array:
    """The wavelets' sizes by damped least squares. A lesser peak takes part only while it would pass the target."""
    damped = effect + np.diag(restraint * effect.diagonal() + 1e-9 * effect.diagonal().max())
    active = peaks.highest | (peaks.misfit > 0.0)
    for _ in range(3):
        sizes = np.zeros(active.size)
        sizes[active] = np.linalg.solve(damped[np.ix_(active, active)], peaks.misfit[active])
        active = peaks.highest | (peaks.misfit > effect @ sizes)
    return sizes
