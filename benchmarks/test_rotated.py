"""RotD0, 50 and 100 of three real pairs at 100 periods, on one thread. The unit of work is an oscillator-step."""

import importlib.util
import os
from functools import partial

import numpy as np
import pytest

import bridgeseis as bs
from benchmarks import motions

PERIODS = np.geomspace(0.01, 10, 100)


@pytest.fixture(scope="module")
def pairs(record_folder):
    return [(np.array([first.acc, second.acc]), first.dt) for first, second in motions.real_pairs(record_folder)]


def pyrotd(acc, dt):
    import pyrotd

    pyrotd.processes = 1
    found = pyrotd.calc_rotated_spec_accels(dt, *acc, 1 / PERIODS, 0.05, [0, 50, 100])
    return found.spec_accel[found.percentile == 50]


def im_calculation(acc, dt):
    """It needs Python 3.12."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    from IM import ims

    found = ims.pseudo_spectral_acceleration(np.array([*acc, acc[0]])[:, None] / bs.G, PERIODS, np.float64(dt))
    return bs.G * np.ravel(found["rotd50"])


@pytest.mark.filterwarnings("ignore:pkg_resources")
def test_beside_other_programs(in_turns, pairs):
    pytest.importorskip("pyrotd")
    firsts, seconds = ([bs.Record(acc[k], dt) for acc, dt in pairs] for k in (0, 1))
    contestants = {
        f"RotD, {peaks}": partial(bs.rotd_spectrum, firsts, seconds, PERIODS, peaks=peaks, workers=1)
        for peaks in ("sampled", "continuous")
    }
    contestants["pyrotd"] = lambda: [pyrotd(*pair) for pair in pairs]
    if importlib.util.find_spec("IM"):
        contestants["IM_calculation"] = lambda: [im_calculation(*pair) for pair in pairs]
    sampled, _, *others = in_turns(contestants, per=PERIODS.size * sum(acc.shape[1] for acc, _ in pairs), rounds=5)
    assert np.median(np.abs(others / sampled.psa[:, 1] - 1), axis=(1, 2)).max() < 0.02
