"""RotD0, 50 and 100 of three real pairs at 100 periods, on one thread. The unit of work is an oscillator-step."""

import os

import numpy as np
import pytest

import bridgeseis as bs

PERIODS = np.geomspace(0.01, 10, 100)


@pytest.fixture(scope="module")
def pairs(record_folder):
    """Cut to equal length, as the other programs need."""
    patterns = ["RSN6_*hor?.AT2", "RSN1106_KOBE_KJM0?0.AT2", "RSN8883_*.AT2"]
    real_pairs = [bs.read(record_folder / "peer_at2" / pattern) for pattern in patterns]
    return [(np.array([r.acc[: min(map(len, pair))] for r in pair]), pair[0].dt) for pair in real_pairs]


def oscillator_steps(pairs):
    return PERIODS.size * sum(acc.shape[1] for acc, _ in pairs)


def ours(pairs, peaks="sampled"):
    firsts, seconds = ([bs.Record(acc[k], dt) for acc, dt in pairs] for k in (0, 1))
    return bs.rotd_spectrum(firsts, seconds, PERIODS, peaks=peaks, workers=1).psa


def differs_by(theirs, pairs):
    return np.median(np.abs(theirs / ours(pairs)[:, 1] - 1))


@pytest.mark.parametrize("peaks", ["sampled", "continuous"])
def test_ours(timed, pairs, peaks):
    assert np.all(timed(f"RotD, {peaks}", lambda: ours(pairs, peaks), per=oscillator_steps(pairs)) > 0)


@pytest.mark.filterwarnings("ignore:pkg_resources")
def test_pyrotd(timed, pairs, monkeypatch):
    pyrotd = pytest.importorskip("pyrotd")
    monkeypatch.setattr(pyrotd, "processes", 1)

    def spectra():
        return [pyrotd.calc_rotated_spec_accels(dt, *acc, 1 / PERIODS, 0.05, [0, 50, 100]) for acc, dt in pairs]

    found = timed("pyrotd", spectra, per=oscillator_steps(pairs), rounds=3)
    assert differs_by([each.spec_accel[each.percentile == 50] for each in found], pairs) < 0.02


def test_im_calculation(timed, pairs):
    os.environ["RAYON_NUM_THREADS"] = "1"
    ims = pytest.importorskip("IM.ims", reason="IM_calculation needs Python 3.12")
    motions = [(np.array([*acc, acc[0]])[:, None] / bs.G, dt) for acc, dt in pairs]

    def spectra():
        return [ims.pseudo_spectral_acceleration(acc, PERIODS, np.float64(dt)) for acc, dt in motions]

    found = timed("IM_calculation", spectra, per=oscillator_steps(pairs), rounds=3)
    assert differs_by([bs.G * np.ravel(each["rotd50"]) for each in found], pairs) < 0.02
