"""Elastic spectra of real records, on one thread. The unit of work is an oscillator-step."""

import importlib.util
import shutil
import statistics
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import bridgeseis as bs
import bridgeseis_kernels as bk
from benchmarks import plain_lanes
from bridgeseis_kernels.lanes import LANES
from tests import c_library

PERIODS = np.geomspace(0.1, 10, 200)


def dvars(acc, dt, periods, damping):
    """It spaces its own periods logarithmically, as ours are, and is handed the single precision that it needs."""
    from dvars.dars.dars import dars

    return dars(acc, 1 / dt, periods.size, 1 / periods[-1], 1 / periods[0], damping)[2][::-1]


def esi_core(acc, dt, periods, damping):
    """Only the peak of SA is taken from its histories, which favours it."""
    from esi_core.gmprocess.metrics.oscillators import calculate_spectrals

    return [np.abs(calculate_spectrals(acc, acc.size, dt, 1 / dt, period, damping)[0]).max() for period in periods]


def sdof(acc, dt, periods, damping):
    import sdof

    if periods.size == 1:  # which its spectrum does not take
        omega = 2 * np.pi / periods[0]
        return np.abs(sdof.integrate(-acc, dt, omega**2, 2 * damping * omega, 1.0)).max(axis=1)
    return sdof.spectrum(acc, dt, damping, periods=periods, threads=1)


def gmspy(acc, dt, periods, damping):
    import gmspy

    return gmspy.elas_resp_spec(dt, acc, periods, damping)[:, 2]


def eqsig(acc, dt, periods, damping):
    import eqsig

    return eqsig.sdof.true_response_spectra(acc, dt, periods, damping)[2]


def race(in_turns, case, records, periods, dampings, *, peers=(dvars, esi_core, sdof, gmspy), rounds=5):
    contestants = {
        f"{case}, {peaks}": partial(bs.response_spectrum, records, periods, dampings, peaks=peaks, workers=1)
        for peaks in ("sampled", "continuous")
    }
    for peer in peers:
        if importlib.util.find_spec(peer.__name__):
            motions = [(record.acc.astype(np.float32 if peer is dvars else float), record.dt) for record in records]
            contestants[f"{case}, {peer.__name__}"] = lambda peer=peer, motions=motions: [
                [peer(*motion, periods, damping) for damping in dampings] for motion in motions
            ]
    steps = periods.size * len(dampings) * sum(map(len, records))
    found = dict(zip(contestants, in_turns(contestants, per=steps, rounds=rounds), strict=True))
    if f"{case}, dvars" in found:
        assert_allclose(found[f"{case}, dvars"], found[f"{case}, sampled"].sa, rtol=2e-3)
        assert np.median(np.abs(found[f"{case}, dvars"] / found[f"{case}, sampled"].sa - 1)) < 1e-5
    if f"{case}, esi_core" not in found:
        pytest.skip("needs esi-core")
    assert np.median(np.abs(found[f"{case}, esi_core"] / found[f"{case}, sampled"].sa - 1)) < 1e-3


def test_200_periods(in_turns, ten_records):
    race(in_turns, "elastic", ten_records, PERIODS, [0.05], peers=(dvars, esi_core, sdof, gmspy, eqsig), rounds=11)


def test_the_default_periods(in_turns, ten_records):
    race(in_turns, "default periods", ten_records, np.geomspace(0.01, 10, 100), [0.05])


def test_six_dampings(in_turns, ten_records):
    race(in_turns, "six dampings", ten_records, PERIODS, [0.0, 0.01, 0.02, 0.05, 0.1, 0.2], rounds=3)


def test_long_records(in_turns, record_folder):
    records = bs.read(record_folder / "kiknet" / "ISKH01*")
    assert {len(record) for record in records} == {30_000}
    race(in_turns, "KiK-net", records, PERIODS, [0.05], rounds=3)


def test_one_short_record_and_one_period(in_turns, ten_records):
    """Without dvars, which takes a range of periods."""
    record = bs.Record(ten_records[9].acc[:1000], 0.01)
    race(in_turns, "one call", [record], np.array([1.0]), [0.05], peers=(esi_core, sdof, gmspy))


@pytest.mark.parametrize("motion", ["white noise", "resonant sine", "tail of zeros"])
def test_motions_on_which_bounds_cannot_help(in_turns, motion):
    noise = np.random.default_rng(0).standard_normal(30_000)
    record = bs.Record(
        {
            "white noise": noise,
            "resonant sine": np.sin(2 * np.pi * 0.01 * np.arange(noise.size)),
            "tail of zeros": noise * (np.arange(noise.size) < 500),
        }[motion],
        0.01,
    )
    periods, out = np.geomspace(0.1, 10, 192), np.empty((3, 192))
    contestants = {
        motion: lambda: bs.response_spectrum(record, periods, peaks="sampled", workers=1),
        f"{motion}, continuous": lambda: bs.response_spectrum(record, periods, workers=1),
        f"{motion}, plain lanes": lambda: plain_lanes.elastic(record.acc, record.dt, periods, 0.05, out),
    }
    assert_allclose(in_turns(contestants, per=periods.size * len(record))[0].sa, out[2], rtol=1e-9)


def test_beside_the_cores_peak_rate(in_turns, ten_records):
    """A jump takes 38 multiply-adds for a block of 16 samples; the ratio is the fraction of the peak rate."""
    rows, repeats = np.full(7 * LANES, 0.5), 500_000
    in_turns(
        {
            "a step": lambda: bs.response_spectrum(ten_records, PERIODS, peaks="sampled", workers=1),
            "a jump's multiply-adds at the peak rate": lambda: plain_lanes.multiply_adds(rows, repeats),
        },
        per={
            "a step": PERIODS.size * sum(map(len, ten_records)),
            "a jump's multiply-adds at the peak rate": 6 * LANES * repeats / (38 / 16),
        },
    )
    assert rows[0] == pytest.approx(6)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_library(in_turns, ten_records, tmp_path):
    """Its time includes that of ctypes."""
    bs.export_c(tmp_path)
    library = c_library.loaded(tmp_path)
    in_c, in_python = in_turns(
        {
            "C library": lambda: [c_library.response_spectrum(library, r, PERIODS, bk.CONTINUOUS) for r in ten_records],
            "Python call": lambda: bs.response_spectrum(ten_records, PERIODS, workers=1),
        },
        per=PERIODS.size * sum(map(len, ten_records)),
        rounds=21,
    )
    assert_allclose(np.array(in_c)[:, bk.SA], in_python.sa, rtol=1e-12)


def test_workers(in_turns, ten_records):
    suite = [bs.Record(record.acc * (1 + k / 100), record.dt) for k in range(100) for record in ten_records]
    one, two = in_turns(
        {
            "1,000 records, 1 worker": lambda: bs.response_spectrum(suite, PERIODS, workers=1),
            "1,000 records, 2 workers": lambda: bs.response_spectrum(suite, PERIODS, workers=2),
        },
        per=PERIODS.size * sum(map(len, suite)),
        over_turns=statistics.median,  # the best turns of the two need not be alike in load
    )
    assert np.array_equal(one.sa, two.sa)
