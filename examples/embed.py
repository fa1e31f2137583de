"""The kernels inside a user's own compiled code: python embed.py."""

import numba
import numpy as np

import bridgeseis_kernels as bk

DT = 0.01
PERIODS, DAMPINGS = np.array([0.2, 0.5, 1.0]), np.full(3, 0.05)


@numba.njit(parallel=True)
def sweep(motions, periods, dampings):
    """SA, and the peak displacement at a yield coefficient of 0.2, for each motion."""
    sa, peak = np.empty((2, len(motions), periods.size))
    statuses = np.zeros((len(motions), 2), np.int64)
    for k in numba.prange(len(motions)):
        acc, out = motions[k], np.empty((5, periods.size))
        workspace = np.empty(bk.workspace_size(acc.size))
        statuses[k, 0] = bk.response_spectrum(acc, DT, periods, dampings, bk.CONTINUOUS, workspace, out)
        sa[k] = out[bk.SA]
        strengths = np.full(periods.size, 0.2)
        statuses[k, 1] = bk.inelastic_spectrum(
            acc, DT, periods, dampings, strengths, bk.CLOUGH, 0.05, 0.0, 0, 0, workspace, out
        )
        peak[k] = out[bk.PEAK_DISPLACEMENT]
    if statuses.any():
        raise ValueError("a kernel refused its arguments")
    return sa, peak


@numba.njit
def live(acc, periods, dampings):
    """SA from samples that arrive a hundred at a time."""
    state, out = np.empty(bk.stream_size(periods.size)), np.empty((5, periods.size))
    assert bk.stream_start(state, DT, periods, dampings, bk.CONTINUOUS) == bk.Status.OK
    for start in range(0, acc.size, 100):
        assert bk.stream_feed(state, acc[start : start + 100]) == bk.Status.OK
    assert bk.stream_peaks(state, out) == bk.Status.OK
    return out[bk.SA]


@numba.njit
def push(displacements):
    """The forces of a Takeda spring of 1,000 N/m that yields at 10 N."""
    spring, forces = np.empty(bk.material_size(bk.TAKEDA)), np.empty(len(displacements))
    assert bk.material_start(spring, bk.TAKEDA, 0.05, 0.4, 1000.0, 10.0) == bk.Status.OK
    for k, displacement in enumerate(displacements):
        status, forces[k], _tangent = bk.material_trial(spring, displacement)
        assert status == bk.Status.OK
        bk.material_commit(spring)
    return forces


time = DT * np.arange(1000)
motion = 3.0 * time * np.exp(-0.5 * time) * np.sin(12.0 * time)
sa, peak = sweep(np.array([motion, 2.0 * motion]), PERIODS, DAMPINGS)
print("sa", *sa[0])
print("peak_displacement", *peak[0])
print("streamed_sa", *live(motion, PERIODS, DAMPINGS))
print("force", *push(np.array([0.03, -0.02, 0.01])))
